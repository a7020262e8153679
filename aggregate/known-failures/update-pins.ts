/** Brings the pins in line with a run, and writes them as the last section of `known-failures.yaml`. */
import { Document, isMap, Pair, Scalar, visit, YAMLMap } from 'yaml';
import { byCodeUnit } from '../../support/names.js';
import type { NamedResults } from '../results/job-names.js';
import { listCovers } from '../results/name-list.js';
import { showInvisible } from '../results/printable.js';
import { ranEveryTest } from '../results/result.js';
import { PINS_KEY } from './file.js';
import { canBeKnown, entriesFor, type KnownFailures, pinFor, type Pins } from './list.js';
import { matchesPin, pinOf } from './pin.js';

/** A pin that still matches is kept as it is, since a person may have taken keys out of it. */
export function updatedPins(known: KnownFailures, jobs: readonly NamedResults[]): Pins {
  const pins: Pins = new Map([...known.pins].map(([test, byJob]) => [test, new Map(byJob)]));
  for (const { job, results } of jobs) {
    if (ranEveryTest(results.meta))
      for (const [test, byJob] of pins) if (!results.verdicts.has(test)) byJob.delete(job);
    for (const [test, verdict] of results.verdicts) {
      const pin = pinFor(pins, job, test);
      if (!canBeKnown(verdict) || (pin && matchesPin(pin, verdict))) continue;
      pins.set(test, (pins.get(test) ?? new Map()).set(job, pinOf(verdict)));
    }
  }
  for (const [test, byJob] of pins) {
    for (const job of byJob.keys()) {
      if (!entriesFor(known, job).some(({ tests }) => listCovers(tests, test))) byJob.delete(job);
    }
    if (byJob.size === 0) pins.delete(test);
  }
  return pins;
}

function sorted<Value>(map: ReadonlyMap<string, Value>): [string, Value][] {
  return [...map].sort(([left], [right]) => byCodeUnit(left, right));
}

/** Jobs that fail alike share a line. The text is empty if there is no pin. */
export function renderPins(pins: Pins): string {
  if (pins.size === 0) return '';
  const document = new Document();
  const tests = new YAMLMap();
  for (const [test, byJob] of sorted(pins)) {
    const jobsByPin = new Map<string, string[]>();
    for (const [job, pin] of sorted(byJob)) {
      const text = JSON.stringify(pin);
      jobsByPin.set(text, [...(jobsByPin.get(text) ?? []), job]);
    }
    const lines = new Map([...jobsByPin].map(([text, names]) => [names.join(', '), JSON.parse(text) as unknown]));
    const node = document.createNode(lines);
    if (isMap(node)) for (const { value } of node.items) if (isMap(value)) value.flow = true;
    tests.items.push(new Pair(new Scalar(test), node));
  }
  document.contents = document.createNode(new Map([[PINS_KEY, tests]]));
  visit(document, {
    Scalar(_, node) {
      if (showInvisible(String(node.value)) !== node.value) node.type = 'QUOTE_DOUBLE';
    },
  });
  // The library writes most invisible characters as they are. In double quotes, YAML reads their escapes.
  return showInvisible(document.toString({ lineWidth: 0, singleQuote: true }));
}
