/**
 * Which values of a format a walk visits, and in which order. The reference interpreter, the walker of each language
 * and a snapshot all follow one `Outline`, so their values can be compared as streams.
 */
import type { FieldExpr } from '../../expression/nodes.js';
import { nameOfType } from '../../expression/types.js';
import type { Member, TypeSpec } from '../../ksy/declarations.js';
import { BrokenFormat, type Model } from '../../ksy/model.js';
import type { KsType, TypePath } from '../../plan.js';

export type Shape =
  | { kind: 'int' | 'float' | 'bool' | 'string' | 'bytes' | 'enum'; type: KsType }
  /** `index` is that of its type in `Outline.types`. */
  | { kind: 'object'; type: KsType; index: number }
  | { kind: 'array'; type: KsType; item: Shape }
  /** A switch whose cases have no one type. `cases` has each of their types once. */
  | { kind: 'switch'; type: KsType; cases: Shape[] };

export interface WalkedMember {
  member: Member;
  /** Reads the member from an object of its type, which stands as the expression's root. */
  source: FieldExpr;
  shape: Shape;
  /** An instance that can lead back to its own type, and so on for ever. The walk is told whether to follow it. */
  isRecursive: boolean;
}

export interface WalkedType {
  path: TypePath;
  /** The `seq`, then the instances, each in the order written. */
  members: WalkedMember[];
}

export interface Outline {
  model: Model;
  /** The format's top-level type is first. */
  types: WalkedType[];
  /** The members that no walk visits. */
  leftOut: { member: Member; cause: string }[];
}

/** `png::chunk.len` */
export function nameOfMember({ owner, name }: Member): string {
  return `${owner.path.join('::')}.${name}`;
}

/** The shape and all that are inside it, without entering objects. */
export function shapesWithin(shape: Shape): Shape[] {
  const inner = shape.kind === 'array' ? [shape.item] : shape.kind === 'switch' ? shape.cases : [];
  return [shape, ...inner.flatMap(shapesWithin)];
}

function innermost(type: KsType): KsType {
  return type.kind === 'array' ? innermost(type.element) : type;
}

/** Why a walk cannot visit the member, if it cannot. */
function causeToLeaveOut(member: Member, model: Model): string | undefined {
  if (member.name.startsWith('_')) return 'it has no `id`';
  try {
    const { type, field } = model.typedField(member);
    const types = field.switched?.cases ?? [innermost(type)];
    if (member.role !== 'value-instance') {
      return types.some((each) => each.kind === 'user' && !model.typeAt(each.path)) ? 'its type is opaque' : undefined;
    }
    const isPlain = !['user', 'struct', 'stream', 'any'].includes(innermost(type).kind);
    return isPlain ? undefined : 'it only refers to an object, a stream or a switch that is read elsewhere';
  } catch (error) {
    if (error instanceof BrokenFormat) return `kstest cannot work out its type: ${error.message}`;
    throw error;
  }
}

function markRecursion(types: WalkedType[]): void {
  const typesIn = ({ shape }: WalkedMember): number[] =>
    shapesWithin(shape).flatMap((each) => (each.kind === 'object' ? [each.index] : []));
  types.forEach(({ members }, own) => {
    for (const walked of members.filter(({ member }) => member.role === 'parse-instance')) {
      const reached = new Set(typesIn(walked));
      for (const index of reached) types[index]?.members.flatMap(typesIn).forEach((each) => reached.add(each));
      walked.isRecursive = reached.has(own);
    }
  });
}

export function outlineOf(model: Model, format: string): Outline {
  const specs: (TypeSpec | undefined)[] = [model.rootOf(format)];
  const shapeOf = (type: KsType, cases: KsType[] = []): Shape => {
    switch (type.kind) {
      case 'array':
        return { kind: 'array', type, item: shapeOf(type.element, cases) };
      case 'user': {
        const spec = model.typeAt(type.path);
        if (!specs.includes(spec)) specs.push(spec);
        return { kind: 'object', type, index: specs.indexOf(spec) };
      }
      case 'struct':
      case 'stream':
      case 'any': {
        const distinct = new Map(cases.map((each) => [`${each.kind} ${nameOfType(each)}`, each]));
        return { kind: 'switch', type, cases: [...distinct.values()].map((each) => shapeOf(each)) };
      }
      default:
        return { kind: type.kind, type };
    }
  };

  const outline: Outline = { model, types: [], leftOut: [] };
  // The list grows as its types are found to contain others.
  for (const spec of specs) {
    const path = spec?.path ?? [format];
    const members = [...(spec?.members.values() ?? [])].flatMap((member): WalkedMember[] => {
      if (member.role === 'param') return [];
      const cause = causeToLeaveOut(member, model);
      if (cause !== undefined) {
        outline.leftOut.push({ member, cause });
        return [];
      }
      const { type, field } = model.typedField(member);
      const source: FieldExpr = { kind: 'field', type, field, object: { kind: 'root', type: { kind: 'user', path } } };
      return [{ member, source, shape: shapeOf(type, field.switched?.cases), isRecursive: false }];
    });
    outline.types.push({ path, members });
  }
  markRecursion(outline.types);
  return outline;
}

export function rootShape({ types }: Outline): Shape {
  return { kind: 'object', type: { kind: 'user', path: types[0]?.path ?? [] }, index: 0 };
}

/** The ids of the formats that declare the outline's types and enums, its own first. */
export function formatsIn({ types }: Outline): string[] {
  const shapes = types.flatMap(({ members }) => members.flatMap(({ shape }) => shapesWithin(shape)));
  const paths = [...types, ...shapes.map(({ type }) => type)].flatMap((each) => ('path' in each ? [each.path] : []));
  return [...new Set(paths.flatMap((path) => path.slice(0, 1)))];
}
