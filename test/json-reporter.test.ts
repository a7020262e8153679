import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { expect, it } from 'vitest';
import { packagePath } from '../support/package-path.js';
import { kstest } from './cli.js';
import { scratch } from './scratch.js';
import { byteTest } from './small-suite.js';

const accepts = new Ajv({ strict: false }).compile(
  JSON.parse(readFileSync(packagePath('schemas/events.schema.json'), 'utf8')),
);

async function eventsOf(files, env = {}) {
  const args = ['run', '-t', 'javascript', '--timeout', '120', '--force', '--reporter', 'json'];
  const { stdout, exitCode } = await kstest(args, { cwd: scratch(files), env });
  const events = stdout.split('\n').map((line) => JSON.parse(line));
  expect(events.filter((event) => !accepts(event))).toEqual([]);
  expect(events.at(-1).exitStatus).toBe(exitCode);
  return events;
}

it('prints each event as a line that the schema accepts, and nothing else, on GitHub Actions too', async () => {
  const cases = 'id: right\ndata: {hex: 07}\nasserts: [{actual: \'"##[error]"\', expected: \'""\'}]';
  const events = await eventsOf({ ...byteTest('right'), 'wrong.kst': cases }, { GITHUB_ACTIONS: 'true' });
  expect([...new Set(events.map(({ kind }) => kind))].join(' ')).toBe(
    'run-started job-planned stage test-ran verdict job-finished run-finished',
  );
  expect(events.at(-2)).toMatchObject({
    tests: 2,
    unexpected: [{ test: 'Wrong', verdict: { failure: { file_name: 'wrong.kst', actual: '"##[error]"' } } }],
  });
  expect(events.at(-1).exitStatus).toBe(1);
  expect(accepts({ kind: 'verdict', job: 'go', test: 'A', cached: false, verdict: {} })).toBe(false);
});

it('ends with the error and its place when the run cannot start', async () => {
  expect(await eventsOf({ ...byteTest('right'), 'kstest.yaml': '\ntimeout: soon' })).toMatchObject([
    { kind: 'run-failed', exitStatus: 2, place: { line: 2 } },
  ]);
});
