import { expect, it } from 'vitest';
import type { Mapping } from '../../../kst/ksy/declarations.js';
import { symptomOf } from './symptom.js';

function symptom(message: string, document: Mapping): string {
  const example = { documents: new Map([['bug', document]]), data: new Uint8Array(), params: [] };
  return symptomOf({ status: 'format_build_failed', reason: 'compile_error', failure: { message } }, example);
}

it('keeps a word of the error that is also a key of the format, so that the key can be shrunk away', () => {
  const message = "error: expected type 'usize' in valid cases";
  const withKeys = { seq: [{ id: 'body', type: { 'switch-on': 0, cases: { 1: 'u1' } }, valid: { max: 1 } }] };
  expect(symptom(message, withKeys)).toBe(symptom(message, { seq: [] }));
  expect(symptom(message, withKeys)).toMatch(/error expected type in valid cases$/);
});

it('leaves out the names of fields, instances, types and enums, at any depth', () => {
  const inner = { seq: [{ id: 'body_len' }], instances: { total: { value: 1 } }, enums: { kind: { 1: 'one' } } };
  expect(symptom('error: bodyLen total Kind of Chunk', { types: { chunk: inner } })).toMatch(/: error of$/);
});
