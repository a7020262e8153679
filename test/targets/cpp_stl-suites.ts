/** Pieces of the suites that the C++ tests run. */
import type { Files } from '../scratch.js';
import { processor } from './languages/cpp_stl.js';

export const native = (files: Files): Files =>
  Object.fromEntries(Object.entries(files).map(([path, content]) => [`native/cpp_stl/${path}`, content]));

export const handWritten = (name: string, body: string): Files =>
  native({ [`test_${name}.cpp`]: `#include <boost/test/unit_test.hpp>\n${body}\n` });

export const soundTest = (id: string): Files => ({
  [`${id}.ksy`]: `meta: {id: ${id}}\nseq: [{id: one, type: u1}]`,
  [`${id}.kst`]: `id: ${id}\ndata: {hex: 07}\nasserts: [{actual: one, expected: 7}]`,
});

/** Two tests, `Name.First` and `Name.Second`, that go through the same fault. */
export const faultTwice = (id: string, body: string, before?: string): Files => ({
  [`${id}.ksy`]: `meta: {id: ${id}}\nseq: [{id: body, size: 1, process: ${id}_fx}]`,
  [`${id}.kst`]: `id: ${id}\ndata: {hex: 07}\ncases: [{name: first}, {name: second}]`,
  ...native(processor(id, body, before)),
});
