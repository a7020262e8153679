/** What the targets of interpreted languages share: they have no build, and their assertions see untyped values. */
import type { KsType, Test } from '../../kst/plan.js';
import { JobError } from '../../support/errors.js';
import type { Host } from '../host/host.js';
import type { Command } from '../host/process.js';
import type { Pass, Toolchain, TranslateContext } from '../target.js';
import { quote } from './literals.js';
import { isUnsigned64 } from './signed64.js';
import { viewOf, type CheckView, type TestView, type ViewRules } from './test-view.js';

/** A toolchain with nothing to build. Its driver reports a file that does not load, for each spec that needs it. */
export function withoutBuild(command: Command, traits: Pick<Pass, 'outOfMemory' | 'parallel'> = {}): Toolchain {
  const passes = [{ name: 'test', command: () => command, ...traits }];
  return { build: () => Promise.resolve({ kind: 'built', passes }) };
}

/**
 * For a driver that runs each spec in a child process, and prints how a child ended if it died. When the machine runs
 * out of memory, the system kills the child with signal 9.
 */
export function forkingToolchain(command: Command, outOfMemory: RegExp): Toolchain {
  const either = new RegExp(`${outOfMemory.source}|ended early, with signal 9\\b`);
  return withoutBuild(command, { parallel: true, outOfMemory: either });
}

/** Runs a script that prints what is installed as JSON, on its last line. Warnings may come before that. */
export async function probeInstalled<Answer>(host: Host, command: Command): Promise<Answer> {
  const { ok, ending, output, stdout } = await host.probe(command);
  const line = stdout.trimEnd().split('\n').at(-1) ?? '';
  if (ok && line.startsWith('{')) return JSON.parse(line) as Answer;
  throw new JobError(`could not list the installed packages: ${command.program} ended with ${ending}`, output);
}

/** Compares the first dotted number in `version`, such as that of `v8.9.4`, with `limit`. */
export function isOlder(version: string, limit: string): boolean {
  const number = /\d+(\.\d+)*/.exec(version)?.[0] ?? '';
  const [parts, limits] = [number.split('.'), limit.split('.')];
  const differences = limits.map((each, index) => Number(parts[index] ?? 0) - Number(each));
  return (differences.find((each) => each !== 0) ?? 0) < 0;
}

function scalarKind(type: KsType): string {
  if (type.kind === 'array') return scalarKind(type.element);
  return isUnsigned64(type) ? 'uint64' : type.kind;
}

export interface UntypedView extends TestView {
  /** `scalar` is the kind of the value, or of its items. At run time, bytes and text look alike. */
  checks: (CheckView & { scalar?: string })[];
}

export function untypedViewOf(test: Test, context: TranslateContext, rules: ViewRules): UntypedView {
  const view = viewOf(test, context, rules);
  const checks = view.checks.map((check) =>
    check.kind === 'equal' ? { ...check, scalar: scalarKind(check.as) } : check,
  );
  return { ...view, checks };
}

/**
 * A double-quoted literal that keeps printable ASCII readable. The quote, the backslash and each character of `special`
 * get a backslash. `escape` spells every character that is not printable ASCII.
 */
export function backslashed(text: string, special: string, escape: (codePoint: number) => string): string {
  return quote(text, (code) => {
    const char = String.fromCodePoint(code);
    if (`"\\${special}`.includes(char)) return `\\${char}`;
    return code > 0x20 && code < 0x7f ? char : escape(code);
  });
}
