/**
 * Kaitai expressions in Rust. Each one gives an owned value in the form of `assets/kstest/values.rs`, whatever
 * narrower type the generated accessor has.
 */
import { isNumber } from '../../../kst/expression/types.js';
import type { Expr, Field, KsType, Value } from '../../../kst/plan.js';
import { upperCamel } from '../../../support/names.js';
import { byteList, floatLiteral, intLiteral } from '../../codegen/literals.js';
import { C_OPERATORS, spell, type Dialect, type Node } from '../../codegen/spelling.js';
import { accessorName, identifier, text, typeName, variantName } from './names.js';

const ROOT = 'r.clone()';

/** A call of one of these on an `OptRc` or a `Ref` would never reach the field of that name. */
const SHADOWED = new Set(
  `get get_mut get_value is_none clone clone_from clone_into into try_into to_owned own int float`.split(' '),
);

function heldAs(type: KsType): string {
  const plain = { int: 'i128', float: 'f64', bool: 'bool', string: 'String', bytes: 'Vec<u8>', enum: 'ks::Member' };
  if (type.kind === 'array') return `Vec<${heldAs(type.element)}>`;
  if (type.kind === 'user') return `kaitai::OptRc<${typeName(type.path)}>`;
  if (type.kind === 'stream') return 'kaitai::BytesReader';
  return type.kind === 'any' || type.kind === 'struct' ? 'ks::Dynamic' : plain[type.kind];
}

function isDynamic(type: KsType): boolean {
  return type.kind === 'any' || type.kind === 'struct';
}

/** The function that takes what the generated code stores to what a test holds. */
function converter(type: KsType): string {
  if (type.kind === 'int' || type.kind === 'float') return `ks::${type.kind}`;
  if (type.kind === 'enum') return 'ks::member';
  if (type.kind !== 'array') return isDynamic(type) ? 'ks::dynamic' : 'ks::same';
  const item = converter(type.element);
  return item === 'ks::same' ? item : `(|items| ks::each(items, ${item}))`;
}

/** Converts a value between two of the types that a test uses. What the types cannot show is checked at run time. */
function convert(value: string, from: KsType, to: KsType): string {
  if (heldAs(from) === heldAs(to)) return value;
  if (isDynamic(to)) return `ks::dynamic(${value})`;
  if (from.kind === 'array' && to.kind === 'array') {
    return `ks::each(${value}, |item| ${convert('item', from.element, to.element)})`;
  }
  if (from.kind === 'array' && to.kind === 'bytes') return `ks::each(${value}, ks::byte)`;
  if (from.kind === 'bytes' && to.kind === 'array') return `ks::each(${value}, ks::int)`;
  if (from.kind === 'float' && to.kind === 'int') return `(${value} as i128)`;
  return `${isDynamic(from) ? value : `ks::dynamic(${value})`}.cast::<${heldAs(to)}>()`;
}

function enumValue({ path, member, value }: Extract<Value, { kind: 'enum' }>): string {
  return `${typeName(path)}::${member === undefined ? `Unknown(${BigInt.asIntN(64, value)})` : upperCamel(member)}`;
}

/** A literal with no type of its own takes that of the parameter which it is passed to. */
function literal(value: Value, form: 'held' | 'stored', type?: KsType): string {
  switch (value.kind) {
    case 'int':
      return intLiteral(value.value, form === 'held' ? 'i128' : '');
    case 'float': {
      const digits = floatLiteral(value.value, { infinity: 'f64::INFINITY', nan: 'f64::NAN' });
      return form === 'held' ? digits.replace(/\d(?=\)?$)/, '$&f64') : `${digits} as _`;
    }
    case 'bool':
      return String(value.value);
    case 'string':
      return `String::from(${text(value.value)})`;
    case 'bytes':
      return value.value.length > 0 ? `vec![${byteList(value.value).replace(/^\w+/, '$&u8')}]` : 'Vec::<u8>::new()';
    case 'enum':
      return form === 'held' ? `ks::member(${enumValue(value)})` : enumValue(value);
    case 'array': {
      const element = type?.kind === 'array' ? type.element : undefined;
      if (value.items.length === 0 && form === 'held' && element) return `Vec::<${heldAs(element)}>::new()`;
      const items = value.items.map((item) => literal(item, form, element));
      const mixed = form === 'held' && element && isDynamic(element);
      return `vec![${items.map((item) => (mixed ? `ks::dynamic(${item})` : item)).join(', ')}]`;
    }
  }
}

/** An argument of `set_params`, which takes by reference all that is not `Copy`. */
export function argument(value: Value): string {
  return `${['int', 'float', 'bool'].includes(value.kind) ? '' : '&'}${literal(value, 'stored')}`;
}

/** The value, borrowed and not copied. An instance, which ends in `?`, is copied: it can be stored again meanwhile. */
function borrowed(value: string): string {
  return value === ROOT ? 'r' : value.replace(/(?<!\?)\.own\(\)$/, '');
}

