// Reads what a hand-written Nim spec prints, for kstest's process driver.
const STATUSES = { OK: 'passed', FAILED: 'failed', SKIPPED: 'skipped' };
const UNCAUGHT = /^Error: unhandled exception: ([^]*)/m;

/** `printed` is a stack trace, and then the failed checks or the exception. */
function failureOf(printed) {
  const start = printed.search(/Unhandled exception: |^.*: (Check failed|Expect Failed)/m);
  const trace = printed.slice(0, Math.max(start, 0)).trim();
  const message = printed.slice(Math.max(start, 0)).replace('Unhandled exception: ', '').trim();
  const reason = /Check failed|Expect Failed/.test(message) ? 'assertion' : 'exception';
  return { reason, message, trace };
}

exports.resultsOf = (output, exitStatus, { script }) => {
  const results = Array.from(
    output.matchAll(/([^]*?)^ *\[(OK|FAILED|SKIPPED)\] (.*)/gmy),
    ([, printed, word, name]) => ({
      status: STATUSES[word],
      case: name.replace(/\W+/g, '_'),
      ...(word === 'FAILED' ? failureOf(printed) : {}),
      ...(word === 'SKIPPED' ? { message: 'the test called skip()' } : {}),
    }),
  );
  if (exitStatus === 0) return script ? [{ status: 'passed' }] : results;
  const uncaught = UNCAUGHT.exec(output);
  if (uncaught) {
    const reason = uncaught[1].includes('[AssertionDefect]') ? 'assertion' : 'exception';
    return [
      ...results,
      { status: 'failed', reason, message: uncaught[1].trim(), trace: output.slice(0, uncaught.index) },
    ];
  }
  // Nim ends with status 1 after a failed test, and also after a signal that it has caught.
  return /\[(OK|FAILED|SKIPPED)\] .*\s*$/.test(output) && results.some(({ status }) => status === 'failed')
    ? results
    : null;
};
