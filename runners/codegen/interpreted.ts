/** What the targets that run their sources as they are have in common: no build, and assertions on untyped values. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { KsType, Test } from '../../kst/plan.js';
import { JobError } from '../../support/errors.js';
import type { Command } from '../host/process.js';
import type { Pass, Toolchain, TranslateContext } from '../target.js';
import { quote } from './literals.js';
import { isUnsigned64 } from './signed64.js';
import { viewOf, type CheckView, type TestView, type ViewRules } from './test-view.js';

/** A toolchain with nothing to build. Its driver finds out what does not load, a spec at a time. */
export function withoutBuild(command: Command, traits: Pick<Pass, 'outOfMemory' | 'parallel'> = {}): Toolchain {
  const passes = [{ name: 'test', command: () => command, ...traits }];
  return { build: () => Promise.resolve({ kind: 'built', passes }) };
}

/** For a driver that runs each spec in a child, and says how one ended. The system kills a child that memory fails. */
export function forkingToolchain(command: Command, outOfMemory: RegExp): Toolchain {
  const either = new RegExp(`${outOfMemory.source}|ended early, with signal 9\\b`);
  return withoutBuild(command, { parallel: true, outOfMemory: either });
}

/** A runtime may be named by its checkout or by the `lib` folder in it. */
export function libraryCandidates(runtime: string | undefined): string[] {
  return runtime === undefined ? [] : [join(runtime, 'lib'), runtime];
}

/** The file of a runtime folder that generated code loads first. */
export function runtimeEntry(runtime: string, file: string): string {
  const entry = libraryCandidates(runtime)
    .map((folder) => join(folder, file))
    .find((path) => existsSync(path));
  if (entry === undefined) throw new JobError(`the runtime folder ${runtime} has neither ${file} nor lib/${file}`);
  return entry;
}

function scalarKind(type: KsType): string {
  if (type.kind === 'array') return scalarKind(type.element);
  return isUnsigned64(type) ? 'uint64' : type.kind;
}

export interface UntypedView extends TestView {
  /** `scalar` tells an assertion what a value or its items are, since bytes and text look alike at run time. */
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
 * A double-quoted literal that keeps printable ASCII readable. Each of `special` gets a backslash, as do the quote and
 * the backslash; `escape` spells all else.
 */
export function backslashed(text: string, special: string, escape: (codePoint: number) => string): string {
  return quote(text, (code) => {
    const char = String.fromCodePoint(code);
    if (`"\\${special}`.includes(char)) return `\\${char}`;
    return code > 0x20 && code < 0x7f ? char : escape(code);
  });
}
