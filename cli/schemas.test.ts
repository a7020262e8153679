import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { globSync } from 'tinyglobby';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { renderCiJson } from '../aggregate/results/job-writer.js';
import { failedVerdict } from '../aggregate/results/result.js';
import { packagePath } from '../support/package-path.js';
import { needShared } from '../test/prerequisites.js';
import { renderSchemas } from './schemas.js';

const read = (file: string) => readFileSync(file, 'utf8');
const validator = (name: string) => new Ajv({ strict: false }).compile(JSON.parse(read(packagePath('schemas', name))));

it('ships the schemas that the definitions give (else run `npm run schemas`)', () => {
  for (const [name, text] of renderSchemas()) expect(read(packagePath('schemas', name))).toBe(text);
});

it('accepts each built-in test, and refuses a misspelt key', () => {
  const accepts = validator('kst.schema.json');
  const files = globSync('**/*.kst', { cwd: packagePath('specs'), absolute: true });
  expect(files.length).toBeGreaterThan(30);
  expect(files.filter((file) => !accepts(parse(read(file))))).toEqual([]);
  expect(accepts({ id: 'a', data: 'a.bin', assert: [] })).toBe(false);
});

it('accepts settings, and refuses a wrong type', () => {
  const accepts = validator('settings.schema.json');
  expect(accepts({ targets: ['go'], jobs: { 'python@pypy': { tools: { python: 'pypy3' }, env: { A: 1 } } } })).toBe(
    true,
  );
  expect(accepts({ timeout: 'long' })).toBe(false);
});

it("accepts kstest's results, and refuses an unknown status", () => {
  const accepts = validator('ci.schema.json');
  const verdicts = new Map([['Png', failedVerdict('failed', 'timeout', { message: 'no end' })]]);
  const text = renderCiJson({ meta: { lang: 'go', timestamp: '2026-01-01T00:00:00Z' }, verdicts });
  expect(accepts(JSON.parse(text))).toBe(true);
  expect(accepts(JSON.parse(text.replace('"failed"', '"fine"')))).toBe(false);
});

it("accepts the results that Kaitai's own CI published", (context) => {
  const accepts = validator('ci.schema.json');
  const files = globSync('*/published-ci.json', { cwd: needShared(context, 'reports'), absolute: true });
  expect(files.length).toBeGreaterThan(0);
  expect(files.filter((file) => !accepts(JSON.parse(read(file))))).toEqual([]);
});
