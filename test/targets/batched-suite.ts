/** What the tests of Go, Rust and Nim share. */
import { loadSuite } from '../../kst/suite/suite.js';
import type { LanguageTarget, SourceFile } from '../../runners/target.js';
import { packagePath } from '../../support/package-path.js';
import { scratch, type Files } from '../scratch.js';
import { PROBE_SUITE } from './probe-suite.js';
import { PARAMS_OF_EACH_TYPE } from './typed-suite.js';

/** Every test of the built-in suite and of the probe suite, in the target's language. */
export function translateAll(target: LanguageTarget): SourceFile[] {
  const environment = { tools: {}, flags: [], env: {}, options: {} };
  return [packagePath('specs'), scratch(PROBE_SUITE)]
    .map((folder) => loadSuite(folder))
    .flatMap((suite) =>
      suite.tests.flatMap((test) =>
        test.kind === 'test' ? target.translate(test, { suite, environment, dataPath: 'data.bin' }) : [],
      ),
    );
}

const SHAPES = `
meta: {id: shapes, endian: be}
${PARAMS_OF_EACH_TYPE}
seq:
  - type: u1
  - {id: code, type: u1}
  - {id: get, type: u1}
  - {id: shades, type: u1, enum: colour, repeat: expr, repeat-expr: 2}
  - {id: boxed, type: box, size: 2}
  - {id: masked, size: 1, process: xor(0xff)}
  - {id: either, type: {switch-on: code, cases: {1: box, 2: other}}}
  - {id: number, type: {switch-on: code, cases: {1: s1, 2: s4}}}
  - {id: several, type: {switch-on: code, cases: {1: box, 2: other}}, repeat: expr, repeat-expr: 2}
  - {id: neither, type: {switch-on: code, cases: {3: box, 4: other}}}
  - {id: never, type: box, if: code == 2}
instances:
  again: {pos: 0, type: box}
types:
  box: {seq: [{id: item, type: u1}]}
  other: {seq: [{id: item, type: u2}]}
enums:
  colour: {1: dark_red, 3: fail}
`;

const SHAPES_TEST = `
id: shapes
params: [-3, 0xfffffffffffffffe, 1.5, shapes::colour::dark_red, [1, 65535], [0xff, 0], '"é"']
data: {hex: 09 01 04 03 02 0506 0f 08 fe 0a 0b}
asserts:
  - {actual: single, expected: 1.5}
  - {actual: shade, expected: 'shapes::colour::dark_red'}
  - {actual: widths, expected: [1, 65535]}
  - {actual: magic, expected: [0xff, 0]}
  - {actual: title, expected: '"é"'}
  - {actual: _unnamed0 + get, expected: 13}
  - {actual: 'shades[0]', expected: 'shapes::colour::fail'}
  - {actual: 'shades[1]', expected: 2}
  - {actual: huge / small, expected: -6148914691236517205}
  - {actual: huge * 100000 % 997, expected: 564}
  - {actual: (huge >> 1) + small, expected: 0x7ffffffffffffffc}
  - {actual: small >> 1, expected: -2}
  - {actual: small & huge, expected: 0xfffffffffffffffc}
  - {actual: huge.to_s.to_i, expected: 0xfffffffffffffffe}
  - {actual: huge * 1.0 > 1.8e19, expected: true}
  - {actual: '[small, huge].min', expected: -3}
  - {actual: _raw_masked, expected: [0x0f]}
  - {actual: 'either.as<shapes::box>.item', expected: 8}
  - {actual: number, expected: -2}
  - {actual: 'several[1].as<shapes::box>.item', expected: 11}
  - {actual: neither, expected: 'null'}
  - {actual: again.item + again.item, expected: 18}
  - {actual: '(small < 0 ? boxed : never).item', expected: 5}
  - {actual: 'small < 0 ? never : boxed', expected: 'null'}
  - {actual: '(small < 0 ? either : boxed).as<shapes::box>.item', expected: 8}
  - {actual: '[boxed, again][1].item', expected: 9}
  - {actual: title.to_i, exception: ConversionError}
`;

/** An operation in an assertion can raise a named error, but that is never the parser's `AnyError`. */
export const ASSERTION_ERROR_SUITE: Files = {
  'junk.ksy': 'meta: {id: junk}\nseq: [{id: raw, size: 1}, {id: word, type: str, size: 1, encoding: ASCII}]',
  'junk.kst': `id: junk
data: {hex: ff 78}
cases:
  - {name: decoding, asserts: [{actual: 'raw.to_s("UTF-8")', exception: DecodingError}]}
  - {name: decoding_as_any, asserts: [{actual: 'raw.to_s("UTF-8")', exception: AnyError}]}
  - {name: decoding_as_conversion, asserts: [{actual: 'raw.to_s("ASCII")', exception: ConversionError}]}
  - {name: conversion_as_any, asserts: [{actual: word.to_i, exception: AnyError}]}
`,
};

export const ASSERTION_ERROR_FAILURES = {
  'Junk.DecodingAsAny': 'failed assertion',
  'Junk.DecodingAsConversion': 'failed assertion',
  'Junk.ConversionAsAny': 'failed assertion',
};

/** Kaitai imports no module for a type that only a cast names. `sound`, in the same batch, must not supply it. */
export const MISSING_IMPORT_SUITE: Files = {
  'caster.ksy': `meta: {id: caster, imports: [holder, sound]}
seq: [{id: outer, type: holder}]
instances: {inner: {value: outer.inner.as<sound>}}
`,
  'holder.ksy': 'meta: {id: holder, imports: [sound]}\nseq: [{id: inner, type: sound}]',
  'caster.kst': "id: caster\ndata: {hex: '07'}\nasserts: [{actual: outer.inner.value, expected: 7}]",
};

/** `Shapes` must pass, and `WrongCast` must fail. The expected values are model-labelled. */
export const SHAPES_SUITE: Files = {
  'shapes.ksy': SHAPES,
  'shapes.kst': SHAPES_TEST,
  'wrong_cast.kst': SHAPES_TEST.replace('either.as<shapes::box>', 'either.as<shapes::other>'),
};
