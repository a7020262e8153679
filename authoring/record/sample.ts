/** Parses one sample file, and says what a test could assert of it. `record` writes that down; `diff` tries it. */
import { resolve } from 'node:path';
import { suitePath } from '../../kst/suite/discovery.js';
import type { Test } from '../../kst/plan.js';
import type { SeenError } from '../../runners/observe/observation.js';
import { observe } from '../../runners/observe/observe.js';
import { InputError } from '../../support/errors.js';
import { halves } from '../../support/halves.js';
import { type Finding, findingsOf, isGap } from './assertions.js';
import { type KstContent, renderKst } from './kst-text.js';
import type { Context } from './context.js';
import { requireFile } from './subject.js';

/** Stands for a `.kst` in messages. */
const NO_FILE = 'sample.kst';

export interface Sample {
  /** As it was named. */
  file: string;
  /** Set when parsing failed. There are no findings then. */
  error?: SeenError;
  /** Each assertion is one that `kstest check` accepts. */
  findings: Finding[];
}

/** The `id`, `data` and `params` of a `.kst` at that path for that sample. */
export function headOf({ subject, params }: Context, kst: string, data: string): KstContent {
  return { id: subject.format.id, data: suitePath(subject.dataFolderOf(kst), resolve(data)), params };
}

/** A test of the sample, with no file of its own. */
export function planSample(context: Context, file: string, body: Pick<KstContent, 'findings' | 'exception'>): Test {
  const { subject } = context;
  const [draft] = subject.draftsOf(renderKst({ ...headOf(context, NO_FILE, file), ...body }), NO_FILE);
  if (!draft) throw new Error('a .kst without cases is one test');
  return subject.plan(draft, NO_FILE);
}

/** Python can hold what no test can expect, such as an integer of 70 bits. */
function checked(context: Context, file: string, findings: Finding[]): Finding[] {
  try {
    planSample(context, file, { findings });
    return findings;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [only] = findings;
    if (findings.length === 1 && only && !isGap(only))
      return [{ path: only.actual, kind: 'unsupported', text: error.detail }];
    if (findings.length <= 1) throw error;
    return halves(findings).flatMap((part) => checked(context, file, part));
  }
}

function planParsing(context: Context, file: string): Test {
  try {
    return planSample(context, file, {});
  } catch (error) {
    if (!(error instanceof InputError) || error.place?.file !== NO_FILE) throw error;
    throw new InputError(`${error.detail.replace('`params`', '--param')} Give each one as --param EXPRESSION.`);
  }
}

export async function takeSample(context: Context, file: string): Promise<Sample> {
  requireFile(file);
  const { subject, bench, python, sampling } = context;
  const { root } = await observe(bench, python, { test: planParsing(context, file), model: subject.model, sampling });
  if (root.kind === 'error') return { file, error: root, findings: [] };
  return { file, findings: checked(context, file, findingsOf(subject.model, subject.format.id, root)) };
}
