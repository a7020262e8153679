/**
 * From what a framework calls a test to kstest's name for it. `TestPng.test_png`, `Kaitai.PngTest.testPng`,
 * `spec_perl_TestPng_t` and "Png parses" are all `Png`.
 */
import { upperCamel } from '../../support/names.js';

/** What a target declares when its framework reports whole files, not classes. Each pattern captures the test's name. */
export interface ReportNames {
  /** Matches a class name that is really a script. All the cases of that script are one test. */
  script?: RegExp;
  /** Matches a case name that is really a program. It applies in the target's own jobs, and to a class named as the target. */
  program?: RegExp;
}

export interface Naming {
  /** In a `-write` target each method of a class is a test of its own: `Png.ReadWriteRoundtrip`. */
  target?: string;
  /** What the targets declare about their reports, by the target's name. */
  declared?: ReadonlyMap<string, ReportNames>;
  /** All the tests that were asked for. Where a name has several readings, one of these is taken. */
  planned?: ReadonlySet<string>;
}

export interface NativeName {
  /** The class, module or `describe` block. */
  group?: string;
  name: string;
}

/** A longer name is a sentence or data, not the name of a test. The limit keeps the patterns below quick. */
const MAX_NAME_LENGTH = 300;

const PREFIX = /^(?:[tT]est_+|[tT]est(?=[A-Z\d])|Spec(?=[A-Z\d]))(\w+)$/;
const SUFFIX = /^(\w+?)(?:Test|Spec|_test|_spec)$/;

/** The last name in a dotted name or a path. A short suffix after a test's name, as in `png_spec.rb`, is an extension. */
function lastPart(path: string): string {
  const [last = '', before = ''] = path.split(/[./\\:+]+/).reverse();
  return /\.[a-z]{2,4}$/.test(path) && (PREFIX.test(before) || SUFFIX.test(before)) ? before : last;
}

function scriptOf(group: string, { declared }: Naming): string | undefined {
  return [...(declared?.values() ?? [])].map(({ script }) => script?.exec(group)?.[1]).find(Boolean);
}

function programOf({ group = '', name }: NativeName, { declared, target = '' }: Naming): string | undefined {
  return (declared?.get(target)?.program ?? declared?.get(group)?.program)?.exec(name)?.[1];
}

/** The subject of a class or file that is named as a test: `Png` for `spec.TestPng` and for `png_spec.rb`. */
export function subjectOf(group: string | undefined, naming: Naming): string | undefined {
  const text = group?.slice(-MAX_NAME_LENGTH) ?? '';
  const part = lastPart(text);
  // unittest reports a module that it cannot import under this class, with the module as the method.
  if (part === '_FailedTest') return undefined;
  // A path with no extension is a package's folder, which holds many tests.
  if (/\/\w+$/.test(text)) return undefined;
  const subject = scriptOf(text, naming) ?? PREFIX.exec(part)?.[1] ?? SUFFIX.exec(part)?.[1];
  return subject === undefined ? undefined : upperCamel(subject);
}

/** `Png` for `test_png`. A subtest, and the arguments or data set of a parameterized test, are left out. */
export function methodOf(name: string): string | undefined {
  const bare = name.replace(/^(Test\w+)\/.*| ?[([].*| with data set .*/s, '$1');
  const method = PREFIX.exec(lastPart(bare))?.[1];
  return method === undefined || /\s/.test(bare) ? undefined : upperCamel(method);
}

function leadingName(text: string): string | undefined {
  return /^(?:\w+::)*([A-Z]\w*(?:\.[A-Z]\w*)?)(?:$|[\s#])/.exec(text)?.[1];
}

/** The names that a case may stand for, the most likely first. */
function readings({ group = '', name }: NativeName, naming: Naming): (string | undefined)[] {
  const [subject, method] = [subjectOf(group, naming), methodOf(name)];
  const program = programOf({ group, name }, naming);
  if (program) return [upperCamel(program)];
  if (scriptOf(group, naming)) return [subject];
  if (subject !== undefined && method !== undefined) {
    if (subject.toLowerCase() === method.toLowerCase()) return [subject, method];
    return naming.target?.endsWith('-write') ? [`${subject}.${method}`] : [subject, method];
  }
  if (method !== undefined) return [method];
  const isProse = /\s/.test(name);
  const own = isProse ? leadingName(name) : upperCamel(name);
  if (isProse) return [leadingName(group), subject, own];
  return [subject, /^[A-Z]/.test(name) ? undefined : leadingName(group), own];
}

export function testName(native: NativeName, naming: Naming = {}): string {
  const { planned } = naming;
  const name = native.name.trim().slice(0, MAX_NAME_LENGTH);
  const group = native.group?.trim().slice(-MAX_NAME_LENGTH);
  const likely = readings({ group, name }, naming).filter((reading) => reading !== undefined);
  const asCase = `${subjectOf(group, naming) ?? group}.${methodOf(name) ?? upperCamel(name)}`;
  const wanted = planned?.size ? [asCase, ...likely].find((reading) => planned.has(reading)) : undefined;
  return wanted ?? (likely[0] || [group, name].filter(Boolean).join(' ') || '(unnamed)');
}
