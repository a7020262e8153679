/** Steps that remove members, or whole levels, from an example. */
import { printExpression } from '../../expression/printer.js';
import { parseExpression } from '../../expression/parser.js';
import { isMapping, textOf, type Member, type TypeSpec } from '../../ksy/declarations.js';
import { inheritedMeta, ownMeta } from '../../reference/definition.js';
import { spell, toConstant } from '../../reference/spelling.js';
import { Struct, type Value } from '../../reference/values.js';
import { typesReadBy } from '../constructs.js';
import { expressionsOf, expressionsOfSwitch, wordsOf } from '../expression-keys.js';
import { Copy, sectionOf, type Keys } from './copies.js';
import { EXAMPLE_ID } from './example.js';
import { mapSources, outsideStrings, renamed } from './renaming.js';
import { dataWithout, itemsOf, type Current, type Step } from './step.js';

function without(current: Current, members: Member[]): Step[] {
  if (members.length === 0) return [];
  return [
    {
      documents: new Copy(current.documents).remove(members).documents,
      data: () => dataWithout(current, new Set(members)),
    },
  ];
}

/** The members, with those that hold them and those that their expressions name. */
function needsOf({ members, model, trial }: Current, start: Member[]): Set<Member> {
  const needed = new Set(start);
  for (const member of needed) {
    const holders = members.filter(
      (other) => other.role !== 'param' && typesReadBy(other, model).includes(member.owner),
    );
    const holder = holders.find((other) => trial.reach.members.has(other)) ?? holders[0];
    const sources = [...expressionsOf(member.keys), ...expressionsOfSwitch(ownMeta(model, member.owner).endian)];
    const names = new Set(sources.flatMap(wordsOf));
    // An instance may read bytes that a field of `seq` steps over.
    const span =
      member.role === 'parse-instance' ? trial.slots.find((slot) => slot.member === member)?.span : undefined;
    const covering = span
      ? trial.slots.filter(
          (slot) =>
            slot.span && slot.span.start <= span.start && span.end <= slot.span.end && slot.member.role === 'seq',
        )
      : [];
    for (const other of [
      ...(holder ? [holder] : []),
      ...members.filter(({ name }) => names.has(name)),
      ...covering.map((slot) => slot.member),
    ])
      needed.add(other);
  }
  return needed;
}

/** For each member: the example with only that member and what it needs, with and without what is inside it. */
function slices(current: Current): Step[] {
  const { members, model } = current;
  return members.flatMap((member) => {
    const inside = new Set([member]);
    for (const each of inside)
      for (const type of typesReadBy(each, model)) for (const inner of type.members.values()) inside.add(inner);
    return [[member], ...(inside.size > 1 ? [[...inside]] : [])].flatMap((start) => {
      const needed = needsOf(current, start);
      return without(
        current,
        members.filter((other) => other.role !== 'param' && !needed.has(other)),
      );
    });
  });
}

/** Removes each member alone, then with those that use it, and also the first or second half of a type. */
function removals(current: Current): Step[] {
  const members = current.members.filter(({ role }) => role !== 'param');
  const withUsers = (start: Member[]): Member[] => {
    const all = new Set(start);
    for (const { name } of all)
      for (const other of members) if (expressionsOf(other.keys).flatMap(wordsOf).includes(name)) all.add(other);
    return [...all];
  };
  const halves = [...new Set(members.map(({ owner }) => owner))].flatMap((type) => {
    const own = members.filter(({ owner }) => owner === type);
    return own.length < 4 ? [] : [own.slice(0, own.length >> 1), own.slice(own.length >> 1)];
  });
  const unreached = members.filter((member) => !current.trial.reach.members.has(member));
  return [...members.map((member) => [member]), ...halves, unreached].flatMap((group) =>
    without(current, withUsers(group)),
  );
}

function objectsOf({ trial }: Current, type: TypeSpec): Struct[] {
  return trial.slots.flatMap(({ value }) => (value instanceof Struct && value.type.spec === type ? value : []));
}

