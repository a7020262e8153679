/**
 * Generates a random, valid format with data and expected values. Start at `generateFormat`, then read `draft.ts`.
 * A sample is kept only if the reference interpreter reads it without any decision of its own, so no test depends on
 * what the user guide leaves undefined.
 */
import type { Mapping, Member } from '../../ksy/declarations.js';
import type { Model } from '../../ksy/model.js';
import { Interpreter } from '../../reference/interpreter.js';
import type { Constant } from '../../plan.js';
import { checkExpression } from '../../expression/checker.js';
import { evaluate } from '../../expression/evaluator.js';
import { parseExpression } from '../../expression/parser.js';
import { CONSTRUCTS, constructsOf, membersOf, type Construct } from '../constructs.js';
import { formatsOf, toHex, type Documents } from '../documents.js';
import { expectationKeys, expectationsOf } from '../expectations.js';
import { Random } from '../random.js';
import { addsTo, Reach } from '../reach.js';
import { Choices } from './choices.js';
import { drawKind, literalOf, valueCountOf } from './controls.js';
import { newFile, type FormatDraft, type TypeDraft } from './draft.js';
import { addControlParam, drawMeta, writeObject } from './objects.js';
import { bytesOf, DoesNotFit } from './pieces.js';
import { canBeWrittenBack } from './round-trips.js';
import { fillType } from './types.js';

/** What can be turned off: each construct, and `errors`, the samples that are cut off or break a `valid`. */
export const FEATURES = [...CONSTRUCTS, 'errors'] as const;
export type Feature = (typeof FEATURES)[number];

export interface GeneratedFormat {
  id: string;
  documents: Documents;
  /** The content of its `.kst`. */
  kst: { id: string; cases: Mapping[] };
  model: Model;
  /** The members that its samples read. */
  reached: Set<Member>;
}

/** How likely a format is to get a feature. Many constructs need user types, and most risky names fail somewhere. */
const PERCENT: Partial<Record<Feature, number>> = { types: 85, substreams: 55, names: 12, unnamed: 15, errors: 25 };
const DEFAULT_PERCENT = 40;

/** Drawing ends after this many samples in a row that reach nothing new. */
const MAX_IDLE_DRAWS = 8;
const MAX_SAMPLES = 4;
const MAX_ASSERTIONS = 60;
const MAX_FORMAT_DRAWS = 200;
const LIMITS = { count: 2000 };

function drawFormat(id: string, random: Random, constructs: ReadonlySet<Construct>): TypeDraft {
  const format: FormatDraft = { choices: new Choices(random, constructs), roots: [], fill: fillType };
  const root = newFile(format, id, 0);
  drawMeta(root);
  if (format.choices.tries('params', 20)) addControlParam(root, drawKind(root, ['bool', 'text', 'bytes']));
  fillType(root, true);
  return root;
}

interface Sample {
  keys: Mapping;
  reach: Reach;
  error: string | undefined;
}

class Sampler {
  constructor(
    private readonly root: TypeDraft,
    private readonly interpreter: Interpreter,
  ) {}

  /** Valid samples, each of which reaches something that those before it do not. */
  drawValid(): Sample[] {
    const known = new Set<string>();
    const samples: Sample[] = [];
    for (let idle = 0; idle < MAX_IDLE_DRAWS; idle++) {
      const sample = this.draw('valid');
      if (!sample || !addsTo(known, sample.reach.parts)) continue;
      samples.push(sample);
      idle = 0;
    }
    return samples;
  }

  /** Undefined when the values that were drawn do not make a sample of this kind. */
  draw(kind: 'valid' | 'invalid' | 'cut'): Sample | undefined {
    const { random, params } = this.root;
    const args = params.map(({ control = { kind: 'int' } }) => ({
      control,
      value: random.below(valueCountOf(control)),
    }));
    const literals = args.map(({ control, value }) => literalOf(control, value, this.root));
    try {
      const context = { random, wish: { invalidValue: kind === 'invalid' } };
      const bytes = bytesOf(
        writeObject(
          this.root,
          args.map(({ value }) => value),
          context,
        ).pieces,
      );
      const sample = this.read(kind === 'cut' ? bytes.subarray(0, random.below(bytes.length || 1)) : bytes, literals);
      const wanted = { valid: /^$/, invalid: /^Validation/, cut: /^EndOfStream/ }[kind];
      return wanted.test(sample?.error ?? '') ? sample : undefined;
    } catch (error) {
      if (error instanceof DoesNotFit) return undefined;
      throw error;
    }
  }

