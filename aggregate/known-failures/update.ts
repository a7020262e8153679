/** Brings `known-failures.yaml` in line with a run: removes what passes, lists what fails, and pins it. */
import { existsSync, realpathSync } from 'node:fs';
import { writeAtomically } from '../../support/atomic-write.js';
import { byCodeUnit } from '../../support/names.js';
import { readText } from '../../support/text.js';
import { type NamedResults, targetOf } from '../results/job-names.js';
import { type Entry, KnownFailuresDocument, newEntry, type Section } from './document.js';
import { knownFailuresOf, parseKnownFailuresYaml } from './file.js';
import {
  applyKnownFailures,
  canBeKnown,
  type KnownFailures,
  type KnownFailuresUpdate,
  namesOfJob,
  pinFor,
  requiresFailure,
} from './list.js';
import { renderPins, updatedPins } from './update-pins.js';
import { escapeName, keyWithout, listCovers, parseNameList } from '../results/name-list.js';
import { normalizeMessage } from '../results/normalize-message.js';
import { oneLine } from '../results/printable.js';
import { ranEveryTest, type Verdict } from '../results/result.js';

function passingAmong(key: string, { results }: NamedResults): string[] {
  const list = parseNameList(key);
  return [...results.verdicts].flatMap(([name, { status }]) =>
    status === 'passed' && listCovers(list, name) ? [name] : [],
  );
}

/** Only a whole run of each job of the section shows that a test is gone. */
function goneAmong(key: string, section: Section, jobs: readonly NamedResults[]): string[] {
  const ranWhole = (name: string | undefined): boolean =>
    jobs.some(({ job, results: { meta } }) => job === name && ranEveryTest(meta));
  if (!parseNameList(section.key.value).every(({ literal, excludes }) => excludes || ranWhole(literal))) return [];
  const names = parseNameList(key).flatMap(({ literal, excludes }) => (excludes ? [] : (literal ?? [])));
  return names.filter((name) => !jobs.some(({ results }) => results.verdicts.has(name)));
}

/** What is left of an entry, as job keys and test keys. It splits when it now holds for some of its jobs only. */
function remainsOf(section: Section, entry: Entry, jobs: readonly NamedResults[]): [string, string][] {
  const gone = goneAmong(entry.key.value, section, jobs);
  const key = gone.length > 0 ? keyWithout(entry.key.value, gone) : entry.key.value;
  const jobsByKey = new Map<string, string[]>();
  for (const run of jobs) {
    const passing = passingAmong(key, run).sort(byCodeUnit);
    if (passing.length === 0) continue;
    const narrowed = keyWithout(key, passing);
    jobsByKey.set(narrowed, [...(jobsByKey.get(narrowed) ?? []), run.job]);
  }
  const changed = [...jobsByKey.values()].flat();
  if (changed.length === 0) return key === '' ? [] : [[section.key.value, key]];
  const others = keyWithout(section.key.value, changed, namesOfJob);
  const isUniform = others === '' && jobsByKey.size === 1;
  const narrowed = [...jobsByKey].map(([tests, names]): [string, string] => [
    isUniform ? section.key.value : keyOfJobs(names, tests, jobs),
    tests,
  ]);
  return [[others, key] as [string, string], ...narrowed].filter((keys) => !keys.includes(''));
}

/** A target's name covers its environments, so those on which the tests pass are excluded. */
function keyOfJobs(names: readonly string[], testKey: string, jobs: readonly NamedResults[]): string {
  const passing = jobs.filter((run) => names.includes(targetOf(run.job)) && passingAmong(testKey, run).length > 0);
  return [...names.map(escapeName), ...passing.map(({ job }) => `!${escapeName(job)}`)].join(', ');
}

function removePassing(document: KnownFailuresDocument, jobs: readonly NamedResults[]): void {
  const moved: [string, Entry][] = [];
  for (const section of document.sections) {
    const list = parseNameList(section.key.value);
    const covered = jobs.filter(({ job }) => requiresFailure(list, job));
    const entries = section.value;
    for (const entry of entries ? [...entries.items] : []) {
      const remains = remainsOf(section, entry, covered);
      const stays = remains.find(
        ([job, key]) => job === section.key.value && (key === entry.key.value || !entries?.has(key)),
      );
      for (const [job, key] of remains.filter((each) => each !== stays)) {
        const copy = newEntry(key, document.reasonOf(entry));
        if (copy.value) copy.value.comment = entry.value?.comment;
        moved.push([job, copy]);
      }
      if (stays) entry.key.value = stays[1];
      else if (entries) document.remove(entries, entry);
    }
  }
  for (const [job, entry] of moved) document.add(job, entry);
}

/** A placeholder reason from the failure's message, without local paths, for a person to replace by the cause. */
function firstReason({ status, failure }: Verdict): string {
  if (failure?.actual === undefined) return oneLine(normalizeMessage(failure?.message ?? ''), 100) || status;
  return oneLine(`${failure.expression} is ${failure.actual}, not ${failure.expected}`, 100);
}

function listIn(document: KnownFailuresDocument, file: string): KnownFailures {
  return knownFailuresOf(parseKnownFailuresYaml(document.toString(), file));
}

function countChanges(before: KnownFailures, jobs: readonly NamedResults[]): Omit<KnownFailuresUpdate, 'file'> {
  const counts = { added: 0, removed: 0, pinned: 0, changed: 0 };
  for (const { job, results } of jobs) {
    for (const [test, verdict] of applyKnownFailures(before, job, results.verdicts)) {
      if (verdict.pinned !== undefined) counts.changed++;
      else if (verdict.known === undefined) counts.added += Number(canBeKnown(verdict));
      else if (verdict.status === 'passed') counts.removed++;
      else if (!pinFor(before.pins, job, test)) counts.pinned++;
    }
  }
  return counts;
}

/** A failure that `before` listed keeps its reason, even if its entry had to be split. */
function listFailures(
  document: KnownFailuresDocument,
  before: KnownFailures,
  jobs: readonly NamedResults[],
  file: string,
): void {
  for (const { job, results } of jobs) {
    const now = applyKnownFailures(listIn(document, file), job, results.verdicts);
    const earlier = [...applyKnownFailures({ ...before, pins: new Map() }, job, results.verdicts)];
    for (const [name, verdict] of earlier.sort(([left], [right]) => byCodeUnit(left, right))) {
      if (!canBeKnown(verdict) || now.get(name)?.known !== undefined) continue;
      const key = escapeName(name);
      document.add(keyOfJobs([job], key, jobs), newEntry(key, verdict.known ?? firstReason(verdict)));
    }
  }
}

function joinSections(list: string, pins: string): string {
  return pins === '' ? list : `${list.trimEnd()}\n\n${pins}`;
}

export function updateFile(file: string, results: readonly NamedResults[]): KnownFailuresUpdate {
  const jobs = results
    .filter(({ results: { meta, verdicts } }) => meta.error === undefined && verdicts.size > 0)
    .sort((left, right) => byCodeUnit(left.job, right.job));
  const exists = existsSync(file);
  const yaml = parseKnownFailuresYaml(exists ? readText(file) : '', file);
  const before = knownFailuresOf(yaml);
  const document = new KnownFailuresDocument(yaml);
  const untouched = joinSections(document.toString(), renderPins(before.pins));

  removePassing(document, jobs);
  listFailures(document, before, jobs, file);
  const pins = updatedPins({ ...listIn(document, file), pins: before.pins }, jobs);
  const text = joinSections(document.toString(), renderPins(pins));
  if (text !== untouched) writeAtomically(exists ? realpathSync(file) : file, text);
  return { file, ...countChanges(before, jobs) };
}
