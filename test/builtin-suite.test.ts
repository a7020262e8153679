import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { loadKnownFailures } from '../aggregate/known-failures/known-failures.js';
import { applyKnownFailures, pinFor } from '../aggregate/known-failures/list.js';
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

const failed = (name: string) => new Map([[name, { status: 'failed', reason: 'assertion' } as const]]);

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
  const named = [...page.matchAll(/^\| \d+ \|.* \| `([\w.]+)` \|/gm)].map(([, name]) => name!);
  expect(page).toContain(`| All | ${named.length} |`);
  expect(readFileSync(packagePath('README.md'), 'utf8')).toContain(`${named.length} bugs in Kaitai`);
  expect(named.filter((name) => !names.includes(name))).toEqual(['SingleArrayMaxLiterals']);
  const ofZig = [...page.slice(page.indexOf('\n## Zig')).matchAll(/`(\w+)(?:\.\*)?` \|$/gm)].map(([, name]) => name!);
  expect(ofZig.length).toBeGreaterThan(0);
  expect(ofZig.filter((name) => !names.some((each) => each.split('.')[0] === name))).toEqual([]);
});

it('pins each known failure of JavaScript and Python', async () => {
  const known = await loadKnownFailures(suite.root);
  for (const job of ['javascript', 'python']) {
    const listed = suite.tests.filter(
      ({ name }) => applyKnownFailures({ ...known, pins: new Map() }, job, failed(name)).get(name)!.known,
    );
    expect(listed.length).toBeGreaterThan(0);
    expect(listed.filter(({ name }) => !pinFor(known.pins, job, name))).toEqual([]);
  }
});

it('fails on JavaScript exactly where it is known to', async (context) => {
  const { exitStatus, verdicts } = await runFresh({ ...(await needJob(context, 'javascript')), builtin: true });
  expect([...verdicts.keys()].sort()).toEqual([...suite.tests.map(({ name }) => name), 'RuntimeReading'].sort());
  expect(exitStatus).toBe(0);
});