  private read(bytes: Uint8Array, literals: string[]): Sample | undefined {
    const { model } = this.interpreter;
    const params = literals.map((literal): Constant => {
      const node = checkExpression(parseExpression(literal), { model, type: this.root });
      return { kind: 'constant', type: node.type, value: evaluate(node) };
    });
    const reach = new Reach();
    const reading = this.interpreter.read(this.root.file.id, bytes, { params, observer: reach, limits: LIMITS });
    const expectations = expectationsOf(reading, model, MAX_ASSERTIONS);
    // After an instance has failed, the state of its stream is not defined.
    if (reading.decisions.size > 0 || !expectations.isComplete || expectations.error !== reading.error)
      return undefined;
    const keys = {
      data: { hex: toHex(bytes) },
      ...(literals.length > 0 && { params: literals }),
      ...(!reading.error && !canBeWrittenBack(reach.members, model) && { roundtrip: false }),
      ...expectationKeys(expectations),
    };
    return { keys, reach, error: reading.error?.kind };
  }
}

/** The fewest of the samples that reach as much as all of them, up to `MAX_SAMPLES`. */
function bestOf(samples: Sample[]): Sample[] {
  const known = new Set<string>();
  const gain = ({ reach }: Sample): number => [...reach.parts].filter((part) => !known.has(part)).length;
  const best: Sample[] = [];
  while (best.length < MAX_SAMPLES && samples.length > 0) {
    const next = samples.reduce((first, other) => (gain(other) > gain(first) ? other : first));
    if (!addsTo(known, next.reach.parts)) break;
    best.push(next);
  }
  return best;
}

function withSamples(root: TypeDraft, hasErrors: boolean, without: ReadonlySet<Feature>): GeneratedFormat | undefined {
  const { id } = root.file;
  const documents = new Map(root.format.roots.map((each) => [each.file.id, each.toDocument()]));
  const interpreter = new Interpreter(formatsOf(documents));
  const { model } = interpreter;
  const sampler = new Sampler(root, interpreter);
  const valid = bestOf(sampler.drawValid());
  const reached = new Set(valid.flatMap(({ reach }) => [...reach.members]));
  const members = membersOf(model);
  if (valid.length === 0 || members.some((member) => member.role !== 'param' && !reached.has(member))) return undefined;
  // One construct can bring another along, as an instance brings a byte array.
  if (members.some((member) => constructsOf(member, model).some((construct) => without.has(construct))))
    return undefined;
  const faulty = (hasErrors ? (['invalid', 'cut'] as const) : []).flatMap((name) => {
    const sample = sampler.draw(name);
    return sample ? { name, ...sample.keys } : [];
  });
  const cases = [...valid.map(({ keys }, at) => ({ name: `sample${at + 1}`, ...keys })), ...faulty];
  return { id, documents, kst: { id, cases }, model, reached };
}

/** The same seed and number give the same format, however many others are generated. */
export function generateFormat(
  seed: number,
  number: number,
  without: ReadonlySet<Feature> = new Set(),
): GeneratedFormat {
  const random = new Random(`${seed} format ${number}`);
  const drawn = FEATURES.filter(
    (feature) => random.chance(PERCENT[feature] ?? DEFAULT_PERCENT) && !without.has(feature),
  );
  const constructs = new Set(drawn.filter((feature) => feature !== 'errors'));
  for (let draws = 0; draws < MAX_FORMAT_DRAWS; draws++) {
    const root = drawFormat(`gen${String(number).padStart(4, '0')}`, random, constructs);
    const format = withSamples(root, drawn.includes('errors'), without);
    if (format) return format;
    // Some sets of constructs never fit together, so each further draw gets fewer.
    if (draws % 4 === 3) constructs.delete(random.pick([...constructs]));
  }
  throw new Error(`no format was found for the seed ${seed} and the number ${number}`);
}
