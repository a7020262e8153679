/** Checks a YAML file against a zod schema, and gives each fault a message and a place. */
import { isScalar } from 'yaml';
import type { z } from 'zod';
import { InputError, type Problem } from './errors.js';
import { didYouMean } from './suggest.js';
import type { YamlFile, YamlPath } from './yaml-file.js';

type Issue = z.core.$ZodIssue;

const MAX_ISSUES = 200;

const NOUNS: Record<string, string> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: '`true` or `false`',
  array: 'a list',
  object: 'a mapping of keys to values',
  record: 'a mapping of keys to values',
};

function describeValue(value: unknown): string {
  if (value === null || value === '') return 'empty';
  if (typeof value === 'object') return Array.isArray(value) ? 'a list' : 'a mapping';
  const isQuotedNumber = typeof value === 'string' && /^(0|[1-9]\d{0,14})$/.test(value);
  return `\`${String(value).slice(0, 60)}\`${isQuotedNumber ? ' in quotes' : ''}`;
}

function wrongTypeOf(issues: readonly Issue[]): string | undefined {
  const issue = issues.find(({ code, path }) => code === 'invalid_type' && path.length === 0);
  return issue?.code === 'invalid_type' ? issue.expected : undefined;
}

/** The default message for each kind of validation issue. */
function describeIssue(issue: z.core.$ZodRawIssue): string | undefined {
  const mustBe = (types: string[]): string =>
    `must be ${[...new Set(types.map((type) => NOUNS[type] ?? type))].join(' or ')}, but it is ${describeValue(issue.input)}.`;
  if (issue.input === undefined) return 'is missing.';
  if (issue.code === 'invalid_type') return mustBe([issue.expected]);
  if (issue.code === 'invalid_union') {
    const types = issue.errors.flatMap((branch) => wrongTypeOf(branch) ?? []);
    return types.length > 0 ? mustBe(types) : undefined;
  }
  if (issue.code !== 'invalid_value') return undefined;
  const values = issue.values.map(String);
  const hint = didYouMean(String(issue.input), values);
  return `must be one of ${values.join(', ')}, but it is ${describeValue(issue.input)}.${hint}`;
}

/** Replaces a failed union by the issues of the branch that the value was meant for. */
function narrow(issue: Issue): Issue[] {
  if (issue.code !== 'invalid_union') return [issue];
  const [closest] = issue.errors.filter((branch) => !wrongTypeOf(branch)).sort((a, b) => a.length - b.length);
  return closest?.flatMap((inner) => narrow({ ...inner, path: [...issue.path, ...inner.path] })) ?? [issue];
}

function keysAt(schema: z.core.$ZodType | undefined, path: YamlPath): string[] {
  if (!schema) return [];
  const { def } = (schema as z.core.$ZodTypes)._zod;
  const [step, ...rest] = path;
  if (def.type === 'object') return step === undefined ? Object.keys(def.shape) : keysAt(def.shape[String(step)], rest);
  if (def.type === 'array') return keysAt(def.element, rest);
  if (def.type === 'record') return keysAt(def.valueType, rest);
  if (def.type === 'union') return def.options.flatMap((option) => keysAt(option, path));
  if (def.type === 'pipe') return [...keysAt(def.in, path), ...keysAt(def.out, path)];
  return 'innerType' in def ? keysAt(def.innerType, path) : [];
}

function valueAt(data: unknown, path: YamlPath): unknown {
  return path.reduce((value, step) => (value as Record<PropertyKey, unknown> | null | undefined)?.[step], data);
}

/** The schema decides what an unquoted scalar is: `3.9` as text, `0x10` as a number. `010` has two readings. */
function reread(source: string, issue: Issue): unknown {
  const types = (issue.code === 'invalid_union' ? issue.errors : [[{ ...issue, path: [] }]]).map(wrongTypeOf);
  if (types.includes('string') && !['', '~', 'null'].includes(source)) return source;
  if (types.includes('boolean') && /^(true|false)$/i.test(source)) return source.toLowerCase() === 'true';
  if (!types.includes('number') || /^[-+]?0[\d_]|^$/.test(source)) return undefined;
  const number = Number(source.replaceAll('_', ''));
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER ? number : undefined;
}

function labelOf(path: YamlPath): string {
  const steps = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${String(step)}`));
  return path.length === 0 ? 'the file' : `\`${steps.join('').replace(/^\./, '')}\``;
}

/** Without a plain space after its colon, a key and its value are one piece of text. */
function spaceHint(yaml: YamlFile, path: YamlPath): string {
  const node = yaml.nodeAt(path);
  const isMisread = isScalar(node) && node.type === 'PLAIN' && node.source.includes(':\u00a0');
  return isMisread ? ' There is a no-break space after the colon, where YAML needs a plain one.' : '';
}

/** Like `validateYaml`, but returns every fault. Unknown keys come first, as they explain missing ones. */
export function checkYaml<Schema extends z.ZodType>(
  yaml: YamlFile,
  schema: Schema,
  base: YamlPath = [],
): { value: z.output<Schema> } | { problems: [Problem, ...Problem[]] } {
  let data = valueAt(yaml.data, base);
  let result = schema.safeParse(data, { error: describeIssue });
  if (!result.success) {
    data = structuredClone(data);
    let changed = false;
    for (const issue of result.error.issues.flatMap(narrow)) {
      const node = yaml.nodeAt([...base, ...issue.path]);
      const value = isScalar(node) && node.type === 'PLAIN' ? reread(node.source, issue) : undefined;
      const [key] = issue.path.slice(-1);
      const holder = valueAt(data, issue.path.slice(0, -1));
      if (value === undefined || key === undefined || !(holder instanceof Object)) continue;
      changed = Reflect.set(holder, key, value);
    }
    if (changed) result = schema.safeParse(data, { error: describeIssue });
  }
  if (result.success) return { value: result.data };

  const unknownKeys: Problem[] = [];
  const others: Problem[] = [];
  for (const issue of result.error.issues.slice(0, MAX_ISSUES).flatMap(narrow)) {
    const path = [...base, ...issue.path];
    if (issue.code !== 'unrecognized_keys') {
      const joint = /^(must|is|has|needs|cannot) /.test(issue.message) ? ' ' : ': ';
      others.push({ ...yaml.placeOf(path), message: labelOf(path) + joint + issue.message + spaceHint(yaml, path) });
      continue;
    }
    const known = [...new Set(keysAt(schema, issue.path))];
    for (const key of issue.keys.slice(0, MAX_ISSUES)) {
      const hint = didYouMean(key, known) || ` The keys here are: ${known.join(', ')}.`;
      const inWrongCase = known.some((candidate) => candidate.toLowerCase() === key.toLowerCase());
      const message = `unknown key \`${key}\`${inWrongCase ? '; keys are case-sensitive' : ''}.${hint}`;
      unknownKeys.push({ ...yaml.placeOf([...path, key], 'key'), message });
    }
  }
  const [first = { file: yaml.file, message: result.error.message }, ...rest] = [...unknownKeys, ...others];
  return { problems: [first, ...rest] };
}

/** The file's data as the schema types it, or an `InputError`. Use `z.strictObject` to have unknown keys refused. */
export function validateYaml<Schema extends z.ZodType>(yaml: YamlFile, schema: Schema): z.output<Schema> {
  const result = checkYaml(yaml, schema);
  if ('value' in result) return result.value;
  const { message, ...place } = result.problems[0];
  throw new InputError(message, place);
}
