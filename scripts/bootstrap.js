// Lets `npm start` and `npm test` work alone in a fresh clone: installs if needed, then builds.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

function node(...args) {
  const { status } = spawnSync(process.execPath, args, { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

const npm = (...args) => node(process.env.npm_execpath, ...args);

// Without --ignore-scripts, `npm ci` would make a whole build through the `prepare` script.
if (!existsSync('node_modules/typescript')) npm('ci', '--include=dev', '--ignore-scripts');

// `npm start` needs only the command and the page. Nearly all of a whole build is tsc, which writes the library.
if (process.env.npm_lifecycle_event === 'prestart') {
  node('scripts/build-page.js');
  node('scripts/bundle-command.js');
} else npm('run', '--silent', 'build');
