import { expect, it } from 'vitest';
import { scratch } from '../scratch.js';
import { needJob, runFresh } from './languages.js';
import { PROBE_SUITE } from './probe-suite.js';

/** The compiler has no Construct form for a bit field, and Construct evaluates every instance while parsing. */
const SUITE = {
  ...PROBE_SUITE,
  'probe.ksy': String(PROBE_SUITE['probe.ksy'])
    .replace('{id: on_bit, type: b1}', '{id: bits, type: u1}')
    .replace('  - {id: off_bit, type: b1}', 'instances: {on_bit: {value: bits == 128}, off_bit: {value: bits == 0}}'),
  'guarded.ksy': 'meta: {id: guarded}\nseq: [{id: level, type: u1}]\ninstances: {far: {value: level}}',
  'listed.ksy': 'meta: {id: listed}\nseq: [{id: values, type: u1, enum: kind, repeat: eos}]\nenums: {kind: {1: one}}',
  'listed.kst': JSON.stringify({
    id: 'listed',
    data: { hex: '01 09' },
    asserts: [
      { actual: 'values[0]', expected: 'kind::one' },
      { actual: 'values[1]', expected: 9 },
      { actual: '(values.size == 2 ? kind::one : values[1]).to_i', expected: 1 },
    ],
  }),
};

/** By test: how it fails. The variant reads the byte of bits whole, so its stream is at the end. */
const BEYOND_CONSTRUCT = {
  'Error.AnyLazy': /no error/,
  'Error.AnyValidation': /no error/,
  'Error.Below': /no error/,
  'Error.Lazy': /no error/,
  'Operation.Objects': /_parent/,
  'Operation.Streams': /_io\.eof/,
  Parameters: /len_body/,
};

it('passes each sound test that Construct can express, and fails each one whose expected value is changed', async (context) => {
  const { verdicts } = await runFresh({ ...(await needJob(context, 'construct')), suite: scratch(SUITE) });
  const changed = [...verdicts].filter(([name]) => name.startsWith('Changed'));
  const sound = [...verdicts].filter(([name]) => !name.startsWith('Changed'));

  expect(changed.length).toBeGreaterThan(30);
  expect(changed.filter(([, { status }]) => status !== 'failed')).toEqual([]);
  expect(changed.filter(([name, { reason }]) => name.startsWith('ChangedValue') && reason !== 'assertion')).toEqual([]);
  const failures = sound.flatMap(([name, { failure }]) => (failure ? [[name, failure.message]] : []));
  const foreseen = Object.entries(BEYOND_CONSTRUCT).map(([name, message]) => [name, expect.stringMatching(message)]);
  expect(Object.fromEntries(failures)).toEqual(Object.fromEntries(foreseen));
});
