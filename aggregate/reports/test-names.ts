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
  /** All the tests that were asked for. Where a name has several readings, one of these is taken. */
  planned?: ReadonlySet<string>;
}

export interface NativeName {
  /** The class, module or `describe` block. */
  group?: string;
  name: string;
}

/** Longer names are prose or data. The limit keeps the patterns below quick. */
const MAX_NAME_LENGTH = 300;

const PERL_SCRIPT = /(?:^|[_./\\])Test([A-Z\d][A-Za-z\d]*)[._]t$/;
const NIM_PROGRAM = /(?:^|[/\\])t([a-z\d_]+)(?:\.nim\b.*)?$/;
const PREFIX = /^(?:[tT]est_+|[tT]est(?=[A-Z\d])|Spec(?=[A-Z\d]))(\w+)$/;
const SUFFIX = /^(\w+?)(?:Test|Spec|_test|_spec)$/;

function lastPart(path: string): string {
  const parts = path.replace(/\.(py|rb|[cm]?js|lua|php|cpp|rs|go|java|cs)$/, '').split(/[./\\:+]+/);
  return parts.at(-1) ?? '';
}

/** The subject of a class or file that is named as a test: `Png` for `spec.TestPng` and for `png_spec.rb`. */
export function subjectOf(group: string | undefined): string | undefined {
  const text = group?.slice(-MAX_NAME_LENGTH) ?? '';
  const part = lastPart(text);
  // Python files a module that it cannot import under this class, with the module as the method.
  if (part === '_FailedTest') return undefined;
  // Go names the package's folder, which holds many subjects.
  if (/\/\w+$/.test(text)) return undefined;
  const subject = PERL_SCRIPT.exec(text)?.[1] ?? PREFIX.exec(part)?.[1] ?? SUFFIX.exec(part)?.[1];
  return subject === undefined ? undefined : upperCamel(subject);
}

/** Less Go's subtest, and the arguments or data set of a parameterized test. */
function methodOf(name: string): string | undefined {
  const bare = name.replace(/^(Test\w+)\/.*| ?[([].*| with data set .*/s, '$1');
  const method = PREFIX.exec(lastPart(bare))?.[1];
  return method === undefined || /\s/.test(bare) ? undefined : upperCamel(method);
}

function leadingName(text: string): string | undefined {
  return /^(?:\w+::)*([A-Z]\w*(?:\.[A-Z]\w*)?)(?:$|[\s#])/.exec(text)?.[1];
}

/** Most likely first. */
function readings({ group = '', name }: NativeName, target: string | undefined): (string | undefined)[] {
  const [subject, method] = [subjectOf(group), methodOf(name)];
  const nimProgram = (target === 'nim' || group === 'nim') && NIM_PROGRAM.exec(name)?.[1];
  if (nimProgram) return [upperCamel(nimProgram)];
  if (PERL_SCRIPT.test(group)) return [subject];
  if (subject !== undefined && method !== undefined) {
    if (subject.toLowerCase() === method.toLowerCase()) return [subject, method];
    return target?.endsWith('-write') ? [`${subject}.${method}`] : [subject, method];
  }
  if (method !== undefined) return [method];
  const isProse = /\s/.test(name);
  const own = isProse ? leadingName(name) : upperCamel(name);
  if (isProse) return [leadingName(group), subject, own];
  return [subject, /^[A-Z]/.test(name) ? undefined : leadingName(group), own];
}

export function testName(native: NativeName, { target, planned }: Naming = {}): string {
  const name = native.name.trim().slice(0, MAX_NAME_LENGTH);
  const group = native.group?.trim().slice(-MAX_NAME_LENGTH);
  const likely = readings({ group, name }, target).filter((reading) => reading !== undefined);
  const asCase = `${subjectOf(group) ?? group}.${methodOf(name) ?? upperCamel(name)}`;
  const wanted = planned?.size ? [asCase, ...likely].find((reading) => planned.has(reading)) : undefined;
  return wanted ?? (likely[0] || [group, name].filter(Boolean).join(' ') || '(unnamed)');
}
