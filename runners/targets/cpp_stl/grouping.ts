/**
 * Decides which files may share a translation unit, which saves reading the same headers again for each. Sharing must
 * not let a file compile that would not compile alone, so files share only when
 *
 * - each includes the header of every format that it names, with no cycle among those headers, and
 * - they include the same headers of the system and the runtime, and no hand-written one.
 *
 * A format's header is checked when its own source file is compiled, where it comes first. Other files can then include
 * it in any order. The generated tests of a format are added at the end of its unit, where they cannot help it.
 */
import { posix } from 'node:path';
import type { Contents, SourceFile, Unit } from '../../target.js';
import { FOLDERS, isSource } from './layout.js';
import { scanSource, textOf, type Scan } from './source-scan.js';

export interface Source {
  path: string;
  /** A format's own header. A unit includes all of these first, so that the includes of a source cannot help them. */
  header?: string;
  /** Files with the same key can share a translation unit. One without is compiled alone. */
  key?: string;
  /** What it includes before any code; for a format, what its header does. */
  firstIncludes: string[];
  /** It is hand-written, and includes a header of the workspace in angle brackets. */
  usesAngles: boolean;
  /** It is a test or a walker that kstest wrote. */
  isGenerated?: boolean;
  /** It is a format that cannot be built without another format or a helper. */
  hasNeeds?: boolean;
  /** A format's generated tests that use no other format. Sharing its unit saves instantiating its templates again. */
  tests?: Source[];
  /** An estimate of the time that it takes to compile, counted in bytes of plain code. */
  cost: number;
}

const BOOST = '<boost/test/unit_test.hpp>';
/** Bounds the compiler's memory, and the work that one bad file wastes. */
const MAX_GROUP_COST = 400_000;
/** Less than this is not worth reading the shared headers once more. */
const MIN_GROUP_COST = 15_000;
/** Each of these that a format names is a class template to instantiate, which costs more than the code around it. */
const TEMPLATE = /\bstd::(?:unique_ptr|vector|set)<[\w:<]+/g;
const TEMPLATE_COST = 3000;

/** What a file sees once its includes are followed through the formats' headers. */
interface View {
  formats: Set<string>;
  foreign: Set<string>;
  /** It, and each header on the way, is regular and includes the formats that it names. */
  closed: boolean;
}

class IncludeGraph {
  /** By format id. */
  private readonly headers = new Map<string, SourceFile>();
  private readonly views = new Map<string, View>();

  constructor({ formats }: Contents) {
    for (const { format, files } of formats) {
      const header = files.find(({ path }) => posix.basename(path) === `${format.id}.h`);
      if (header) this.headers.set(format.id, header);
    }
  }

  headerView(id: string): View | undefined {
    const header = this.headers.get(id);
    if (header && !this.views.has(id)) {
      // A header that reaches this placeholder is part of a cycle.
      this.views.set(id, { formats: new Set(), foreign: new Set(), closed: false });
      this.views.set(id, this.view(scan(header), id));
    }
    return this.views.get(id);
  }

