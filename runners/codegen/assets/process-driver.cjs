// Runs each listed spec in a process of its own, and writes its results to the journal.
//
//     node process-driver.cjs LAUNCHES
//
// LAUNCHES is a JSON file with a `Launch` of `batches.ts` for each spec. A launch's `reader` is a module that exports
// `resultsOf(output, exitStatus, launch)`, which returns the results, or null for a crash. A program with no reader
// prints a line of `kstest-result` and its result as JSON, and then exits with status 0.
const { spawnSync } = require('node:child_process');
const { appendFileSync, readFileSync } = require('node:fs');

const MAX_OUTPUT_MIB = 16;
const launches = JSON.parse(readFileSync(process.argv[2], 'utf8'));

function note(event) {
  appendFileSync(process.env.KSTEST_JOURNAL, `${JSON.stringify(event)}\n`);
}

function print(text) {
  return new Promise((resolve) => process.stdout.write(text, resolve));
}

/** Ends this process as the child ended: the engine judges a crash by that, and by what was printed last. */
function endLike(child) {
  if (child.signal) process.kill(process.pid, child.signal);
  process.exit(child.status ?? 1);
}

function printedResult(output, exitStatus) {
  const results = Array.from(output.matchAll(/\nkstest-result ([^\n]*)/g), ([, json]) => JSON.parse(json));
  return exitStatus === 0 && results.length > 0 ? results : null;
}

async function run(identifier) {
  const launch = launches[identifier];
  const env = { ...process.env, ...launch.env };
  const options = { cwd: launch.cwd, env, encoding: 'utf8', maxBuffer: MAX_OUTPUT_MIB * 2 ** 20 };
  const started = Date.now();
  const child = spawnSync(launch.program, launch.args, options);
  if (child.error?.code === 'ENOBUFS') {
    return [{ status: 'failed', reason: 'crashed', message: `the test printed more than ${MAX_OUTPUT_MIB} MiB` }];
  }
  if (child.error) throw child.error;
  const output = (child.stdout + child.stderr).replaceAll('\r\n', '\n').replaceAll(launch.sources, '');
  const resultsOf = launch.reader ? require(launch.reader).resultsOf : printedResult;
  const results = child.signal ? null : resultsOf(output, child.status, launch);
  if (results === null || results.some(({ status }) => status !== 'passed')) await print(output);
  if (results === null) endLike(child);
  return results.map((result) => ({ ...result, elapsed: (Date.now() - started) / 1000 / results.length }));
}

async function main() {
  for (const line of readFileSync(process.env.KSTEST_LIST, 'utf8').split('\n').filter(Boolean)) {
    const [identifier] = line.split('\t');
    note({ start: identifier });
    (await run(identifier)).forEach(note);
    note({ end: identifier });
  }
}

main();