function withoutArgument(call: unknown, type: TypeSpec, index: number): unknown {
  const [, name = '', list] = /^([^(]*)\(([^]*)\)\s*$/.exec(textOf(call) ?? '') ?? [];
  if (list === undefined || name.trim().split('::').at(-1) !== type.path.at(-1)) return call;
  const node = parseExpression(`[${list}]`);
  const args = (node.kind === 'list' ? node.items : []).filter((_, at) => at !== index).map(printExpression);
  return args.length > 0 ? `${name}(${args.join(', ')})` : name;
}

/** Removes a field or a parameter, and writes a value that it had wherever an expression names it. */
function asLiteral(current: Current, member: Member, value: Value): Step {
  const { name, owner, role } = member;
  const copy = new Copy(current.documents).remove([member]);
  const index = [...owner.members.values()].indexOf(member);
  const path = new RegExp(`(?<![\\w:.])(\\w+(\\[\\w+\\])?\\.)*${name}\\b(?!::)`, 'g');
  const change = (source: string, key: string): string => {
    if (key === 'type' && role === 'param') source = String(withoutArgument(source, owner, index));
    const start =
      key === 'type' ? source.indexOf('(') : ['id', 'enum', 'imports'].includes(key) || /^-?\d+$/.test(key) ? -1 : 0;
    if (start < 0 || !toConstant(value)) return source;
    return (
      source.slice(0, start) + outsideStrings(source.slice(start), (code) => code.replace(path, () => spell(value)))
    );
  };
  const documents = new Map([...copy.documents].map(([id, document]) => [id, mapSources(document, change) as Keys]));
  const isOwnParam = role === 'param' && owner.path.join() === EXAMPLE_ID;
  return {
    documents,
    params: isOwnParam ? current.params.toSpliced(index, 1) : undefined,
    data: () => dataWithout(current, new Set([member])),
  };
}

function literals(current: Current): Step[] {
  const named = new Set(
    current.members
      .flatMap(({ keys, owner }) => [
        ...expressionsOf(keys),
        ...expressionsOfSwitch(ownMeta(current.model, owner).endian),
      ])
      .flatMap(wordsOf),
  );
  return current.members.flatMap((member) => {
    if (member.role !== 'param' && (member.repeated || !named.has(member.name))) return [];
    const objects = member.owner.path.join() === EXAMPLE_ID ? [current.trial.root] : objectsOf(current, member.owner);
    const values =
      member.role === 'param'
        ? objects.map((object) => object.get(member.name))
        : itemsOf(current, member).map(({ value }) => value);
    // With no value to put in, a parameter can still go if nothing names it.
    return [...new Set([values[0] ?? null, values.at(-1) ?? null])].map((value) => asLiteral(current, member, value));
  });
}

/** Makes an inner type the top-level one, with the bytes of one of its objects as the data. */
function innerTypes(current: Current): Step[] {
  const { model, members } = current;
  const types = [...new Set(members.map(({ owner }) => owner))].filter(({ path }) => path.join() !== EXAMPLE_ID);
  return types.flatMap((type) => {
    const copy = new Copy(current.documents);
    const [id = ''] = type.path;
    const keys = copy.type(type);
    const around = (section: string, from: TypeSpec | undefined): Keys =>
      from ? { ...around(section, from.outer), ...sectionOf(copy.type(from), section) } : {};
    const defaults = ['endian', 'bit-endian', 'encoding']
      .map((key) => [key, inheritedMeta(model, type, key)])
      .filter(([, value]) => value !== undefined);
    const meta = { ...around('meta', type), ...Object.fromEntries(defaults), id };
    const types = Object.entries(around('types', type)).filter(([, inner]) => inner !== keys && isMapping(inner));
    copy.documents.set(id, { ...keys, meta, types: Object.fromEntries(types), enums: around('enums', type) });
    if (id !== EXAMPLE_ID) copy.documents.delete(EXAMPLE_ID);
    const documents = renamed(copy.documents, new Map([[id, EXAMPLE_ID]]));
    const objects = objectsOf(current, type);
    const chosen = [...new Set([...objects.slice(0, 2), ...objects.slice(-1)])];
    return chosen.map((object): Step => {
      const params = object.type.params.flatMap(({ member }) => {
        const value = toConstant(object.get(member.name));
        return value ? { kind: 'constant' as const, type: model.typedField(member).type, value } : [];
      });
      return { documents, params, data: () => object.io.allBytes().subarray(object.start) };
    });
  });
}

/** Puts the fields of a type in the place of the member that reads it. A single field takes over the member's keys. */
function unwrapped({ members, model, documents }: Current): Step[] {
  return members.flatMap((member) => {
    const [type] = member.role === 'param' || isMapping(member.keys.type) ? [] : typesReadBy(member, model);
    if (!type || type === member.owner) return [];
    const copy = new Copy(documents);
    const [owner, keys, inner] = [copy.type(member.owner), copy.keys(member), copy.type(type)];
    const fields = (Array.isArray(inner.seq) ? structuredClone(inner.seq) : []) as Keys[];
    if (fields.length === 1) {
      delete keys.type;
      Object.assign(keys, fields[0], { id: keys.id });
    } else if (Array.isArray(owner.seq)) owner.seq = owner.seq.flatMap((item: Keys) => (item === keys ? fields : item));
    for (const section of ['instances', 'types', 'enums'])
      owner[section] = { ...sectionOf(inner, section), ...sectionOf(owner, section) };
    return { documents: new Copy(copy.documents).documents };
  });
}

export function fewerMembers(current: Current): Step[] {
  return [slices, removals, literals, innerTypes, unwrapped].flatMap((steps) => steps(current));
}
