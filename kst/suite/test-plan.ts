/** Joins the draft of a test with its format and its data. */
import { readdirSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { formatProblem, InputError, type Problem } from '../../support/errors.js';
import { didYouMean } from '../../support/suggest.js';
import { AssertionTyper } from './assertion.js';
import { kindOfPath } from './discovery.js';
import { nodesOfCheck } from '../expression/nodes.js';
import { formatOfType } from '../expression/types.js';
import { closureOf, type FormatLoader } from './formats.js';
import { placeIn, type TestDraft, type Written } from './kst-file.js';
import { metaOf, textOf } from '../ksy/declarations.js';
import { BrokenFormat, type Model } from '../ksy/model.js';
import type { Check, Format, KsType, Test } from '../plan.js';
import { MAX_PROBLEMS } from './source-file.js';

export interface PlanContext {
  file: string;
  /** What the `data` of this file is relative to. */
  dataFolder: string;
  loader: FormatLoader;
  model: Model;
}

export type TestBody = Omit<Test, 'kind' | 'name' | 'identifier' | 'file' | 'line'>;
type TypedParts = Pick<Test, 'params' | 'checks' | 'exception' | 'untyped'>;

/** Collects the faults of a test, so that one run shows them all. */
class Faults {
  readonly inTest: Problem[] = [];
  inFormat: Problem | undefined;

  constructor(private readonly file: string) {}

  /** Returns `[result]`, or records the fault and returns `[]`. */
  try<Result>(work: () => Result): Result[] {
    if (this.inTest.length >= MAX_PROBLEMS) return [];
    try {
      return [work()];
    } catch (error) {
      if (error instanceof BrokenFormat) this.inFormat ??= error.problem;
      else if (error instanceof InputError) this.inTest.push(error.toProblem({ file: this.file }));
      else throw error;
      return [];
    }
  }
}

/** Points to a format whose id cannot be read, since it may be the one that the test means. */
function unnamedHint({ formats }: FormatLoader): string {
  const unnamed = [...formats.values()].find(({ id, document }) => textOf(metaOf(document).id) !== id);
  if (!unnamed) return '';
  const cause = unnamed.problem ?? { file: unnamed.file, message: '`meta/id` is missing, or is not in snake_case.' };
  return ` The id of one format is not known: ${formatProblem(cause)}`;
}

export function findFormat(id: Written, { file, loader }: Pick<PlanContext, 'file' | 'loader'>): Format {
  const [format, other] = loader.candidates(id.text, file);
  if (format && other) {
    const message = `${format.file} and ${other.file} both have the id \`${id.text}\`, and are equally near. Move the test nearer to one, or give it the file name of one.`;
    throw new InputError(message, placeIn(file, id));
  }
  if (format) return loader.graph.originalOf(format);
  const hint = didYouMean(id.text.replace(/\.ksy$/, ''), loader.graph.byId.keys()) || unnamedHint(loader);
  throw new InputError(`no format has the \`meta/id\` \`${id.text}\`.${hint}`, placeIn(file, id));
}

/** An entry of the test's `imports`. One that the test's format imports too is that same file. */
function findImport(id: Written, context: PlanContext): Format {
  const { file, model } = context;
  const format = model.formats.get(id.text) ?? findFormat(id, context);
  if (model.formats.get(id.text) === format) return format;
  const message = `${format.file} cannot be built with this test's format: they need different formats of one id.`;
  throw new InputError(message, placeIn(file, id));
}

function findData(data: TestDraft['data'], { file, dataFolder }: PlanContext): Test['data'] {
  if (data instanceof Uint8Array) return { kind: 'inline', bytes: data };
  const path = resolve(dataFolder, data.text);
  const kind = kindOfPath(path);
  if (kind === 'file') return { kind: 'file', path };
  if (kind === 'folder') throw new InputError(`\`${data.text}\` is a folder, not a data file.`, placeIn(file, data));
  const neighbours = kindOfPath(dirname(path)) === 'folder' ? readdirSync(dirname(path)) : [];
  const hint = didYouMean(
    basename(path),
    neighbours.filter((name) => !/\.ks[ty]$/.test(name) && name !== basename(path)),
  );
  throw new InputError(`the data file \`${data.text}\` does not exist.${hint}`, placeIn(file, data));
}

/** `--update-snapshots` overwrites the snapshot, so it must not be a file that has another use. */
function findMatches(written: Written, data: Test['data'] | undefined, { file, loader }: PlanContext): Test['matches'] {
  const { text, line } = written;
  if (text === 'reference') return { kind: 'reference', line };
  const refuse = (message: string): never => {
    throw new InputError(message, placeIn(file, written));
  };
  const path = resolve(loader.found.root, dirname(file), text);
  const isFromSampleName = data?.kind === 'file' && data.path.includes('*');
  if (text.includes('*') && !isFromSampleName) refuse('a `*` in `matches` needs a glob in `data`.');
  if (/^(true|false|yes|no)$/i.test(text)) refuse('`matches` takes `reference`, or the path of a snapshot.');
  if (kindOfPath(path) === 'folder') refuse(`\`${text}\` is a folder, not a snapshot.`);
  if (/\.ks[ty]$/i.test(path) || (data?.kind === 'file' && data.path === path)) {
    refuse(`\`--update-snapshots\` would overwrite \`${text}\`. Give the snapshot a file of its own.`);
  }
  return { kind: 'snapshot', path, line };
}

function typeParts(draft: TestDraft, format: Format, { file, model }: PlanContext, faults: Faults): TypedParts {
  const type = model.rootOf(format.id);
  if (!type) throw new Error(`the model lacks ${format.id}`);
  const typer = new AssertionTyper(file, { model, type });
  const declared = [...type.members.values()].filter(({ role }) => role === 'param');
  if (declared.length !== draft.params.length) {
    const takes =
      declared.length > 0 ? `the parameters (${declared.map(({ name }) => name).join(', ')})` : 'no parameters';
    const place = draft.params[0] ? placeIn(file, draft.params[0]) : { file, line: draft.line, column: 1 };
    faults.inTest.push({
      ...place,
      message: `\`${format.id}\` takes ${takes}, but \`params\` gives ${draft.params.length}.`,
    });
  }
  const params = declared.flatMap((member, index) => {
    const written = draft.params[index];
    return written ? faults.try(() => typer.param(written, member)) : [];
  });
  const failure = draft.exception;
  const [exception] = failure ? faults.try(() => ({ ...typer.exception(failure), line: failure.type.line })) : [];
  const checks = draft.asserts.flatMap((assertion) => faults.try(() => typer.check(assertion)));
  return { params, checks, ...(exception && { exception }) };
}

function typesIn(check: Check): (KsType | undefined)[] {
  const types = nodesOfCheck(check).map(({ type }) => type);
  return check.kind === 'throws' ? [...types, check.exception.argument] : types;
}

export function planTest(draft: TestDraft, format: Format, context: PlanContext): TestBody | { problems: Problem[] } {
  const { file, model } = context;
  const inputs = new Faults(file);
  const [data] = inputs.try(() => findData(draft.data, context));
  const { matches: compared, roundtrip } = draft;
  const [matches] = compared ? inputs.try(() => findMatches(compared, data, context)) : [];
  const imports = draft.imports.flatMap((id) => inputs.try(() => findImport(id, context)));

  const typing = new Faults(file);
  const parts = typeParts(draft, format, context, typing);
  // A misspelt key in the `.ksy` shows here as a missing field, and the test is not to blame for that.
  const suspects = typing.inTest.length > 0 ? [format, ...imports].flatMap((one) => closureOf(one, model.formats)) : [];
  const untyped = suspects.flatMap((suspect) => model.flawOf(suspect) ?? [])[0] ?? typing.inFormat;
  const problems = [...inputs.inTest, ...(untyped ? [] : typing.inTest)];
  if (!data || problems.length > 0) return { problems };

  const { params, checks, exception } = parts;
  const types = [...params.map(({ type }) => type), exception?.argument, ...checks.flatMap(typesIn)];
  const named = new Set([...imports.map(({ id }) => id), ...types.flatMap(formatOfType)]);
  const uses = [...named].filter((id) => id !== format.id && model.formats.has(id)).sort();
  const options = { ...(matches && { matches }), ...(roundtrip === false && { roundtrip }) };
  return { format: format.id, uses, data, ...options, ...(untyped ? { params: [], checks: [], untyped } : parts) };
}
