import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { loadKnownFailures } from '../aggregate/known-failures/known-failures.js';
import { loadSuite } from '../ci/api.js';
import { packagePath } from '../support/package-path.js';
import { upperCamel } from '../support/names.js';
import { needJob, runFresh } from './targets/languages.js';

const suite = loadSuite(packagePath('specs'));
const names = [
  ...suite.tests.flatMap(({ name }) => [name, `${name}.ReadWriteRoundtrip`]),
  ...suite.compilerErrorCases.map(({ name }) => name),
  ...[...suite.formats.keys()].map(upperCamel),
];

it('has 150 tests or more, and all are valid', () => {
  expect(suite.tests.length).toBeGreaterThanOrEqual(150);
  expect(suite.tests.filter((test) => test.kind === 'invalid' || test.untyped)).toEqual([]);
});

it('lists no known failure of a test that is gone', async () => {
  const patterns = (await loadKnownFailures(suite.root)).entries.flatMap(({ tests }) => tests);
  expect(patterns.length).toBeGreaterThan(0);
  const stale = patterns.filter((pattern) => !names.some(pattern.matches));
  expect(stale).toEqual([]);
});

it('has each written test that the list of bugs names', () => {
  const page = readFileSync(packagePath('docs/kaitai-bugs.md'), 'utf8');
  const named = [...page.matchAll(/^Test: `([^`]+)`/gm)].map(([, name]) => name!);
  const written = named.filter((name) => !/^(Single|Limit|Width|Pair|Nested)[A-Z]/.test(name));
  expect(written.length).toBeGreaterThan(10);
  expect(written.filter((name) => !names.includes(name))).toEqual([]);
});

it('fails on JavaScript exactly where it is known to', async (context) => {
  const { exitStatus, verdicts } = await runFresh({ ...(await needJob(context, 'javascript')), builtin: true });
  expect([...verdicts.keys()].sort()).toEqual([...suite.tests.map(({ name }) => name), 'RuntimeReading'].sort());
  expect(exitStatus).toBe(0);
});
