import { describe, expect, it } from 'vitest';
import { upperCamel } from '../../support/names.js';
import { scratch, type Files } from '../scratch.js';
import type { Language } from './language.js';
import { LANGUAGES, needJob, runFresh } from './languages.js';

function soundTest(id: string): Files {
  return {
    [`${id}.ksy`]: `meta: {id: ${id}}\nseq: [{id: one, type: u1}]`,
    [`${id}.kst`]: `id: ${id}\ndata: {hex: 07}\nasserts: [{actual: one, expected: 7}]`,
  };
}

/** Tests run in the order of their names, so a sound one follows each fault. */
function faultSuite({ name, faults, faultsInOpaqueTypes }: Language): Files {
  const parts = Object.entries(faults).map(([id, { files }]) => ({
    [`${id}.ksy`]: faultsInOpaqueTypes
      ? `meta: {id: ${id}, ks-opaque-types: true}\nseq: [{id: body, size: 1}, {id: tail, type: ${id}_fx}]`
      : `meta: {id: ${id}}\nseq: [{id: body, size: 1, process: ${id}_fx}]`,
    [`${id}.kst`]: `id: ${id}\ndata: {hex: 07}\nasserts: [{actual: body.length, expected: 1}]`,
    ...Object.fromEntries(Object.entries(files).map(([path, content]) => [`native/${name}/${path}`, content])),
    ...soundTest(`${id}_sound`),
  }));
  return Object.assign(
    {
      ...soundTest('a_sound'),
      'rejected.ksy': 'meta: {id: rejected}\nseq:\n  - id: one\n    type: no_such_type\n',
      'rejected.kst': 'id: rejected\ndata: {hex: 07}',
      'importer.ksy': 'meta: {id: importer, imports: [rejected]}\nseq: [{id: one, type: rejected}]',
      'importer.kst': 'id: importer\ndata: {hex: 07}',
    },
    ...parts,
  );
}

describe.each(LANGUAGES.filter(({ jobs }) => jobs.length > 0))('$name', (language) => {
  it('gives each faulty test its status and reason, and passes every sound one', async (context) => {
    const options = await needJob(context, language.jobs[0]!, language);
    const limits = { timeoutSeconds: Number(process.env.KSTEST_FAULT_TIMEOUT ?? 8), memoryLimitMib: 512 };
    const { verdicts } = await runFresh({ ...options, ...limits, suite: scratch(faultSuite(language)) });

    const rejected = {
      status: 'format_build_failed',
      reason: 'compiler_error',
      message: /rejected\.ksy:4:.*no_such_type/,
    };
    for (const [id, { status, reason, message = /\S/ }] of Object.entries({
      ...language.faults,
      rejected,
      importer: rejected,
    })) {
      const verdict = verdicts.get(upperCamel(id));
      expect.soft(verdict, `${id}: ${verdict?.failure?.message}`).toMatchObject({ status, reason });
      expect.soft([verdict?.failure?.message, verdict?.failure?.log].join('\n'), id).toMatch(message);
    }
    for (const id of ['a', ...Object.keys(language.faults)]) {
      const verdict = verdicts.get(upperCamel(`${id}_sound`));
      expect.soft(verdict?.status, `${id}_sound: ${verdict?.failure?.message}`).toBe('passed');
    }
  });
});
