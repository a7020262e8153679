/** A suite for Java, Go and C#. It covers what a statically typed test can get wrong, and each of its tests must pass. */
import { runSuite } from '../../ci/pipeline/run-suite.js';
import type { RunOptions } from '../../ci/pipeline/options.js';
import type { JobResults } from '../../aggregate/results/result.js';
import { scratch, type Files } from '../scratch.js';
import { WIDE_INTEGER_SUITE } from './wide-integer-suite.js';

export function under(folder: string, files: Files): Files {
  return Object.fromEntries(Object.entries(files).map(([path, content]) => [`${folder}/${path}`, content]));
}

/** A format of one `u1`, with a test that expects this value of the byte 7. */
export function oneByte(id: string, expected = 7): Files {
  return {
    [`${id}.ksy`]: `meta: {id: ${id}}\nseq: [{id: value, type: u1}]\n`,
    [`${id}.kst`]: `id: ${id}\ndata: {hex: '07'}\nasserts: [{actual: value, expected: ${expected}}]\n`,
  };
}

/** Runs the jobs in the C locale. Packages come from the usual cache, and nothing else does. */
export async function runFiles(files: Files, targets: string[], options: RunOptions = {}): Promise<JobResults[]> {
  const jobs = Object.fromEntries(targets.map((job) => [job, { env: { LC_ALL: 'C' } }]));
  const suite = scratch({ 'kstest.yaml': JSON.stringify({ jobs }), ...files });
  const fixed = { suite, targets, out: scratch(), force: true, dashboard: false, timeoutSeconds: 120 };
  return (await runSuite({ ...fixed, ...options })).jobs.map(({ results }) => results);
}

/** The status and reason of each test that did not pass, or the error of the job. */
export function notPassed({ meta, verdicts }: JobResults): Record<string, string> {
  const others = [...verdicts].filter(([, { status }]) => status !== 'passed');
  const outcomes = others.map(([name, { status, reason }]) => [name, [status, reason].join(' ').trim()]);
  return meta.error === undefined ? Object.fromEntries(outcomes) : { error: meta.error };
}

export const PARAMS_OF_EACH_TYPE = `params:
  - {id: small, type: s1}
  - {id: huge, type: u8}
  - {id: single, type: f4}
  - {id: shade, type: u1, enum: colour}
  - {id: widths, type: 'u2[]'}
  - {id: magic, type: bytes}
  - {id: title, type: str}`;

const KINDS = `
meta: {id: kinds, endian: be}
${PARAMS_OF_EACH_TYPE}
seq:
  - type: u1
  - {id: wide, type: u8, repeat: expr, repeat-expr: 2}
  - {id: boxed, type: box, size: 2}
  - {id: masked, size: 1, process: xor(0xff)}
  - id: either
    type: {switch-on: small, cases: {-3: box, 0: other}}
  - {id: mixed, type: {switch-on: small, cases: {-3: u8, 0: other}}}
  - {id: never, type: box, if: small > 0}
types:
  box: {seq: [{id: item, type: u1}]}
  other: {}
enums:
  colour: {1: dark_red, 2: blue}
`;

const KINDS_TEST = `
id: kinds
params: [-3, 0xfffffffffffffffe, 1.5, kinds::colour::dark_red, [1, 65535], [0xff, 0], '"é"']
data: {hex: 09 ffffffffffffffff 0000000000000001 0506 0f 08 8000000000000000}
asserts:
  - {actual: small, expected: -3}
  - {actual: huge, expected: 0xfffffffffffffffe}
  - {actual: single, expected: 1.5}
  - {actual: shade, expected: 'kinds::colour::dark_red'}
  - {actual: widths, expected: [1, 65535]}
  - {actual: magic, expected: [0xff, 0]}
  - {actual: title, expected: '"é"'}
  - {actual: _unnamed0, expected: 9}
  - {actual: wide, expected: [0xffffffffffffffff, 1]}
  - {actual: wide.max, expected: 0xffffffffffffffff}
  - {actual: 'wide[0] / 2', expected: 0x7fffffffffffffff}
  - {actual: huge > small, expected: true}
  - {actual: mixed, expected: 0x8000000000000000}
  - {actual: mixed.as<u8> >> 63, expected: 1}
  - {actual: boxed._io.size, expected: 2}
  - {actual: boxed._parent.small, expected: -3}
  - {actual: boxed._root.small, expected: -3}
  - {actual: _raw_masked, expected: [0x0f]}
  - {actual: 'either.as<kinds::box>.item', expected: 8}
  - {actual: '(small < 0 ? boxed : never).item', expected: 5}
  - {actual: 'small < 0 ? never : boxed', expected: 'null'}
  - {actual: '[boxed, boxed][1].item', expected: 5}
  - {actual: '[small, huge].min', expected: -3}
  - {actual: (single / 7).as<f4>, expected: 0.2142857}
`;

/** Longer than a Java method or a Java string constant may be. */
const LONG = 'é'.repeat(40_000);
const MANY = Array.from(
  { length: 450 },
  (_, step) => `  - {actual: text.length + ${step}, expected: ${40_000 + step}}`,
);

export const TYPED_SUITE: Files = {
  ...WIDE_INTEGER_SUITE,
  'kinds.ksy': KINDS,
  'kinds.kst': KINDS_TEST,
  'lengthy.ksy': 'meta: {id: lengthy}\nseq: [{id: text, type: str, size-eos: true, encoding: UTF-8}]\n',
  'lengthy.kst': `id: lengthy\ndata: {text: ${LONG}}\nasserts:\n${MANY.join('\n')}\n  - {actual: text, expected: '"${LONG}"'}\n`,
  'short_input.ksy': `
meta: {id: short_input}
seq: [{id: mode, type: u1}, {id: body, type: box, size: 4, if: mode == 1}]
types: {box: {}}
instances: {far: {pos: 99, type: u1}}
`,
  'short_input.kst': `
id: short_input
cases:
  - {name: number, data: {hex: ''}, exception: EndOfStreamError}
  - {name: substream, data: {hex: 01 02}, exception: EndOfStreamError}
  - {name: position, data: {hex: '00'}, asserts: [{actual: far, exception: EndOfStreamError}]}
`,
  // Each has a name that the framework or a generated test also uses.
  ...oneByte('test'),
  ...oneByte('values'),
  ...oneByte('assertions'),
};
