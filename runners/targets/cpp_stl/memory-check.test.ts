import { expect, it } from 'vitest';
import { scratch } from '../../../test/scratch.js';
import { Cache } from '../../host/cache.js';
import { createHost } from '../../host/host.js';
import { createCores } from '../../host/limiter.js';
import type { Tool } from '../../host/tools.js';
import { confirmValgrind } from './memory-check.js';

it('does not advise installing Valgrind when only the compiler lacks its header', async () => {
  const host = createHost({ cache: new Cache(scratch({})), limiter: createCores(1), memoryLimitMib: 100 });
  const check = await confirmValgrind(host, { path: 'valgrind' } as Tool, false, 'program');
  expect(check).toEqual({ kind: 'off', cause: expect.stringMatching(/memcheck\.h\. Add the header's include folder/) });
  expect(JSON.stringify(check)).not.toContain('apt-get');
});