function callAccessor(object: string, field: Field): string {
  const instance = field.role === 'parse-instance' || field.role === 'value-instance';
  // The plain accessor of a switch over numbers gives a `usize`, which loses signs and fractions.
  const suffix = !instance && !field.repeated && field.switched?.cases.every(isNumber) ? '_enum' : '';
  const name = identifier(accessorName(field.name) + suffix);
  const call = SHADOWED.has(name) ? `${typeName(field.owner)}::${name}(&${object})` : `${object}.${name}()`;
  return instance ? `${call}?` : call;
}

function switchedValue(stored: string, field: Field, switched: NonNullable<Field['switched']>): string {
  const variants = new Map(switched.cases.map((type) => [variantName(type), converter(type)]));
  const arms = Array.from(variants, ([variant, conversion]) => `${variant} => ${conversion}`).join(', ');
  return `ks_switch!(${stored}, ${typeName([...field.owner, field.name])} { ${arms} })`;
}

/** `open` leaves a switched field as it is at run time, for an assertion that must see when it is absent. */
function fieldValue(receiver: string, { field, type }: Node<'field'>, open = false): string {
  const object = borrowed(receiver);
  if (field.name === '_parent' || field.name === '_root') {
    const link = `ks::linked(&${object}.${field.name})`;
    return isDynamic(type) ? `ks::dynamic(${link})` : link;
  }
  const call = callAccessor(object, field);
  const stored = `${call}.own()`;
  if (field.switched) {
    if (field.repeated && type.kind === 'array') {
      return `ks::each(${stored}, |item| ${convert(switchedValue('item', field, field.switched), { kind: 'any' }, type.element)})`;
    }
    const value = switchedValue(stored, field, field.switched);
    return open ? value : convert(value, { kind: 'any' }, type);
  }
  if (isNumber(type)) return `${call}.${type.kind}()`;
  if (type.kind === 'array' && converter(type) !== 'ks::same') return `ks::each(${stored}, ${converter(type.element)})`;
  return converter(type) === 'ks::same' ? stored : `${converter(type)}(${stored})`;
}

function convertEach(values: string[], nodes: Expr[], to: KsType): string[] {
  return values.map((value, index) => convert(value, nodes[index]?.type ?? to, to));
}

export const dialect: Dialect = {
  root: ROOT,
  constant: ({ value, type }) =>
    isDynamic(type) ? `ks::dynamic(${literal(value, 'held')})` : literal(value, 'held', type),
  field: (object, node) => fieldValue(object, node),
  cast: (operand, node) => convert(operand, node.operand.type, node.type),
  list(items, node) {
    if (node.type.kind === 'array') return `vec![${convertEach(items, node.items, node.type.element).join(', ')}]`;
    return `vec![${items.map((item) => `ks::byte(${item})`).join(', ')}]`;
  },
  operations: {
    ...C_OPERATORS,
    'int.div': 'ks::div($0, $1)',
    'int.mod': 'ks::modulo($0, $1)',
    'int.shl': 'ks::shl($0, $1)',
    'int.shr': 'ks::shr($0, $1)',
    'int.not': '(!$0)',
    'int.to_s': '$0.to_string()',
    'int.to_f': '($0 as f64)',
    'float.to_i': '($0 as i128)',
    'bool.to_i': '($0 as i128)',
    'string.concat': '($0 + &$1)',
    'string.compare': 'ks::compare($0, $1)',
    'string.length': '$0.chars().count().int()',
    'string.reverse': '$0.chars().rev().collect::<String>()',
    'string.substring': 'ks::substring(&$0, $1, $2)',
    'string.to_i': 'ks::parse_int(&$0, $1)?',
    'bytes.compare': 'ks::compare($0, $1)',
    'bytes.length': '$0.len().int()',
    'bytes.at': 'ks::at(&$0, $1).int()',
    'bytes.min': 'ks::min($0)?.int()',
    'bytes.max': 'ks::max($0)?.int()',
    'bytes.to_s': 'ks::decode(&$0, &$1)?',
    'array.size': ([items = '']) => `${borrowed(items)}.len().int()`,
    'array.at': ([items = '', index]) => `ks::at(&${borrowed(items)}, ${index})`,
    'array.min': 'ks::min($0)?',
    'array.max': 'ks::max($0)?',
    'enum.to_i': '$0.number',
    'stream.size': 'ks::stream_size($0)',
    'stream.pos': 'ks::stream_pos($0)',
    'stream.eof': 'ks::stream_eof($0)',
    choose([condition, ...branches], node) {
      const [then, otherwise] = convertEach(branches, node.args.slice(1), node.type);
      return `(if ${condition} { ${then} } else { ${otherwise} })`;
    },
  },
};

/** The `actual` of an assertion. */
export function spellActual(node: Expr): string {
  return node.kind === 'field' ? fieldValue(spell(node.object, dialect), node, true) : spell(node, dialect);
}
