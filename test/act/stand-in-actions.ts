/** Gives act a local folder for each of GitHub's actions that our workflows use, so that it clones none. */
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { stringify } from 'yaml';
import { packagePath } from '../../support/package-path.js';
import { writeFiles } from '../scratch.js';

/** By action, the file in `stand-ins/` and its function. A second function runs when the job ends. */
const STAND_INS: Record<string, [file: string, main: string, post?: string]> = {
  cache: ['cache', 'restore', 'save'],
  'cache/restore': ['cache', 'restore'],
  'cache/save': ['cache', 'save'],
  checkout: ['workspace', 'checkout'],
  'download-artifact': ['artifacts', 'download'],
  'github-script': ['workspace', 'script'],
  'setup-node': ['workspace', 'setUpNode'],
  'upload-artifact': ['artifacts', 'upload'],
  'upload-pages-artifact': ['artifacts', 'uploadPages'],
};

function workflowText(): string {
  const files = globSync(['action.yml', '.github/workflows/*.yml', 'authoring/init/assets/*.hbs'], {
    cwd: packagePath(),
  });
  return files.map((file) => readFileSync(packagePath(file), 'utf8')).join('\n');
}

/** The `uses` value with which our workflows name an action such as `checkout`. */
export function pinned(action: string): string {
  return new RegExp(`actions/${action}@\\w+`).exec(workflowText())![0];
}

function writeStandIn(folder: string, action: string): void {
  const [file, main, post] = STAND_INS[action] ?? ['workspace', 'unavailable'];
  const runs = { using: 'node20', main: 'main.cjs', ...(post && { post: 'post.cjs', 'post-if': 'success()' }) };
  cpSync(packagePath('test/act/stand-ins'), join(folder, action), { recursive: true });
  writeFiles(join(folder, action), {
    'action.yml': stringify({ name: action, description: 'A stand-in.', runs }),
    'main.cjs': `require('./${file}.cjs').${main}();`,
    ...(post && { 'post.cjs': `require('./${file}.cjs').${post}();` }),
  });
}

/** Returns values for `--local-repository`. A folder such as `$KSTEST_ACTIONS/checkout` replaces that stand-in. */
export function localActions(folder: string): string[] {
  const pairs = [...workflowText().matchAll(/uses: actions\/(([\w-]+)[\w/]*)@(\w+)/g)].map(
    ([, action, repository, ref]) => {
      const real = process.env.KSTEST_ACTIONS && join(process.env.KSTEST_ACTIONS, repository!);
      if (!existsSync(join(folder, action!, 'action.yml'))) writeStandIn(folder, action!);
      return `actions/${repository}@${ref}=${real && existsSync(real) ? real : join(folder, repository!)}`;
    },
  );
  return [...new Set(pairs)];
}
