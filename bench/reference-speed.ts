/** Times the reference interpreter and Kaitai's generated JavaScript on one file, in one process. */
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { openSubject, readSample, type Subject } from '../authoring/record/subject.js';
import { machineFor } from '../ci/pipeline/project.js';
import { List, Struct, type Value } from '../kst/reference/values.js';
import { closureOf } from '../kst/suite/formats.js';
import { openCompiler } from '../runners/compiler/open-compiler.js';
import { createHost } from '../runners/host/host.js';
import { DEFAULT_RELEASE } from '../runners/host/kaitai-release.js';
import { npmPackages } from '../runners/host/packages.js';
import { InputError } from '../support/errors.js';
import { lowerCamel, upperCamel } from '../support/names.js';
import { median } from './suite-copy.js';

/** Both sides stop here, since instances may lead in a circle. */
const MAX_DEPTH = 24;
const MIN_RUNS = 7;
const MIN_MILLISECONDS = 500;

export interface Speeds {
  bytes: number;
  values: number;
  /** Median milliseconds of processor time, for `seq` alone and for reading every value too. */
  interpreter: { parse: number; whole: number };
  generated: { parse: number; whole: number };
}

type Parser = new (stream: unknown) => object;

/** The generated files are UMD modules that `require` each other and the runtime by name. */
async function generatedParser({ format, suite }: Subject): Promise<(bytes: Uint8Array) => object> {
  const host = createHost(machineFor({}));
  const options = { language: 'javascript', flags: [] };
  const compiled = await (
    await openCompiler('embedded', options, host)
  ).compile(closureOf(format, suite.formats), suite, options);
  const files = [...compiled.values()].flatMap((result) => {
    if (result.kind === 'rejected') throw new InputError(result.message);
    return result.files;
  });
  const require = createRequire(join(await npmPackages(host, [`kaitai-struct@${DEFAULT_RELEASE}`]), 'index.js'));
  const loaded = new Map<string, Record<string, Parser>>();
  const load = (name: string): Record<string, Parser> => {
    const file = files.find(({ path }) => path === `${name.replace(/^\.\//, '')}.js`);
    if (!file) return require(name) as Record<string, Parser>;
    const known = loaded.get(file.path);
    if (known) return known;
    const exports = {};
    loaded.set(file.path, exports);
    new Function('exports', 'require', file.content)(exports, load);
    return exports;
  };
  const Root = load(upperCamel(format.id))[upperCamel(format.id)] as Parser;
  const Stream = require('kaitai-struct/KaitaiStream') as new (bytes: ArrayBufferLike, offset: number) => unknown;
  return (bytes) => new Root(new Stream(bytes.buffer, 0));
}

function countValues(value: Value, depth: number): number {
  let count = 0;
  if (value instanceof List) {
    for (let index = 0; index < value.length; index++) count += countValues(value.at(index), depth);
    return count;
  }
  if (!(value instanceof Struct)) return 1;
  for (const attribute of depth < MAX_DEPTH ? value.type.attributes.values() : []) {
    const { role } = attribute.member;
    try {
      const child = role === 'param' ? null : value.valueAt(attribute);
      count += role === 'seq' || role === 'parse-instance' ? countValues(child, depth + 1) : 1;
    } catch {
      count++;
    }
  }
  return count;
}

/** Returns a function that reads the same members of a generated object as `countValues` reads. */
function generatedReader({ model }: Subject): (value: unknown, depth: number) => void {
  const types = [...model.formats.keys()].flatMap((id) => model.rootOf(id) ?? []);
  for (const type of types) types.push(...type.types.values());
  const membersByClass = new Map<unknown, { key: string; isRead: boolean }[]>();
  const membersOf = (object: object): { key: string; isRead: boolean }[] => {
    const all = types.filter(({ path }) => upperCamel(path.at(-1) ?? '') === object.constructor.name);
    const members = all.flatMap((type) => [...type.members.values()]).filter(({ role }) => role !== 'param');
    const byKey = new Map(members.map(({ name, role }) => [lowerCamel(name), role !== 'value-instance']));
    return Array.from(byKey, ([key, isRead]) => ({ key, isRead }));
  };
  return function read(value, depth): void {
    if (typeof value !== 'object' || value === null || value instanceof Uint8Array || depth >= MAX_DEPTH) return;
    if (Array.isArray(value)) return value.forEach((item) => read(item, depth));
    if (!membersByClass.has(value.constructor)) membersByClass.set(value.constructor, membersOf(value));
    for (const { key, isRead } of membersByClass.get(value.constructor) ?? []) {
      try {
        const child = (value as Record<string, unknown>)[key];
        if (isRead) read(child, depth + 1);
      } catch {
        // An instance that fails is passed over on both sides.
      }
    }
  };
}

/** Processor time and not wall time, so that other work on the machine disturbs it less. */
function medianTime(work: () => unknown): number {
  const now = (): number => Object.values(process.cpuUsage()).reduce((sum, part) => sum + part) / 1000;
  const started = now();
  work();
  // The clock is too coarse for one quick run.
  const batch = Math.ceil(20 / Math.max(0.05, now() - started));
  const times: number[] = [];
  while (times.length < MIN_RUNS || now() - started < MIN_MILLISECONDS) {
    const before = now();
    for (let run = 0; run < batch; run++) work();
    times.push((now() - before) / batch);
  }
  return median(times);
}

export async function speedsOf(ksy: string, file: string, importPaths: string[]): Promise<Speeds> {
  const subject = await openSubject(ksy, importPaths);
  subject.requireReadable();
  const bytes = new Uint8Array(readSample(file));
  const [parse, readAll] = [await generatedParser(subject), generatedReader(subject)];
  const interpret = (): Struct => {
    const { root, error } = subject.interpreter.read(subject.format.id, bytes);
    if (error) throw new InputError(error.describe(), { file });
    return root;
  };
  return {
    bytes: bytes.length,
    values: countValues(interpret(), 0),
    interpreter: { parse: medianTime(interpret), whole: medianTime(() => countValues(interpret(), 0)) },
    generated: { parse: medianTime(() => parse(bytes)), whole: medianTime(() => readAll(parse(bytes), 0)) },
  };
}
