/** The canary: a format of one byte, and its test. If even they fail, a tool is broken and not the suite. */
import type { Format, KsType, Test } from '../../kst/plan.js';

const id = 'kstest_canary';
const byte: KsType = { kind: 'int', form: 'bytes', signed: false, size: 1 };
const document = { meta: { id }, seq: [{ id: 'one', type: 'u1' }] };

export const CANARY_FORMAT: Format = {
  id,
  file: `${id}.ksy`,
  text: JSON.stringify(document),
  document,
  own: true,
  imports: [],
  opaqueTypes: [],
  debug: false,
};

export const CANARY_TEST: Test = {
  kind: 'test',
  name: 'KstestCanary',
  identifier: id,
  file: `${id}.kst`,
  line: 1,
  format: id,
  uses: [],
  data: { kind: 'inline', bytes: Uint8Array.of(7) },
  params: [],
  checks: [
    {
      kind: 'equal',
      line: 1,
      text: 'one',
      actual: {
        kind: 'field',
        type: byte,
        object: { kind: 'root', type: { kind: 'user', path: [id] } },
        field: { name: 'one', owner: [id], role: 'seq', conditional: false, repeated: false },
      },
      expected: { kind: 'constant', type: { kind: 'int', form: 'calculated' }, value: { kind: 'int', value: 7n } },
      as: byte,
    },
  ],
};
