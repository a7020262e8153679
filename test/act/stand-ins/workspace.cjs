// Checkouts, scripts and Node.
const { appendFileSync, mkdirSync, mkdtempSync, writeFileSync } = require('node:fs');
const { join, resolve } = require('node:path');
const { input, run, setOutput } = require('./runner.cjs');

const { env } = process;

exports.checkout = () => {
  const cwd = resolve(input('path'));
  const git = (...args) => run('git', args, { cwd });
  mkdirSync(cwd, { recursive: true });
  git('init', '--quiet');
  git('remote', 'add', 'origin', `${env.GITHUB_SERVER_URL}/${input('repository') || env.GITHUB_REPOSITORY}`);
  git(
    'fetch',
    '--quiet',
    ...(input('fetch-depth') === '0' ? [] : ['--depth=1']),
    'origin',
    input('ref') || env.GITHUB_SHA,
  );
  git('checkout', '--quiet', 'FETCH_HEAD');
  if (input('persist-credentials') !== 'false') {
    git('config', 'http.extraheader', `Authorization: basic ${Buffer.from('x-access-token:token').toString('base64')}`);
  }
};

exports.script = () => {
  const core = { setOutput, exportVariable: (name, value) => appendFileSync(env.GITHUB_ENV, `${name}=${value}\n`) };
  return new Function('core', 'exec', `return (async () => { ${input('script')} })();`)(core, { exec: run });
};

// It is this machine's Node, but it reports the wanted version, and refuses to run kstest.
exports.setUpNode = () => {
  const folder = mkdtempSync(join(env.RUNNER_TEMP, 'node-'));
  const script = `#!/bin/sh
case "$1" in
  --version) echo v${input('node-version')}.20.0 ;;
  */dist/ci/main.js) echo "kstest was started with the job's Node" >&2; exit 9 ;;
  *) exec '${process.execPath}' "$@" ;;
esac
`;
  writeFileSync(join(folder, 'node'), script, { mode: 0o755 });
  appendFileSync(env.GITHUB_PATH, `${folder}\n`);
};

exports.unavailable = () => {
  throw new Error('this action has no stand-in');
};
