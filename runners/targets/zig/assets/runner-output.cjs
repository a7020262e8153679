// Turns what `kstest/runner.zig` printed for one file of tests into results for the journal.

const RESULT = /([^]*?)\nkstest-result: (\w+) ?(.*)\n/g;
/** The errors of kstest's assertions, and of those in `std.testing`. */
const ASSERTION = /^(KstestAssertion|Test(Expected|Unexpected)\w*)$/;

function resultOfError(error, printed) {
  if (error === 'SkipZigTest') return { status: 'skipped', message: 'the test returned error.SkipZigTest' };
  const reason = ASSERTION.test(error) ? 'assertion' : error === 'OutOfMemory' ? 'out_of_memory' : 'exception';
  const lines = error.startsWith('Kstest') ? [printed] : [`error.${error}`, printed];
  return { status: 'failed', reason, message: lines.join('\n').trim() };
}

function resultOf([, output, outcome, error]) {
  const [printed, trace] = output.split(/^kstest-trace$/m).map((part) => part.trim());
  if (outcome === 'passed') return { status: 'passed' };
  if (outcome === 'returned') return { ...resultOfError(error, printed), trace };
  if (outcome === 'leaked') return { status: 'leak', message: 'memory was never freed', trace: printed };
  return { status: 'failed', reason: outcome === 'panicked' ? 'crashed' : 'exception', message: printed, trace };
}

exports.resultsOf = (output, exitStatus) =>
  exitStatus === 0 && output.endsWith('kstest-done\n') ? Array.from(output.matchAll(RESULT), resultOf) : null;
