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

it.each([
  ['compiles a format', compileFormat],
  ['builds a folder', buildFolder],
])('counts the time as waiting while another job %s that both need', async (_name, work) => {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const [cache, cores] = [new Cache(scratch({})), createCores(2)];
  const shares = [cores.share(1), cores.share(1)];
  const [first, second] = await Promise.all(
    shares.map((limiter) => work(createHost({ cache, limiter, memoryLimitMib: 100 }))),
  );
  expect(second).toEqual(first);
  expect(shares.map((share) => share.waitedSeconds())).toEqual([0, 5]);
});
