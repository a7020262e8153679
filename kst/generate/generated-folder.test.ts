import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratch, writeFiles } from '../../test/scratch.js';
import { writeGenerated } from './generated-folder.js';

const files = (...names: string[]) => new Map(names.map((name) => [name, `text of ${name}`]));

it("removes the files of an earlier call, and keeps the user's own and those that were edited", () => {
  const folder = scratch({ own: 'mine' });
  writeGenerated(folder, files('old', 'edited', 'kept'));
  writeFiles(folder, { edited: 'changed' });
  writeGenerated(folder, files('kept', 'new'));
  expect(readdirSync(folder).sort()).toEqual(['.kstest-generated', 'edited', 'kept', 'new', 'own']);
  expect(() => writeGenerated(folder, files('other', 'edited'))).toThrow(/edited: kstest did not write this file/);
  expect([readFileSync(join(folder, 'edited'), 'utf8'), readdirSync(folder).length]).toEqual(['changed', 5]);
});
