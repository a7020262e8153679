// Runs the specs that KSTEST_LIST names under Mocha, and notes each in KSTEST_JOURNAL.
// Like every file that runs beside the tests, it keeps to what Node 8.10 has: no `?.`, `??`, BigInt or `node:` prefix.
'use strict';

const fs = require('fs');
const { join, resolve } = require('path');

const Mocha = require(process.env.KSTEST_MOCHA);
require('./kstest-modules');
// This loads the runtime too. A runtime that does not load must fail the process, not each test.
const { isOutOfMemory } = require('./kstest-support');

const journal = fs.openSync(process.env.KSTEST_JOURNAL, 'a');
const note = (fields) => fs.writeSync(journal, `${JSON.stringify(fields)}\n`);
const NOT_USER_CODE = /[( ](node:|internal\/|module\.js)|node_modules[/\\]mocha|kstest-\w+\.js/;

const isIn = (folder, file) => String(file).startsWith(join(__dirname, folder));

function missingPackage({ requested, requestedBy }) {
  const isHandWritten = isIn('spec', requestedBy) || isIn('helpers', requestedBy);
  const name = isHandWritten && /^(@[^/]+\/)?\w[^/:]*(?=\/|$)/.exec(requested);
  if (!name) return {};
  const remedy = `Install it with: npm install ${name[0]}, and name that node_modules folder in NODE_PATH.`;
  return { missing: name[0], remedy };
}

/** The journal's fields for whatever was thrown. */
function describe(thrown) {
  const error = Object(thrown);
  const isAssertion = /^AssertionError/.test(error.name);
  const lines = String(error.stack).split('\n');
  const frames = lines.filter((line) => /^\s+at /.test(line) && !NOT_USER_CODE.test(line));
  // The place of a syntax error is the first line of its stack.
  const [, file, line] =
    /^(.*\.js):(\d+)$/.exec(lines[0]) || /(?:\(|at )([^(]*\.js):(\d+):\d+\)?$/.exec(frames[0]) || [];
  return {
    reason: isAssertion ? 'assertion' : isOutOfMemory(error) ? 'out_of_memory' : 'exception',
    message: isAssertion ? error.message : String(thrown).replace(/\nRequire stack:[^]*/, ''),
    trace: frames.map((frame) => frame.trim()).join('\n'),
    file: error.requestedBy || file,
    line: error.requestedBy ? undefined : line && Number(line),
    ...missingPackage(error),
  };
}

function JournalReporter(runner) {
  const record = (test, status, fields) => note({ status, case: test.title, elapsed: test.duration / 1000, ...fields });
  runner.on('pass', (test) => record(test, 'passed'));
  runner.on('pending', (test) => record(test, 'skipped', { message: 'the test is pending' }));
  runner.on('fail', (test, error) => record(test, 'failed', describe(error)));
}

async function run(path) {
  // Mocha's run of the last spec leaves a listener that ends the process. An error in a callback must fail this spec.
  process.removeAllListeners('uncaughtException');
  // kstest enforces the time limit, so Mocha has none.
  const mocha = new Mocha({ reporter: JournalReporter, fullTrace: true }).timeout(0).addFile(resolve(path));
  try {
    await new Promise((done) => mocha.run(done));
  } catch (error) {
    const fields = describe(error);
    const isFormat = isIn('formats', fields.file) || isIn('helpers', fields.file);
    note({ ...fields, status: isFormat ? 'format_build_failed' : 'spec_build_failed', reason: 'build_error' });
  }
}

async function main() {
  for (const entry of fs.readFileSync(process.env.KSTEST_LIST, 'utf8').split('\n').filter(Boolean)) {
    const [identifier, path] = entry.split('\t');
    note({ start: identifier });
    await run(path);
    note({ end: identifier });
  }
}

process.setMaxListeners(0);
main().then(
  // A timer that a test left behind must not keep the process alive.
  () => process.exit(0),
  // Before Node 15, a rejected promise would not fail the process.
  (error) => {
    console.error(error);
    process.exit(1);
  },
);
