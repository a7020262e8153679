import { expect, it, onTestFinished, vi } from 'vitest';
import { scratch } from '../../test/scratch.js';
import { Cache } from '../host/cache.js';
import { createHost, type Host } from '../host/host.js';
import { createCores } from '../host/limiter.js';
import { CANARY_FORMAT } from './canary.js';
import type { Backend } from './compiler.js';
import { guardedCompiler } from './guarded-compiler.js';

const fiveSeconds = (host: Host) => host.limit(async () => void (await vi.advanceTimersByTimeAsync(5000)));

function compileFormat(host: Host) {
  const backend: Backend = {
    version: '1',
    fingerprint: 'slow',
    offers: {},
    async run() {
      await fiveSeconds(host);
      const files = [{ path: 'a.py', content: '' }];
      return { kind: 'finished', results: new Map([[CANARY_FORMAT.id, { files, warnings: [] }]]) };
    },
  };
  const suite = { root: '.', importPaths: [], formats: new Map([[CANARY_FORMAT.id, CANARY_FORMAT]]) };
  return guardedCompiler(backend, host).compile([CANARY_FORMAT], suite, { language: 'python', flags: [] });
}

const buildFolder = (host: Host) => host.cache.folder('build', 'runtime', ['key'], () => fiveSeconds(host));

/** Starts the same work for each job at once. Returns how long each job has waited. */
async function waits(work: (host: Host) => Promise<unknown>, jobs: string[]) {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const [cache, cores] = [new Cache(scratch({})), createCores(2)];
  const shares = jobs.map((job) => cores.share(job));
  const [first, second] = await Promise.all(
    shares.map((limiter) => work(createHost({ cache, limiter, memoryLimitMib: 100 }))),
  );
  expect(second).toEqual(first);
  return shares.map((share) => share.waitedSeconds());
}

it.each([
  ['compiles a format', compileFormat],
  ['builds a folder', buildFolder],
])('counts the time as waiting while another job %s that both need', async (_name, work) => {
  expect(await waits(work, ['python', 'python@mmap'])).toEqual([0, 5]);
});

it('does not count the time as waiting while formats are compiled ahead for the same job', async () => {
  expect(await waits(compileFormat, ['python', 'python'])).toEqual([0, 0]);
});