  view({ includes, typeNames, regular }: Scan, ownFormat?: string): View {
    const view: View = {
      formats: new Set(ownFormat === undefined ? [] : [ownFormat]),
      foreign: new Set(),
      closed: regular,
    };
    for (const name of includes) {
      const inner = this.headerView(/^"(.*)\.h"$/.exec(name)?.[1] ?? '');
      inner?.formats.forEach((id) => view.formats.add(id));
      for (const each of inner?.foreign ?? [name]) view.foreign.add(each);
      // A hand-written header may do anything, and a missing one would stop the compiler for the whole group.
      view.closed &&= inner?.closed ?? /^(<|"kaitai\/)/.test(name);
    }
    view.closed &&= [...typeNames].every((name) => !this.headers.has(name) || view.formats.has(name));
    return view;
  }
}

function scan(file: SourceFile): Scan {
  return scanSource(textOf(file));
}

function costOf(files: SourceFile[]): number {
  const text = files.map(textOf).join('');
  return text.length + TEMPLATE_COST * new Set(text.match(TEMPLATE)).size;
}

function firstIncludesOf({ regular, includes }: Scan): string[] {
  return regular ? includes : [];
}

function sourcesOf({ files }: Unit, ownHeaders: Set<string>, describe: (scanned: Scan) => Partial<Source>): Source[] {
  const cost = costOf(files);
  return files
    .filter(({ path }) => isSource(path))
    .map((file) => {
      const scanned = scan(file);
      const usesAngles = file.path.startsWith(FOLDERS.native) && scanned.includes.some((name) => ownHeaders.has(name));
      return {
        path: file.path,
        cost,
        firstIncludes: firstIncludesOf(scanned),
        usesAngles,
        ...(usesAngles ? {} : describe(scanned)),
      };
    });
}

const listed = ({ foreign }: View): string => [...foreign].sort().join(' ');

/** Two lists to compile in turn: formats and helpers, then specs. A spec whose format fails need not be compiled. */
export function sourceStages(contents: Contents): Source[][] {
  const graph = new IncludeGraph(contents);
  const files = [...contents.formats, ...contents.helpers].flatMap((unit) => unit.files);
  const ownHeaders = new Set(files.map(({ path }) => path.replace(/^[^/]*\/(.*)/, '<$1>')));
  const testsByFormat = new Map<string, Source[]>();
  const specs = contents.specs.flatMap((spec) => {
    let onlyFormat: string | undefined;
    const sources = sourcesOf(spec, ownHeaders, (scanned) => {
      const view = graph.view(scanned);
      const isGenerated = spec.test !== undefined;
      if (!view.closed || !scanned.onlyTestCases) return { isGenerated };
      if (!isGenerated) return scanned.includes[0] === BOOST ? { key: listed(view) } : {};
      if (view.formats.size === 1) [onlyFormat] = view.formats;
      // A generated test takes all that it uses from kstest's own header.
      return { key: 'generated', isGenerated };
    });
    if (onlyFormat !== undefined) testsByFormat.set(onlyFormat, [...(testsByFormat.get(onlyFormat) ?? []), ...sources]);
    return sources;
  });
  const formats = contents.formats.flatMap((unit) =>
    sourcesOf(unit, ownHeaders, (scanned) => {
      const { id } = unit.format;
      const file = unit.files.find(({ path }) => posix.basename(path) === `${id}.h`);
      const [header, source] = [graph.headerView(id), graph.view(scanned)];
      if (!file || !header || firstIncludesOf(scanned)[0] !== `"${id}.h"`) return {};
      const described = { header: file.path, firstIncludes: firstIncludesOf(scan(file)) };
      if (!source.closed) return described;
      // A format is dropped when one that it needs fails. Its group is then compiled again, so those stay apart.
      const hasNeeds = unit.needs.length > 0;
      const tests = testsByFormat.get(id) ?? [];
      const key = `${listed(header)} | ${listed(source)} | ${hasNeeds}`;
      // Many tests of one format are better spread over the processes.
      return { ...described, key, hasNeeds, tests: hasNeeds || totalCost(tests) > MIN_GROUP_COST ? [] : tests };
    }),
  );
  return [[...formats, ...contents.helpers.flatMap((unit) => sourcesOf(unit, ownHeaders, () => ({})))], specs];
}

function totalCost(sources: Source[]): number {
  return sources.reduce((sum, { cost, tests = [] }) => sum + cost + totalCost(tests), 0);
}

/** Costliest first, so that the processes end at about the same time. */
export function groupSources(sources: Source[], parallelism: number): Source[][] {
  const byKey = new Map<string | Source, Source[]>();
  for (const source of sources) {
    const key = source.key ?? source;
    byKey
      .set(key, byKey.get(key) ?? [])
      .get(key)
      ?.push(source);
  }
  const total = totalCost(sources);
  const rounds = Math.ceil(total / MAX_GROUP_COST / parallelism);
  const limit = Math.max(MIN_GROUP_COST, total / (rounds * parallelism));
  const groups = [...byKey.values()].flatMap((alike) => {
    const count = Math.min(alike.length, Math.max(1, Math.round(totalCost(alike) / limit)));
    return Array.from({ length: count }, (_, part) => alike.filter((_source, index) => index % count === part));
  });
  return groups.sort((left, right) => totalCost(right) - totalCost(left));
}
