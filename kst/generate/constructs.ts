/** Names the constructs of the language that a member of a format uses. Generators draw from the same names. */
import { isMapping, textOf, typeNamesOf, typesWithin, type Member, type TypeSpec } from '../ksy/declarations.js';
import type { Model } from '../ksy/model.js';
import { findEnum, findType } from '../ksy/names.js';
import { inheritedMeta } from '../reference/definition.js';
import { expressionsOf } from './expression-keys.js';
import { RISKY_NAMES } from './risky-names.js';

export const CONSTRUCTS = [
  'integers',
  'signed',
  'int64',
  'floats',
  'bits',
  'default-endian',
  'calculated-endian',
  'bytes',
  'strings',
  'encodings',
  'contents',
  'terminator',
  'padding',
  'size-eos',
  'enums',
  'types',
  'nested-types',
  'recursion',
  'imports',
  'params',
  'parent',
  'substreams',
  'switch',
  'if',
  'repeat-expr',
  'repeat-until',
  'repeat-eos',
  'index',
  'value-instances',
  'parse-instances',
  'io',
  'operators',
  'process',
  'zlib',
  'valid',
  'unnamed',
  'names',
] as const;
export type Construct = (typeof CONSTRUCTS)[number];

/** The user types that the member reads, in any case of its switch. */
export function typesReadBy(member: Member, model: Model): TypeSpec[] {
  return typeNamesOf(member).flatMap(([, name]) =>
    name === undefined ? [] : (findType({ names: name.split('::') }, member.owner, model.rootOf) ?? []),
  );
}

function enumPathOf({ keys, owner }: Member, model: Model): readonly string[] {
  const name = textOf(keys.enum);
  return (name && findEnum({ names: name.split('::') }, owner, model.rootOf)?.path) || [];
}

/** Every word that the member declares or uses as the name of something. */
export function namesIn(member: Member, model: Model): string[] {
  const enumPath = enumPathOf(member, model);
  const types = typesReadBy(member, model).flatMap(({ path }) => path);
  return [member.name, ...types, ...enumPath, ...(model.enumAt(enumPath)?.members.keys() ?? [])];
}

export function constructsOf(member: Member, model: Model): Construct[] {
  const { keys, owner, role, name } = member;
  const typeNames = typeNamesOf(member).map(([, each]) => each ?? '');
  const hasType = (pattern: RegExp): boolean => typeNames.some((each) => pattern.test(each));
  const types = typesReadBy(member, model);
  const paths = [...types.map(({ path }) => path), enumPathOf(member, model)];
  const source = expressionsOf(keys).join(' ');
  const isRead = role === 'seq' || role === 'parse-instance';
  const takesOrder = isRead && hasType(/^([us][248]|f[48])$/);
  const isCalculated = isMapping(inheritedMeta(model, owner, 'endian'));
  const encoding = textOf(keys.encoding ?? inheritedMeta(model, owner, 'encoding'));
  const uses: Record<Construct, boolean> = {
    integers: hasType(/^[us][24](le|be)?$/),
    signed: hasType(/^s[1248](le|be)?$/),
    int64: hasType(/^[us]8(le|be)?$/),
    floats: hasType(/^f[48](le|be)?$/),
    bits: hasType(/^b\d+(le|be)?$/),
    'default-endian': takesOrder && !isCalculated,
    'calculated-endian': takesOrder && isCalculated,
    bytes: hasType(/^bytes$/) || (isRead && !('type' in keys) && !('contents' in keys)),
    strings: hasType(/^strz?$/),
    encodings: isRead && hasType(/^strz?$/) && !/^ascii$/i.test(encoding ?? ''),
    contents: 'contents' in keys,
    terminator: 'terminator' in keys || hasType(/^strz$/),
    padding: 'pad-right' in keys,
    'size-eos': keys['size-eos'] === true,
    enums: 'enum' in keys,
    types: types.length > 0,
    'nested-types': paths.some(({ length }) => length > 2),
    recursion: types.includes(owner),
    imports: paths.some(([id]) => id !== undefined && id !== owner.path[0]),
    params: role === 'param' || types.some((type) => [...type.members.values()][0]?.role === 'param'),
    parent: /\b_(parent|root)\b/.test(source) || 'parent' in keys,
    substreams: types.length > 0 && member.delimited,
    switch: isMapping(keys.type),
    if: member.conditional,
    'repeat-expr': keys.repeat === 'expr',
    'repeat-until': keys.repeat === 'until',
    'repeat-eos': keys.repeat === 'eos',
    index: /\b_index\b/.test(source),
    'value-instances': role === 'value-instance',
    'parse-instances': role === 'parse-instance',
    io: 'io' in keys || /\b_io\b/.test(source),
    operators: / ([-+*/%&|^?]|<<|>>|and|or) /.test(source),
    process: 'process' in keys && keys.process !== 'zlib',
    zlib: keys.process === 'zlib',
    valid: 'valid' in keys,
    unnamed: name.startsWith('_unnamed'),
    names: namesIn(member, model).some((word) => RISKY_NAMES.has(word)),
  };
  return CONSTRUCTS.filter((construct) => uses[construct]);
}

/** Every member of every format of the model. */
export function membersOf(model: Model): Member[] {
  const roots = [...model.formats.keys()].flatMap((id) => model.rootOf(id) ?? []);
  return roots.flatMap(typesWithin).flatMap((type) => [...type.members.values()]);
}
