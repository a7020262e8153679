/** Proposes smaller examples, each of which the reference interpreter can read. Whether one still fails is not known here. */
import { EnumValue } from '../../reference/values.js';
import { membersOf } from '../constructs.js';
import { repaired } from '../inputs/repair.js';
import type { Trial } from '../inputs/trial.js';
import { pruned } from './copies.js';
import { open, sizeOf, type Example } from './example.js';
import { fewerMembers } from './fewer-members.js';
import { lessData } from './less-data.js';
import { simplerKeys } from './simpler-keys.js';
import type { Current, Step } from './step.js';

const MAX_REPAIR_WORK = 20_000;

/** What makes a reading unusual. A smaller example must not gain any of it, or it might fail for another cause. */
function odditiesOf({ error, decisions, slots }: Trial): string[] {
  const hasUnlisted = slots.some(({ value }) => value instanceof EnumValue && value.name === undefined);
  return [...decisions, ...(error ? [error.kind] : []), ...(hasUnlisted ? ['unlisted enum value'] : [])];
}

/** Finds data for the step's formats. A failure to build needs none. */
function withData(step: Step, current: Current, needsData: boolean): Example | undefined {
  const { documents, params = current.params } = step;
  const tools = open({ documents, params });
  if (!tools) return undefined;
  const allowed = new Set(odditiesOf(current.trial));
  const fits = (trial: Trial): boolean => odditiesOf(trial).every((each) => allowed.has(each));
  const first = tools.reader.read(needsData ? (step.data?.() ?? current.data) : new Uint8Array());
  const tries = [
    () => first,
    () => tools.reader.read(current.data),
    () => repaired(first, tools, tools.reader.work + MAX_REPAIR_WORK),
  ];
  for (const attempt of needsData ? tries : tries.toReversed()) {
    const trial = attempt();
    if (fits(trial) || (!needsData && trial === first && trial.error?.isParseError))
      return { documents, params, data: trial.bytes };
  }
  return undefined;
}

/** Smallest formats first. It is lazy, since finding the data takes the most time. */
export function* smallerExamples(example: Example, needsData: boolean): Generator<Example> {
  const tools = open(example);
  if (!tools) return;
  const current: Current = {
    ...example,
    ...tools,
    members: membersOf(tools.model),
    trial: tools.reader.read(example.data),
  };
  const size = sizeOf(example.documents, example.data);
  const steps = [...fewerMembers(current), ...simplerKeys(current), ...(needsData ? lessData(current) : [])].map(
    (step) => {
      const documents = pruned(step.documents);
      return { ...step, documents, size: sizeOf(documents) };
    },
  );
  const sameFormats = sizeOf(example.documents);
  for (const step of steps.sort((left, right) => left.size - right.size)) {
    if (step.size > sameFormats || (step.size === sameFormats && !step.data)) continue;
    const smaller = withData(step, current, needsData);
    if (smaller && sizeOf(smaller.documents, smaller.data) < size) yield smaller;
  }
}
