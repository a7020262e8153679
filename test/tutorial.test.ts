/** Runs the commands of docs/tutorial.md as they are written, in one shell. */
import { chmodSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { execa } from 'execa';
import { expect, it } from 'vitest';
import { packagePath } from '../support/package-path.js';
import { KSTEST } from './cli.js';
import { needTool } from './prerequisites.js';
import { scratch } from './scratch.js';

function blocks(language: string): string[] {
  const tutorial = readFileSync(packagePath('docs/tutorial.md'), 'utf8');
  return [...tutorial.matchAll(/^```(\w+)\n(.*?)^```$/gms)]
    .filter((match) => match[1] === language)
    .map((match) => match[2]!);
}

it('goes from an empty folder to a passing run, and prints what it says', async (context) => {
  needTool(context, 'python3');
  const bin = scratch({ kstest: `#!/bin/sh\nexec ${KSTEST.map((word) => `'${word}'`).join(' ')} "$@"\n` });
  chmodSync(join(bin, 'kstest'), 0o755);
  const script = blocks('sh')
    .join('')
    .replace(/^(.*?) +# exits (\d)$/gm, 'status=0; $1 || status=$$?; test $$status = $2');
  const env = { PATH: bin + delimiter + process.env.PATH };
  const { exitCode, all } = await execa(needTool(context, 'sh'), ['-ec', script], {
    cwd: scratch(),
    env,
    all: true,
    reject: false,
  });

  expect(exitCode, all).toBe(0);
  expect(blocks('text')).not.toEqual([]);
  for (const shown of blocks('text')) expect(all).toContain(shown);
});
