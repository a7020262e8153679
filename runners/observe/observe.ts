/**
 * Parses a sample in Python and brings back its values. Python's integers are exact, and it needs no build.
 * The observer runs as a test of the Python target, so it gets that target's runtime, custom processors and limits.
 */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Verdict } from '../../aggregate/results/result.js';
import { closureOf } from '../../kst/suite/formats.js';
import { isMapping, type Member, typeNamesOf, type TypeSpec, typesWithin } from '../../kst/ksy/declarations.js';
import type { Model } from '../../kst/ksy/model.js';
import { findType } from '../../kst/ksy/names.js';
import { EXCEPTION_NAMES, type Test } from '../../kst/plan.js';
import { InputError, JobError } from '../../support/errors.js';
import { upperCamel } from '../../support/names.js';
import { assetFile, render } from '../assets.js';
import type { Job } from '../engine/job.js';
import { withTemporaryFolder } from '../host/temporary-folder.js';
import type { LanguageTarget, TranslateContext } from '../target.js';
import { RULES, stringLiteral } from '../targets/python/dialect.js';
import { python } from '../targets/python/index.js';
import { viewOf } from '../codegen/test-view.js';
import { CHARACTERS_PER_BYTE, type Observation, type Sampling } from './observation.js';
import { type Bench, runTests } from './scratch-run.js';

const ASSETS = 'runners/observe/assets';
/** With its space, it cannot be the name of a hand-written spec, which would run in its place. */
const NAME = 'The observation';

export interface ObserveRequest {
  /** Says what to parse. The `actual` of each of its checks is answered. */
  test: Test;
  model: Model;
  sampling: Sampling;
  /** Does not walk the parsed file. */
  answersOnly?: boolean;
}

/** Whether a switch lies at or below this field, outside any array or instance. */
function leadsToSwitch(model: Model, member: Member, visited = new Set<Member>()): boolean {
  if (member.role !== 'seq' || member.repeated || visited.has(member)) return false;
  if (isMapping(member.keys.type)) return true;
  visited.add(member);
  const [[, name] = []] = typeNamesOf(member);
  const type = name === undefined ? undefined : findType({ names: name.split('::') }, member.owner, model.rootOf);
  return [...(type?.members.values() ?? [])].some((inner) => leadsToSwitch(model, inner, visited));
}

/** Parameters are given, not parsed, and not every target lets a test read a field that has no `id`. */
function describeType(model: Model, type: TypeSpec): object {
  const named = [...type.members.values()].filter(({ name, role }) => role !== 'param' && !name.startsWith('_'));
  const members = named.map((member) => {
    const { name, role, repeated } = member;
    return { name, role, repeated, switched: leadsToSwitch(model, member) };
  });
  return { path: type.path, members };
}

function renderObserver(
  { test, model, sampling, answersOnly }: ObserveRequest,
  context: TranslateContext,
  output: string,
): string {
  const formats = [test.format, ...test.uses].flatMap((id) => model.formats.get(id) ?? []);
  const ids = [...new Set(formats.flatMap((format) => closureOf(format, model.formats)).map(({ id }) => id))];
  const types = ids.flatMap((id) => model.rootOf(id) ?? []).flatMap(typesWithin);
  const request = {
    output,
    sampling,
    characters: sampling.bytes * CHARACTERS_PER_BYTE,
    survey: !answersOnly,
    errors: EXCEPTION_NAMES,
    types: types.map((type) => describeType(model, type)),
  };
  return render(`${ASSETS}/observation.py.hbs`, {
    ...viewOf(test, context, RULES),
    imports: ids.map((id) => ({ module: `${python.formatFolder}.${id}`, name: upperCamel(id) })),
    classes: types.map(({ path }) => path.map(upperCamel).join('.')),
    request: stringLiteral(JSON.stringify(request)),
  });
}

function observerTarget(request: ObserveRequest, output: string): LanguageTarget {
  return {
    ...python,
    name: 'python-observer',
    translate(test, context) {
      const file = python.translate(test, context);
      // The engine also translates a test of its own, to tell a broken toolchain from a broken format.
      return test.name === NAME ? { ...file, content: renderObserver(request, context, output) } : file;
    },
    support: (contents, environment) => [
      ...python.support(contents, environment),
      ...['kstest_observer.py', 'kstest_sampling.py'].map((name) => assetFile(`${ASSETS}/${name}`, name)),
    ],
  };
}

function failureOf(verdict: Verdict | undefined): Error {
  const message = verdict?.failure?.message ?? 'it gave no verdict';
  if (verdict?.reason === 'compiler_error') return new InputError(`the format does not compile.\n${message}`);
  const flag =
    verdict?.reason === 'timeout' ? '--timeout' : verdict?.reason === 'out_of_memory' ? '--memory-limit' : '';
  const remedy = flag && `\nIf the format does not loop for ever, raise ${flag}.`;
  return new JobError(
    `Python could not read the sample: ${message}${remedy}`,
    flag ? '' : (verdict?.failure?.trace ?? ''),
  );
}

/** `job` is one of the Python target. A parse error is an observation; a format that does not compile is thrown. */
export function observe(bench: Bench, job: Job, request: ObserveRequest): Promise<Observation> {
  return withTemporaryFolder(async (folder) => {
    const output = join(folder, 'observation.json');
    const observer = { ...job, target: observerTarget(request, output) };
    // An isolated run leaves no verdict in the cache. A cached one would come without its observation.
    const verdict = (await runTests(bench, observer, [{ ...request.test, name: NAME }], true)).get(NAME);
    if (verdict?.status !== 'passed') throw failureOf(verdict);
    return JSON.parse(readFileSync(output, 'utf8')) as Observation;
  });
}
