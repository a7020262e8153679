/** Steps that keep every member of an example, and make one of them or a declaration simpler. */
import { childrenOfAst, type Ast } from '../../expression/ast.js';
import { parseExpression } from '../../expression/parser.js';
import { printExpression } from '../../expression/printer.js';
import { isMapping, typesWithin, type Member, type TypeSpec } from '../../ksy/declarations.js';
import { rawBytesOf } from '../../reference/process.js';
import { EnumValue, Struct } from '../../reference/values.js';
import { namesIn } from '../constructs.js';
import { EXPRESSION_KEYS } from '../expression-keys.js';
import { numberOf, type Edit } from '../inputs/edits.js';
import type { Slot } from '../inputs/trial.js';
import { RISKY_NAMES } from '../risky-names.js';
import { Copy, sectionOf, type Keys } from './copies.js';
import { EXAMPLE_ID } from './example.js';
import { mapSources, renamed } from './renaming.js';
import { cut, itemsOf, type Current, type Step } from './step.js';

const END_KEYS = ['size', 'size-eos', 'terminator', 'include', 'consume', 'eos-error', 'pad-right', 'process'];
const REPEAT_KEYS = ['repeat', 'repeat-expr', 'repeat-until'];
const TYPE_KEYS = ['type', 'contents', 'encoding', 'enum', 'valid', 'parent', ...END_KEYS];
const NOTES = /^(-.*|doc|doc-ref|title|xref|license|application|file-extension|tags|ks-version|to-string)$/;

/** The bytes that an object in a substream read, or that a `process` gave. */
function contentOf({ value }: Slot, upToPosition: boolean): Uint8Array | undefined {
  if (value instanceof Struct) return value.io.allBytes().subarray(0, upToPosition ? value.io.pos : undefined);
  return value instanceof Uint8Array ? value : undefined;
}

