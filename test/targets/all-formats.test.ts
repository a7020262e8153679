import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { openProject } from '../../ci/pipeline/project.js';
import { compileToFolder } from '../../runners/compiler/compiled-folder.js';
import { openCompiler } from '../../runners/compiler/open-compiler.js';
import { createHost } from '../../runners/host/host.js';
import type { LanguageTarget } from '../../runners/target.js';
import { scratch } from '../scratch.js';
import { LANGUAGES, needJob, runFresh } from './languages.js';

const version = (type: string) => `meta: {id: msg}\nseq: [{id: x, type: ${type}}]\n`;
const test = (value: number) => `id: msg\ndata: {hex: ff}\nasserts: [{actual: x, expected: ${value}}]\n`;
const SUITE = {
  'v1/msg.ksy': version('u1'),
  'v1/msg.kst': `${test(255)}cases: [{name: read_only, roundtrip: false}]\n`,
  'v2/msg.ksy': version('s1'),
  'v2/msg.kst': test(-1),
  'with_params.ksy': `meta: {id: with_params}
params: [{id: count, type: u1}, {id: head, type: part}]
seq: [{id: parts, type: part, repeat: expr, repeat-expr: count}]
types: {part: {seq: [{id: one, type: u1}]}}
`,
  'rejected.ksy': 'meta: {id: rejected}\nseq: [{id: x, type: u3}]\n',
  'spoiled.ksy': 'meta: {id: spoiled}\nseq: [{id: x, type: u1}]\n',
};

const WRITERS: Record<string, string[]> = { python: ['python-write'] };
const JOBS = LANGUAGES.flatMap((language) =>
  [...language.jobs.slice(0, 1), ...(WRITERS[language.name] ?? [])].map((job) => ({ job, language })),
);

it.for(JOBS)('$job says which formats build, and runs two formats of one id', async ({ job, language }, context) => {
  const options = { ...(await needJob(context, job, language)), suite: scratch(SUITE) };
  const { suite, jobs, compiler: choice, machine } = await openProject(options);
  const { compile, mode } = jobs[0]!.target as LanguageTarget;
  const compiled = scratch();
  const folder = join(compiled, job);
  await compileToFolder(await openCompiler(choice, compile, createHost(machine)), suite, compile, folder);
  const manifest = JSON.parse(readFileSync(join(folder, 'kstest-compiled.json'), 'utf8'));
  for (const path of manifest.formats.spoiled.paths) appendFileSync(join(folder, path), '\n) ] }\n');

  const { verdicts } = await runFresh({ ...options, compiled, allFormats: true });
  const suffix = mode === 'roundtrip' ? '.ReadWriteRoundtrip' : '';
  expect(Object.fromEntries([...verdicts].map(([name, { status }]) => [name, status]))).toEqual({
    [`V1Msg${suffix}`]: 'passed',
    [`V2Msg${suffix}`]: 'passed',
    ...(mode === 'parse' && { 'V1Msg.ReadOnly': 'passed' }),
    'V1Msg.Builds': 'passed',
    'V2Msg.Builds': 'passed',
    'WithParams.Builds': 'passed',
    'Rejected.Builds': 'format_build_failed',
    'Spoiled.Builds': 'format_build_failed',
  });
});
