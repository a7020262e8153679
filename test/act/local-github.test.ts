/** What the tests of the workflows rely on when they read a run's log. */
import { expect, it } from 'vitest';
import { stringify } from 'yaml';
import { scratch } from '../scratch.js';
import { LocalGitHub } from './local-github.js';

it('gives a step no terminal, and keeps the last line of one that fails', async (context) => {
  const github = await LocalGitHub.open(context);
  const steps = [{ run: 'seq 20000; if [ -t 1 ]; then echo "to a terminal"; else echo "to a pipe"; fi; exit 1' }];
  const workflow = { on: 'push', jobs: { fails: { 'runs-on': 'ubuntu-24.04', steps } } };

  const run = await github.run(scratch({ '.github/workflows/fails.yml': stringify(workflow) }), 'push');
  expect(run.jobs).toEqual({ fails: 'failure' });
  expect(run.log.split('\n').filter((line) => line.startsWith('[fails] to a'))).toEqual(['[fails] to a pipe']);
});
