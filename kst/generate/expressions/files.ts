/**
 * Writes generated expressions as a suite. A compiler accepts or rejects a whole format, so each expression gets its
 * own. One that does not compile then hides no other.
 */
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Document, Scalar, visit } from 'yaml';
import { InputError } from '../../../support/errors.js';
import { printValue } from '../../expression/printer.js';
import { FAMILIES, type Generated } from './expressions.js';
import { fieldsOf } from './fields.js';
import { valueOf } from './meaning.js';
import { ENUM, fieldName, leavesOf, printTerm, type Term } from './term.js';

/** Not `result` or `value`, which Nim and C# give a meaning of their own. */
const INSTANCE = 'outcome';
const MARK = '# Written by `kstest generate expressions';

export interface TestFiles {
  ksy: string;
  kst: string;
}

/** The compiler reads YAML 1.1, in which more plain scalars are numbers or booleans. */
function quoted(text: string): Scalar {
  return Object.assign(new Scalar(text), { type: Scalar.QUOTE_SINGLE });
}

function toYaml(content: object): string {
  const document = new Document(content);
  visit(document, {
    Map(key, map) {
      map.flow = typeof key === 'number';
    },
  });
  return document.toString({ lineWidth: 0, flowCollectionPadding: false });
}

/** `a / b, where a = -7, b = 2`. */
export function describeTerm(term: Term): string {
  const fields = leavesOf(term)
    .filter(({ field }) => field)
    .map(({ value }, index) => `${fieldName(index)} = ${printValue(value)}`)
    .join(', ');
  return fields === '' ? printTerm(term) : `${printTerm(term)}, where ${fields}`;
}

export function filesOf(id: string, term: Term): TestFiles {
  const expected = valueOf(term);
  if (!expected) throw new Error(`\`${printTerm(term)}\` has no value`);
  const { seq, data } = fieldsOf(term);
  const hasEnum = leavesOf(term).some(({ value }) => value.kind === 'enum');
  const members = new Map(Object.entries(ENUM.members).map(([name, number]) => [number, name]));
  const ksy = toYaml({
    meta: { id },
    seq: seq.length > 0 ? seq : undefined,
    instances: { [INSTANCE]: { value: quoted(printTerm(term)) } },
    enums: hasEnum ? { [ENUM.name]: members } : undefined,
  });
  const kst = toYaml({
    id,
    data: { hex: quoted(data.toString('hex')) },
    asserts: [{ actual: INSTANCE, expected: quoted(printValue(expected)) }],
  });
  return { ksy, kst };
}

function isOurs(path: string): boolean {
  return readFileSync(path, 'utf8').startsWith(MARK);
}

/** Replaces what an earlier call wrote into the folder, and no other file. */
export function writeSuite(folder: string, expressions: readonly Generated[], seed: number): void {
  const files = new Map<string, string>();
  for (const { family, id, term } of expressions) {
    const { ksy, kst } = filesOf(id, term);
    const header = `${MARK} --seed ${seed}\`.\n`;
    files.set(join(folder, family, `${id}.ksy`), header + ksy);
    files.set(join(folder, family, `${id}.kst`), `${header}# ${describeTerm(term)}\n${kst}`);
  }
  const foreign = [...files.keys()].find((path) => existsSync(path) && !isOurs(path));
  if (foreign !== undefined) {
    throw new InputError('kstest did not write this file, and will not replace it. Choose another --out.', {
      file: foreign,
    });
  }
  for (const familyFolder of FAMILIES.map((family) => join(folder, family)).filter((path) => existsSync(path))) {
    for (const entry of readdirSync(familyFolder, { withFileTypes: true })) {
      const path = join(familyFolder, entry.name);
      if (entry.isFile() && !files.has(path) && isOurs(path)) rmSync(path);
    }
  }
  for (const [path, content] of files) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  }
}
