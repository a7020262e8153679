/** Each completion script, in its real shell. */
import { execa } from 'execa';
import { expect, it } from 'vitest';
import { kstest } from './cli.js';
import { needTool } from './prerequisites.js';
import { scratch, writeFiles } from './scratch.js';

/** What is typed before Tab, and the line after it. Each has one completion. */
const CASES = {
  'kstest tra': 'kstest translate',
  'kstest ci ma': 'kstest ci matrix',
  'kstest ci matrix --si': 'kstest ci matrix --since',
  'kstest run ci --update-k': 'kstest run ci --update-known-failures',
  'kstest run --reporter j': 'kstest run --reporter json',
  'kstest run --reporter=j': 'kstest run --reporter=json',
  'kstest run -t lua,javas': 'kstest run -t lua,javascript',
  'kstest run --baseline sam': 'kstest run --baseline sample.ksy',
  'kstest show sam': 'kstest show sample.ksy',
  'kstest completions f': 'kstest completions fish',
};

/** zsh's `zpty` gives an interactive shell a terminal. It types each line and Tab; `kstest` is a function that logs its words. */
const TYPIST = `zmodload zsh/zpty
zpty shell $1
zpty -w shell 'source ./start'
zpty -r shell seen '*READY*'
shift
for typed in $@; do
  zpty -w shell "$typed"$'\\t'
  zpty -r shell seen '*LOGGED*'
done`;

const LOGGER = 'kstest() { echo kstest "$@" >> lines; echo LOGGED; }';

async function folderWith(shell: string): Promise<string> {
  return scratch({ _kstest: (await kstest(['completions', shell])).stdout, 'sample.ksy': '' });
}

it.for([
  ['bash', 'bash --norc', 'source ./_kstest'],
  ['zsh', 'zsh -f', 'autoload compinit; compinit -u -D; source ./_kstest'],
  ['zsh', 'zsh -f', 'fpath=($PWD $fpath); autoload compinit; compinit -u -D'],
] as const)('completes in %s (%s) after `%s`', async ([shell, command, load], context) => {
  const cwd = await folderWith(shell);
  writeFiles(cwd, { start: `${load}\n${LOGGER}\necho READY` });
  const args = ['-fc', `${TYPIST}\ncat lines`, 'zsh', command, ...Object.keys(CASES)];
  const { stdout } = await execa(needTool(context, 'zsh'), args, {
    cwd,
    env: { HOME: cwd, TERM: 'xterm' },
    timeout: 120_000,
  });
  expect(stdout.split('\n')).toEqual(Object.values(CASES));
});

it('completes in fish', async (context) => {
  const cwd = await folderWith('fish');
  const script = 'source ./_kstest; for typed in $argv; complete --do-complete $typed | head -n 1 | cut -f 1; end';
  const { all } = await execa(needTool(context, 'fish'), ['--no-config', '-c', script, ...Object.keys(CASES)], {
    cwd,
    all: true,
  });
  expect(all.split('\n')).toEqual(Object.values(CASES).map((line) => line.split(' ').at(-1)));
});
