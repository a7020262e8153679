/** Finds the message of a failure for which a framework gave a stack trace alone. */

/** PHPUnit starts with the test's own name, and Mocha with the message, which the stack then repeats. */
export function messageInTrace(trace: string): string {
  const text = trace.trim().replace(/^[\w\\]+::\w+.*\n/, '');
  const [start = ''] = text.split(/\n(?: *\t| {2,})at |\n\n(?=\S+:\d+$)|\n(?=\w*Error\b.*: )/m, 1);
  return start.replace(/\n[ \t]*(?=\n)/g, '').slice(0, 2000);
}
