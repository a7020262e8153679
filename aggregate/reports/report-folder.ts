/** Turns a folder of native reports into verdicts. It finds the format of each file from the file's start. */
import { closeSync, existsSync, openSync, readdirSync, readFileSync, readSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { InputError } from '../../support/errors.js';
import { byCodeUnit } from '../../support/names.js';
import { oneLine } from '../results/printable.js';
import { failedVerdict, type Verdict, type Verdicts, worseOf, OUTSIDE_TESTS } from '../results/result.js';
import { boostTest } from './boost-test.js';
import { addCase, attachCases, type Cases } from './case-collector.js';
import { decodeReport } from './decode.js';
import { parseJournal } from './journal.js';
import { junit } from './junit.js';
import { nunit } from './nunit.js';
import { type Report, type ReportFile, type ReportParser } from './parser.js';
import { rspec } from './rspec.js';
import type { Naming } from './test-names.js';
import { failedBuilds, isPlan, namesIn, statusList } from './text-lists.js';
import { trx } from './trx.js';
import { valgrind } from './valgrind.js';

const journal: ReportParser = {
  format: 'kstest journal',
  recognizes: ({ text }) => /^\s*\{\s*"journal"\s*:/.test(text),
  parse: ({ text }) => ({ verdicts: parseJournal(text.trimStart()) }),
};

export const PARSERS: readonly ReportParser[] = [
  junit,
  boostTest,
  valgrind,
  nunit,
  trx,
  rspec,
  journal,
  failedBuilds,
  statusList,
];

export const MAX_REPORT_BYTES = 256 * 1024 * 1024;
const HEAD_BYTES = 64 * 1024;

export interface FolderOptions extends Pick<Naming, 'target' | 'declared'> {
  /** All the tests that were asked for. Each gets a verdict, as do those that the folder itself lists. */
  planned?: readonly string[];
}

export interface FolderReport {
  verdicts: Verdicts;
  /** How many of the verdicts a report gave. The others are of planned tests that never ran. */
  reported: number;
  /** What was cut off, could not be placed or was not understood. */
  notes: string[];
  /** A failure that no test owns. */
  outsideTests?: Verdict;
  /** Why tests may be missing: a report is cut off or empty. */
  incomplete?: string;
}

/** Links to folders are not followed, so the walk ends. */
function filesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !/^(\.|node_modules$)/.test(name))
    .sort((left, right) => byCodeUnit(left.name, right.name))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return filesIn(path);
      return statSync(path, { throwIfNoEntry: false })?.isFile() ? [path] : [];
    });
}

function readHead(path: string): ReportFile {
  const buffer = Buffer.allocUnsafe(HEAD_BYTES);
  const descriptor = openSync(path, 'r');
  try {
    return { path, text: decodeReport(buffer.subarray(0, readSync(descriptor, buffer)), path) };
  } finally {
    closeSync(descriptor);
  }
}

function readWhole(path: string): ReportFile {
  if (statSync(path).size > MAX_REPORT_BYTES) {
    const cause = `it is larger than the limit of ${MAX_REPORT_BYTES / 1024 / 1024} MiB. Log less, or split the run.`;
    throw new InputError(cause, { file: path });
  }
  return { path, text: decodeReport(readFileSync(path), path) };
}

function notesOn(name: string, { verdicts, cutOff }: Report): string[] {
  const stray = verdicts.get(OUTSIDE_TESTS)?.failure?.message;
  return [
    ...(cutOff ? [`${name} is cut off. Only the tests that it finished were read.`] : []),
    ...(stray === undefined ? [] : [`${name} has a failure outside any test: ${oneLine(stray)}`]),
  ];
}

/** Keeps the worse verdict and the longer time: Valgrind may explain a failure that only the framework has timed. */
function addAll(verdicts: Verdicts, more: Verdicts): void {
  for (const [name, verdict] of more) {
    const earlier = verdicts.get(name) ?? verdict;
    verdicts.set(name, { ...worseOf(earlier, verdict), elapsed: Math.max(earlier.elapsed, verdict.elapsed) });
  }
}

/** A verdict for `Png.ReadWriteRoundtrip` also counts for a planned `Png`. */
function addUnreported(verdicts: Verdicts, listed: readonly string[], planned: readonly string[]): void {
  const subjects = new Set([...verdicts.keys()].map((name) => name.replace(/\..*/s, '')));
  for (const name of [...listed.filter((each) => !subjects.has(each)), ...planned]) {
    const failure = { message: 'The test was planned, and no report mentions it.' };
    if (!verdicts.has(name)) verdicts.set(name, failedVerdict('failed', 'not_run', failure));
  }
  for (const name of listed) {
    const verdict = verdicts.get(name);
    if (verdict) verdicts.set(name, { ...verdict, is_kst: true });
  }
}

export function readReports(folder: string, { target, declared, planned = [] }: FolderOptions = {}): FolderReport {
  if (!existsSync(folder))
    throw new InputError('there is no such folder. Name the one that holds the reports.', { file: folder });
  const paths = statSync(folder).isDirectory() ? filesIn(folder) : [folder];
  const listed = paths.filter(isPlan).flatMap((path) => namesIn(readWhole(path)));
  const naming = { target, declared, planned: new Set(planned) };
  const reported: Verdicts = new Map();
  const fallbacks: Verdicts = new Map();
  const cases: Cases = new Map();
  const notes: string[] = [];
  let incomplete: string | undefined;
  for (const path of paths) {
    const head = readHead(path);
    const name = relative(folder, path) || path;
    const report = PARSERS.find((parser) => parser.recognizes(head))?.parse(readWhole(path), naming);
    if (report) {
      addAll(reported, report.verdicts);
      addAll(fallbacks, report.fallbacks ?? new Map());
      for (const [test, ofTest] of report.cases ?? []) for (const each of ofTest) addCase(cases, test, ...each);
      notes.push(...notesOn(name, report));
      if (report.cutOff) incomplete ??= `${name} is cut off.`;
    } else if (/\.(xml|trx)$/i.test(path)) {
      notes.push(`${name} was not read: it is ${head.text.trim() ? 'in no format that kstest knows' : 'empty'}.`);
      if (!head.text.trim()) incomplete ??= `${name} is empty.`;
    }
  }
  const verdicts = new Map([...fallbacks, ...reported]);
  const outsideTests = verdicts.get(OUTSIDE_TESTS);
  verdicts.delete(OUTSIDE_TESTS);
  attachCases(verdicts, cases);
  const count = verdicts.size;
  addUnreported(verdicts, listed, planned);
  return { verdicts, reported: count, notes, outsideTests, incomplete };
}
