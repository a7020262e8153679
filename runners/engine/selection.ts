/** Selects the tests of a run. */
import picomatch from 'picomatch';
import { JobError } from '../../support/errors.js';
import { byCodeUnit, looseName } from '../../support/names.js';
import { didYouMean } from '../../support/suggest.js';
import type { Selection } from './job.js';

export interface Selectable {
  name: string;
  /** It gives a verdict for each of its cases, whose names are not known until it has run. */
  split?: boolean;
}

/** `Expr2.BadSize` gives `expr2.bad_size` and `expr_2.bad_size`, since either file name would be spelled so. */
function snakeSpellings(name: string): string[] {
  const snake = name.replace(/(?<=[^.])(?=[A-Z])/g, '_').toLowerCase();
  return [snake, snake.replace(/(?<=[a-z])(?=\d)/g, '_')];
}

/** `Png.Truncated.ReadWriteRoundtrip` gives `Png`, `Png.Truncated` and itself. */
function prefixes(name: string): string[] {
  return name.split('.').map((_, index, parts) => parts.slice(0, index + 1).join('.'));
}

function matcher(glob: string): (test: Selectable) => boolean {
  const literal = glob.replace(/\\(.)/gs, '$1');
  const matches = picomatch(glob, { bash: true, dot: true, nonegate: true });
  const matchesSpec = picomatch(glob.replace(/(?<=.)\..*/s, ''), { bash: true, dot: true, nonegate: true });
  return ({ name, split }) =>
    prefixes(name).some((prefix) => prefix === literal || looseName(prefix) === looseName(literal)) ||
    prefixes(name)
      .flatMap((prefix) => [prefix, ...snakeSpellings(prefix)])
      .some((spelling) => matches(spelling) || (split === true && matchesSpec(spelling)));
}

/**
 * Says whether a test gave one of these verdicts. When no test has a verdict's name any more, its file has changed, for
 * example from one invalid test to several cases. All tests of that file are then taken.
 */
function rerunMatcher(tests: readonly Selectable[], verdicts: ReadonlySet<string>): (test: Selectable) => boolean {
  const fileOf = (name: string): string => name.replace(/(\.| \().*/s, '');
  const current = new Set(tests.map(({ name }) => name));
  const gone = new Set([...verdicts].filter((name) => !current.has(name)).map(fileOf));
  const specs = new Set([...verdicts].flatMap(prefixes));
  return ({ name, split }) => (split ? specs : verdicts).has(name) || gone.has(fileOf(name));
}

/** Shard 1 of 3 takes the first, fourth and so on of the sorted names. So shards are even, and the same on every machine. */
export function select<T extends Selectable>(
  tests: readonly T[],
  { filters = [], only, names, shard }: Selection,
): T[] {
  const matchers = filters.map(matcher);
  const isRerun = only && rerunMatcher(tests, only);
  return tests
    .filter((test) => matchers.length === 0 || matchers.some((matches) => matches(test)))
    .filter((test) => (isRerun?.(test) ?? true) && (names?.has(test.name) ?? true))
    .sort((left, right) => byCodeUnit(left.name, right.name))
    .filter((_, index) => !shard || index % shard.count === shard.index - 1);
}

/** The job has no test, or none that the filters match. */
export class NoMatchError extends JobError {}

/** A job must have a test to run. A shard or a rerun of failures may be left with none. */
export function selectForJob<T extends Selectable>(tests: readonly T[], selection: Selection): T[] {
  const { filters = [] } = selection;
  if (tests.length === 0) throw new NoMatchError('there is no test to run.');
  if (filters.length > 0 && select(tests, { filters }).length === 0) {
    const hint = didYouMean(
      filters[0] ?? '',
      tests.map(({ name }) => name),
    );
    throw new NoMatchError(`no test matches ${filters.map((glob) => `\`${glob}\``).join(' or ')}.${hint}`);
  }
  return select(tests, selection);
}
