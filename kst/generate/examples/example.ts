/** A format with its data, in the form in which it is shrunk. Its own id is always `bug`, and its imports lie beside it. */
import { digest } from '../../../support/digest.js';
import { printValue } from '../../expression/printer.js';
import { isMapping, type Mapping } from '../../ksy/declarations.js';
import { BrokenFormat, type Model } from '../../ksy/model.js';
import type { Constant, Format } from '../../plan.js';
import { Interpreter } from '../../reference/interpreter.js';
import { closureOf } from '../../suite/formats.js';
import { formatsOf, toHex, toYaml, type Documents } from '../documents.js';
import { expectationKeys, expectationsOf } from '../expectations.js';
import { toolsFor } from '../inputs/inputs.js';
import type { Tools } from '../inputs/repair.js';
import { RISKY_NAMES } from '../risky-names.js';
import { renamed, renamedIn } from './renaming.js';

export const EXAMPLE_ID = 'bug';

export interface Example {
  documents: Documents;
  data: Uint8Array;
  params: readonly Constant[];
}

/** With more values, a test has `matches: reference`. Compilers are slow on thousands of assertions. */
const MAX_ASSERTIONS = 300;
/** Longer data gets a file of its own. */
const MAX_INLINE_BYTES = 4096;

/** Each import becomes the bare id of the format that it leads to. */
function withBareImports(type: unknown, imports: Format['imports']): unknown {
  if (!isMapping(type)) return type;
  const { meta, types } = type;
  const idOf = (path: unknown): unknown => imports.find((entry) => entry.path === String(path))?.id ?? path;
  return {
    ...type,
    ...(isMapping(meta) && 'imports' in meta && { meta: { ...meta, imports: [meta.imports].flat().map(idOf) } }),
    ...(isMapping(types) && {
      types: Object.fromEntries(Object.entries(types).map(([name, inner]) => [name, withBareImports(inner, imports)])),
    }),
  };
}

function withIds(example: Example, names: ReadonlyMap<string, string>): Example {
  const params = example.params.map((param) => {
    const { value } = param;
    return value.kind === 'enum'
      ? { ...param, value: { ...value, path: value.path.map((name) => names.get(name) ?? name) } }
      : param;
  });
  return { ...example, params, documents: renamed(example.documents, names) };
}

export function exampleOf(
  format: Format,
  formats: ReadonlyMap<string, Format>,
  data: Uint8Array,
  params: readonly Constant[],
): Example {
  const closure = closureOf(format, formats);
  const documents = new Map(closure.map((each) => [each.id, withBareImports(each.document, each.imports) as Mapping]));
  const ids = new Map(closure.map(({ id }, at) => [id, at === 0 ? EXAMPLE_ID : `${EXAMPLE_ID}_lib${at}`]));
  return withIds({ documents, data, params }, ids);
}

/** Undefined for formats that the reference interpreter rejects. */
export function open({
  documents,
  params,
}: Omit<Example, 'data'>): (Tools & { interpreter: Interpreter; model: Model }) | undefined {
  const interpreter = new Interpreter(formatsOf(documents));
  try {
    if (interpreter.load(EXAMPLE_ID).params.length !== params.length) return undefined;
    return { ...toolsFor(interpreter, EXAMPLE_ID, params), interpreter, model: interpreter.model };
  } catch (error) {
    if (error instanceof BrokenFormat) return undefined;
    throw error;
  }
}

/** An id that depends only on the content, so that many examples fit in one suite and the cache knows them again. */
export function idOf({ documents, data, params }: Example): string {
  const hash = digest(JSON.stringify([...documents]), data, ...params.map(({ value }) => printValue(value)));
  return `${EXAMPLE_ID}${BigInt(`0x${hash.slice(0, 12)}`)}`;
}

/** Words count the most, then risky names and wide types. Data only decides between equal formats. */
export function sizeOf(documents: Documents, data: Uint8Array = new Uint8Array()): number {
  const words = JSON.stringify([...documents]).match(/\w+/g) ?? [];
  const weightOf = (word: string): number => {
    const width = /^([usfb])(\d+)/.exec(word);
    const extra = width ? Number(width[1] !== 'u') + Math.log2(Number(width[2]) || 1) : Number(RISKY_NAMES.has(word));
    return 10 + extra;
  };
  const dataSize = data.reduce((sum, byte) => sum + (byte === 0 ? 1 : 2), 0);
  return words.reduce((sum, word) => sum + weightOf(word), 0) + dataSize / (dataSize + 1000) / 100;
}

/** The files of a suite with this one test, by name. The expected values are the reference interpreter's. */
export function filesOf(example: Example, id: string): Map<string, string | Uint8Array> {
  const { data, params } = example;
  const interpreter = new Interpreter(formatsOf(example.documents));
  const expectations = expectationsOf(
    interpreter.read(EXAMPLE_ID, data, { params }),
    interpreter.model,
    MAX_ASSERTIONS,
  );
  const ids = new Map([...example.documents.keys()].map((old) => [old, id + old.slice(EXAMPLE_ID.length)]));
  const files = new Map<string, string | Uint8Array>();
  for (const [name, document] of renamed(example.documents, ids)) files.set(`${name}.ksy`, toYaml(document));
  const { asserts, exception } = expectationKeys(expectations);
  const inIds = <Item extends object>(item: Item): object =>
    Object.fromEntries(Object.entries(item).map(([key, source]) => [key, renamedIn(String(source), ids)]));
  const isInline = data.length <= MAX_INLINE_BYTES;
  files.set(
    `${id}.kst`,
    toYaml({
      id,
      data: isInline ? { hex: toHex(data) } : `${id}.bin`,
      ...(params.length > 0 && { params: params.map(({ value }) => renamedIn(printValue(value), ids)) }),
      ...(expectations.isComplete ? asserts && { asserts: asserts.map(inIds) } : { matches: 'reference' }),
      ...(exception && { exception }),
    }),
  );
  return isInline ? files : files.set(`${id}.bin`, data);
}
