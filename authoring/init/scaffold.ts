/** The files with which `kstest init` sets up a folder. It never replaces one that is there. */
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { suitePath } from '../../kst/suite/discovery.js';
import { render } from '../../runners/assets.js';
import { writeAtomically } from '../../support/atomic-write.js';
import { packagePath } from '../../support/package-path.js';
import { outputFile, outputFolder } from '../../support/paths.js';

const ASSETS = 'authoring/init/assets';

export interface Scaffolded {
  /** Absolute. */
  path: string;
  /** False if the file was there already. */
  written: boolean;
}

/** GitHub reads workflows only at the top of a repository. */
function repositoryOf(start: string): string {
  for (let folder = start; folder !== dirname(folder); folder = dirname(folder)) {
    if (existsSync(join(folder, '.git'))) return folder;
  }
  return start;
}

/** With `action`, the name by which a workflow calls kstest's action, it writes a workflow too. */
export function scaffold(target: string, action?: string): Scaffolded[] {
  const folder = resolve(outputFolder(target, 'the folder'));
  const shipped = (file: string): string => readFileSync(packagePath(file), 'utf8');
  const asset = (name: string): string => shipped(`${ASSETS}/${name}`);
  // The files of a group are written together or not at all.
  const groups: Record<string, string>[] = [
    { 'kstest.yaml': asset('kstest.yaml') },
    { 'example.ksy': asset('example.ksy'), 'example.kst': asset('example.kst') },
    { '.gitignore': asset('gitignore') },
    { '.gitattributes': asset('gitattributes') },
    { '.vscode/settings.json': asset('vscode-settings.json') },
    ...['kst', 'settings'].map((name) => ({
      [`.schemas/${name}.schema.json`]: shipped(`schemas/${name}.schema.json`),
    })),
  ];
  if (action !== undefined) {
    const repository = repositoryOf(folder);
    const suite = JSON.stringify(suitePath(repository, folder) || '.');
    groups.push({
      [join(repository, '.github/workflows/kstest.yml')]: render(`${ASSETS}/workflow.yml.hbs`, { action, suite }),
    });
  }
  const planned = groups.map((group) => {
    const files = Object.entries(group).map(([name, content]) => ({ path: resolve(folder, name), content }));
    // A `kstest.yaml` would hide a `kstest.yml`.
    const taken = files.flatMap(
      ({ path }) => [path, path.replace(/\.yaml$/, '.yml')].find((each) => existsSync(each)) ?? [],
    );
    // Check every path before the first write, so that an error leaves nothing half set up.
    if (taken.length === 0) for (const { path } of files) outputFile(path, 'the file');
    return { files, taken };
  });
  return planned.flatMap(({ files, taken }): Scaffolded[] => {
    if (taken.length > 0) return taken.map((path) => ({ path, written: false }));
    for (const { path, content } of files) writeAtomically(path, content);
    return files.map(({ path }) => ({ path, written: true }));
  });
}
