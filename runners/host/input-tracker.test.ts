import { readFileSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { scratch, writeFiles } from '../../test/scratch.js';
import { Cache } from './cache.js';
import { InputTracker } from './input-tracker.js';

/** Waits for the file system's clock to tick, since an edit that is undone within one tick leaves no trace. */
async function tracked() {
  const folder = scratch({ 'lib/a': 'old' });
  const inputs = new InputTracker();
  const key = inputs.digestFolder(folder);
  await sleep(30);
  expect(inputs.changed()).toBeUndefined();
  return { folder, inputs, key, file: join(folder, 'lib/a') };
}

it('notices a file that was changed and changed back, with its time restored', async () => {
  const { folder, inputs, file } = await tracked();
  utimesSync(file, 1000, 1000);
  const again = new InputTracker();
  again.track(file);
  await sleep(30);
  for (const text of ['new', 'old']) writeFiles(folder, { 'lib/a': text });
  utimesSync(file, 1000, 1000);
  expect([inputs.changed(), again.changed()]).toEqual([file, file]);
});

it('notices a file that was added and removed', async () => {
  const { folder, inputs } = await tracked();
  writeFiles(folder, { 'lib/b': '' });
  rmSync(join(folder, 'lib/b'));
  expect(inputs.changed()).toContain(join(folder, 'lib'));
});

it('keeps no built folder whose source was saved during the build', async () => {
  const { folder, inputs, key, file } = await tracked();
  const root = scratch();
  const build = async (cache: Cache, before = () => {}) => {
    const made = await cache.folder('build', 'runtime', [key], async (output) => {
      before();
      writeFiles(output, { built: readFileSync(file) });
    });
    return readFileSync(join(made, 'built'), 'utf8');
  };
  expect(await build(new Cache(root).forJob(inputs), () => writeFiles(folder, { 'lib/a': 'new' }))).toBe('new');
  writeFiles(folder, { 'lib/a': 'old' });
  expect(await build(new Cache(root))).toBe('old');
});
