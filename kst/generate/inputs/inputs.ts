/** Generates data for a user's own format. Start at `generateInputs`. */
import { digest } from '../../../support/digest.js';
import type { Member } from '../../ksy/declarations.js';
import type { Model } from '../../ksy/model.js';
import type { Constant } from '../../plan.js';
import type { Interpreter } from '../../reference/interpreter.js';
import { typesReadBy } from '../constructs.js';
import { Random } from '../random.js';
import { nameOfMember } from '../../reference/walk/outline.js';
import { partsOfMember } from '../reach.js';
import { Editor } from './edits.js';
import { faultyInputs } from './faulty-inputs.js';
import { Hints } from './hints.js';
import type { Tools } from './repair.js';
import { Reader, type Trial } from './trial.js';
import { findValidInputs } from './valid-inputs.js';

export interface InputRequest {
  interpreter: Interpreter;
  id: string;
  params: readonly Constant[];
  samples: readonly Uint8Array[];
  seed: number;
  /** The most files that are cut off, and the most that are altered. */
  count: number;
}

export interface Input {
  kind: 'valid' | 'cut' | 'altered';
  /** Safe in a file name: `chunk.len-all-ones`. */
  label: string;
  bytes: Uint8Array;
}

export interface GeneratedInputs {
  inputs: Input[];
  /** How each sample was read. */
  samples: Trial[];
  /** Every field, false `if` and switch case, with the member that it belongs to. */
  parts: { key: string; member: Member; reachedBy: 'sample' | 'generated' | undefined }[];
}

export function toolsFor(interpreter: Interpreter, id: string, params: readonly Constant[]): Tools {
  const hints = new Hints(interpreter.model);
  return { reader: new Reader(interpreter, id, params), hints, editor: new Editor(interpreter.model, hints) };
}

/** The members of the types that the format can come to read, in its imports too. */
function readableMembers(model: Model, id: string): Member[] {
  const root = model.rootOf(id);
  const types = new Set(root ? [root] : []);
  for (const type of types) {
    for (const member of type.members.values()) {
      for (const inner of member.role === 'param' ? [] : typesReadBy(member, model)) types.add(inner);
    }
  }
  return [...types].flatMap((type) => [...type.members.values()]);
}

function labelOf(text: string): string {
  return text
    .replace(/^\w+(::|\.)/, '')
    .replace(/[^\w.]+/g, '-')
    .replace(/-$/, '')
    .slice(0, 80);
}

/** The same request gives the same inputs on every machine. */
export function generateInputs({ interpreter, id, params, seed, count, ...request }: InputRequest): GeneratedInputs {
  const tools = toolsFor(interpreter, id, params);
  const random = new Random(`${seed} inputs`);
  const samples = request.samples.map((bytes) => tools.reader.read(bytes));
  tools.reader.work = 0;
  const sound = samples.filter(({ error }) => !error);
  const bySamples = new Set(sound.flatMap(({ reach }) => [...reach.parts]));
  const reached = new Set(bySamples);
  const all = readableMembers(interpreter.model, id).flatMap((member) =>
    partsOfMember(member).map((key) => ({ key, member })),
  );
  const valid = findValidInputs(
    samples,
    reached,
    all.map(({ key }) => key),
    tools,
    random,
  );

  const inputs = valid.map(({ trial, part }): Input => ({ kind: 'valid', label: labelOf(part), bytes: trial.bytes }));
  const seen = new Set([...request.samples, ...inputs.map(({ bytes }) => bytes)].map((bytes) => digest(bytes)));
  const faulty = faultyInputs([...sound, ...valid.map(({ trial }) => trial)], tools.editor, random);
  for (const kind of ['cut', 'altered'] as const) {
    const limit = inputs.length + count;
    for (const each of faulty[kind]) {
      if (inputs.length === limit) break;
      const bytes = each.bytes();
      if (!seen.has(digest(bytes)))
        inputs.push({ kind, label: labelOf(`${nameOfMember(each.member)} ${each.change}`), bytes });
      seen.add(digest(bytes));
    }
  }
  const reachedBy = (key: string): 'sample' | 'generated' | undefined =>
    bySamples.has(key) ? 'sample' : reached.has(key) ? 'generated' : undefined;
  return { inputs, samples, parts: all.map((part) => ({ ...part, reachedBy: reachedBy(part.key) })) };
}
