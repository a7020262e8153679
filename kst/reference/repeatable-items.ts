/**
 * Finds the arrays of objects whose items give the same values whenever they are read. `ReadList` keeps only the
 * offsets of such an item, and reads it again when it is asked for. This changes no value.
 *
 * The test looks at the words of the format, and may refuse an array that would be safe.
 */
import { isMapping, textOf, typeNamesOf, type Mapping, type Member, type TypeSpec } from '../ksy/declarations.js';
import type { Model } from '../ksy/model.js';
import { ownMeta } from './definition.js';
import type { Struct } from './values.js';

/** `in-root`: the items look at fields outside themselves, which is safe only if their holder is the top of the tree. */
type Repeatable = 'anywhere' | 'in-root' | 'never';

const KEYS_WITHOUT_EXPRESSIONS = /^(-.*|id|doc|doc-ref)$/;
/** These are evaluated once for the whole array, or on an item that was just read. */
const KEYS_OF_ARRAY = /^(if|pos|io|valid|repeat.*)$/;

function wordsOf(keys: Mapping, isSkipped = (key: string): boolean => KEYS_WITHOUT_EXPRESSIONS.test(key)): string[] {
  const sources = Object.entries(keys).flatMap(([key, source]) => (isSkipped(key) ? [] : [source]));
  return JSON.stringify(sources).replace(/\\./g, ' ').match(/\w+/g) ?? [];
}

/** Every type that reading the member can reach. */
function typesBelow(model: Model, member: Member, found = new Set<TypeSpec>()): Set<TypeSpec> {
  const isRead = member.role === 'seq' || member.role === 'parse-instance';
  for (const [, name] of isRead ? typeNamesOf(member) : []) {
    const stored = model.storedType(member, name);
    const spec = stored.kind === 'user' ? model.typeAt(stored.path) : undefined;
    if (!spec || found.has(spec)) continue;
    found.add(spec);
    for (const inner of spec.members.values()) typesBelow(model, inner, found);
  }
  return found;
}

/** Whether reading one item evaluates an expression on the object that holds the array. */
function usesHolder({ keys }: Member): boolean {
  const hasArguments = [keys.type, keys.process].some((source) => isMapping(source) || textOf(source)?.includes('('));
  return hasArguments || 'parent' in keys || ('size' in keys && typeof keys.size !== 'number');
}

function repeatabilityOf(model: Model, member: Member): Repeatable {
  const types = [...typesBelow(model, member)];
  const members = types.flatMap((type) => [...type.members.values()]);
  const words = new Set([
    ...wordsOf(member.keys, (key) => KEYS_WITHOUT_EXPRESSIONS.test(key) || KEYS_OF_ARRAY.test(key)),
    ...members.flatMap(({ keys }) => wordsOf(keys)),
    ...types.flatMap((type) => wordsOf({ endian: ownMeta(model, type).endian })),
  ]);
  // The position of a stream changes with time, and an instance without `pos` reads from there.
  const movesStream = members.some(({ role, keys }) => role === 'parse-instance' && (!('pos' in keys) || 'io' in keys));
  if (types.length === 0 || words.has('_io') || movesStream) return 'never';
  if (!usesHolder(member) && !words.has('_parent') && !words.has('_root')) return 'anywhere';

  // The array itself and the fields after it are not complete yet when an item is first read.
  const siblings = [...member.owner.members.values()];
  const unfinished = siblings.slice(siblings.indexOf(member)).filter(({ role }) => role === 'seq');
  const isSafe = member.role === 'seq' && !unfinished.some(({ name }) => words.has(name));
  return isSafe ? 'in-root' : 'never';
}

/** The format is examined on first use, since few arrays are long enough to need it. */
export function repeatabilityTest(model: Model, member: Member): (holder: Struct) => boolean {
  let repeatable: Repeatable | undefined;
  return (holder) => {
    repeatable ??= repeatabilityOf(model, member);
    const isRoot = holder.root === holder && holder.parent === null && holder.type.params.length === 0;
    return repeatable === 'anywhere' || (repeatable === 'in-root' && isRoot);
  };
}