function memberSteps(current: Current, member: Member): Step[] {
  const { keys, role } = member;
  const steps: Step[] = [];
  const add = (
    removed: string[],
    added: Keys = {},
    edit?: (slot: Slot & { span: NonNullable<Slot['span']> }) => Edit | undefined,
  ): void => {
    if (!removed.some((key) => key in keys)) return;
    const copy = new Copy(current.documents);
    const changed = copy.keys(member);
    for (const key of removed) if (!(key in added)) Reflect.deleteProperty(changed, key);
    Object.assign(changed, added);
    const edits = (): Edit[] =>
      itemsOf(current, member).flatMap(({ span, ...slot }) => (span && edit?.({ ...slot, span })) ?? []);
    const ignored = new Set('size' in changed ? [] : [member]);
    steps.push({
      documents: copy.documents,
      data: edit && (() => current.editor.resized(current.trial, edits(), ignored)),
    });
  };
  for (const key of ['if', 'valid', 'enum', 'io', 'parent', 'include', 'consume', 'eos-error', 'pad-right']) add([key]);
  add(['terminator', 'include']);
  add(REPEAT_KEYS, {}, ({ path, span }) => (path.endsWith('[0]') ? undefined : cut(span)));
  for (const count of [1, 2]) {
    if (keys.repeat === 'until') add(REPEAT_KEYS, { repeat: 'expr', 'repeat-expr': count });
  }
  add(['process'], {}, (slot) => {
    const [raw, bytes] = [rawBytesOf(slot.value, true), contentOf(slot, false)];
    return bytes && raw instanceof Uint8Array
      ? { start: slot.span.start, end: slot.span.start + raw.length, bytes }
      : undefined;
  });
  add(END_KEYS, {}, (slot) => ({ ...slot.span, bytes: contentOf(slot, true) ?? new Uint8Array() }));
  if (role !== 'value-instance' && keys.type !== 'u1') {
    add(TYPE_KEYS, { type: 'u1' }, ({ span, value }) => ({
      ...span,
      bytes: Uint8Array.of(Number((numberOf(value) ?? 1n) & 0xffn)),
    }));
    add(['type'], { type: 'u1' }, ({ span, value }) => ({
      ...span,
      bytes: Uint8Array.of(Number((numberOf(value) ?? 1n) & 0xffn)),
    }));
    if (/^strz?$/.test(String(keys.type))) add(['type', 'encoding']);
  }
  const { type } = keys;
  for (const [label, name] of Object.entries(isMapping(type) ? sectionOf(type, 'cases') : {})) {
    const others = Object.entries(sectionOf(type as Keys, 'cases')).filter(([other]) => other !== label);
    add(['type'], { type: name });
    if (others.length > 0) add(['type'], { type: { ...(type as Keys), cases: Object.fromEntries(others) } });
  }
  for (const key of EXPRESSION_KEYS) for (const source of simplerThan(keys[key])) add([key], { [key]: source });
  for (const source of isMapping(type) ? simplerThan(type['switch-on']) : [])
    add(['type'], { type: { ...(type as Keys), 'switch-on': source } });
  const [, name, list = ''] = (typeof type === 'string' && /^([^(]*)\(([^]*)\)$/.exec(type)) || [];
  for (const args of name ? variantsOf(parseExpression(`[${list}]`)) : []) {
    if (args.kind === 'list') add(['type'], { type: `${name}(${args.items.map(printExpression).join(', ')})` });
  }
  return steps;
}

/** The expression with one of its nodes replaced by one of that node's operands. */
function variantsOf(node: Ast): Ast[] {
  const children = childrenOfAst(node);
  const replacing = (child: Ast, other: Ast): Ast => {
    const swap = (part: unknown): unknown => (part === child ? other : Array.isArray(part) ? part.map(swap) : part);
    return Object.fromEntries(Object.entries(node).map(([key, part]) => [key, swap(part)])) as Ast;
  };
  return [...children, ...children.flatMap((child) => variantsOf(child).map((other) => replacing(child, other)))];
}

function simplerThan(source: unknown): unknown[] {
  if (typeof source !== 'string') return [];
  const parts = variantsOf(parseExpression(source)).map(printExpression);
  return [...parts.map((part) => (/^\d{1,9}$/.test(part) ? Number(part) : part)), 1, true];
}

function typeSteps({ documents, trial }: Current, type: TypeSpec): Step[] {
  const changing = (change: (keys: Keys, copy: Copy) => void): Step => {
    const copy = new Copy(documents);
    change(copy.type(type), copy);
    return { documents: copy.documents };
  };
  const { meta = {} } = new Copy(documents).type(type) as { meta?: Keys };
  const steps = Object.keys(meta)
    .filter((key) => key !== 'id')
    .map((key) => changing((keys) => Reflect.deleteProperty(sectionOf(keys, 'meta'), key)));
  for (const endian of isMapping(meta.endian) ? ['le', 'be'] : [])
    steps.push(changing((keys) => Object.assign(sectionOf(keys, 'meta'), { endian })));
  const text = JSON.stringify([...documents]);
  const read = new Set(trial.slots.map(({ value }) => value instanceof EnumValue && value.name));
  for (const [name, { names }] of type.enums) {
    const kept = [...names].filter(([, member]) => read.has(member) || text.includes(`::${member}`));
    steps.push(
      changing(
        (keys) =>
          (sectionOf(keys, 'enums')[name] = Object.fromEntries(
            (kept.length > 0 ? kept : [...names].slice(0, 1)).map(([value, member]) => [String(value), member]),
          )),
      ),
    );
  }
  return steps;
}

/** Declares every type and enum at the top of the example's own file, and names each by its last name. */
function flattened({ documents }: Current, withImports: boolean): Step {
  const copy = new Copy(documents);
  const [types, enums]: [Keys, Keys] = [{}, {}];
  const lift = (type: Keys): Keys => {
    for (const [name, inner] of Object.entries(sectionOf(type, 'types'))) types[name] = lift(inner as Keys);
    Object.assign(enums, sectionOf(type, 'enums'));
    return { ...type, types: {}, enums: {} };
  };
  const root = lift(copy.documents.get(EXAMPLE_ID) ?? {});
  for (const [id, document] of withImports ? copy.documents : []) {
    if (id === EXAMPLE_ID) continue;
    const meta = Object.entries(sectionOf(document, 'meta')).filter(([key]) => key !== 'id' && key !== 'imports');
    types[id] = lift({ ...document, meta: Object.fromEntries(meta) });
    copy.documents.delete(id);
  }
  const shorten = (source: string): string =>
    source.replace(/\b(\w+)::(?=\w)/g, (step, name: string) => (name in types || name === EXAMPLE_ID ? '' : step));
  return { documents: copy.documents.set(EXAMPLE_ID, mapSources({ ...root, types, enums }, shorten) as Keys) };
}

function withoutNotes(node: unknown, key = ''): unknown {
  if (Array.isArray(node)) return node.map((item) => withoutNotes(item));
  if (!isMapping(node)) return node;
  const isNaming = /^(types|instances|enums|cases)$/.test(key);
  const entries = Object.entries(node).filter(([name]) => isNaming || /^-\d/.test(name) || !NOTES.test(name));
  return Object.fromEntries(entries.map(([name, value]) => [name, withoutNotes(value, isNaming ? '' : name)]));
}

function withoutAnyNotes({ documents }: Current): Step {
  return { documents: new Map([...documents].map(([id, document]) => [id, withoutNotes(document) as Keys])) };
}

export function simplerKeys(current: Current): Step[] {
  const { members, model, documents } = current;
  const types = [...documents.keys()].flatMap((id) => model.rootOf(id) ?? []).flatMap(typesWithin);
  const risky = new Set(members.flatMap((member) => namesIn(member, model)).filter((name) => RISKY_NAMES.has(name)));
  return [
    withoutAnyNotes(current),
    flattened(current, true),
    flattened(current, false),
    ...members.flatMap((member) => memberSteps(current, member)),
    ...types.flatMap((type) => typeSteps(current, type)),
    ...[...risky].map((name) => ({ documents: renamed(documents, new Map([[name, `${name.replace(/_$/, '')}_x`]])) })),
  ];
}
