import { execaSync } from 'execa';
import picomatch from 'picomatch';
import { expect, it } from 'vitest';
import { needTool } from '../../test/prerequisites.js';
import { rerunCommand } from './rerun-command.js';

it('needs no quotes for plain names', () => {
  const suite = { args: ['--builtin'], digest: '' };
  expect(rerunCommand({ suite }, 'python@pypy', 'Png.Short')).toBe('kstest run --builtin -t python@pypy -k Png.Short');
});

it("keeps the runtime of the job's own language alone", () => {
  const suite = { args: ['.', '--runtime', 'javascript=a', '--runtime', 'java=b', '--timeout', '5'], digest: '' };
  expect(rerunCommand({ suite }, 'java-write@21')).toBe('kstest run . --runtime java=b --timeout 5 -t java-write@21');
});

it('passes an odd name through a shell as a glob for that name alone', (context) => {
  const name = "Png.it's $HOME [1]*";
  const command = rerunCommand({ suite: { args: ['my suite'], digest: '' } }, 'go', name);
  const words = execaSync(needTool(context, 'sh'), ['-c', `printf '%s\\n' ${command}`]).stdout.split('\n');
  expect(words.slice(0, -1)).toEqual(['kstest', 'run', 'my suite', '-t', 'go', '-k']);
  expect([name, `${name}x`].map((each) => picomatch.isMatch(each, words.at(-1)!))).toEqual([true, false]);
});
