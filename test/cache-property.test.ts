/** Edits a suite at random, between runs and during them. Whatever the cache then gives must be what `--force` gives. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import type { RunEvent } from '../ci/api.js';
import { scratch, writeFiles, type Files } from './scratch.js';
import { byteTest, pythonRuntime, pythonTest, run } from './small-suite.js';

const SEED = Number(process.env.KSTEST_SEED ?? 1);

/** The moments of a run at which a file can be saved, in their order. */
const MOMENTS = ['job-planned', 'translate', 'build', 'run', 'test-ran', 'verdict'] as const;
const momentOf = (event: RunEvent) => (event.kind === 'stage' ? event.stage : event.kind);

const processor = (...lines: string[]) =>
  pythonTest('processed', 'if os.environ.get("BREAK"): return b"e"', ...lines)['native/python/processed_fx.py']!;

/** For each kind of input: its file, a content with which its test passes, and one with which it fails. */
function inputsOf(runtime: string): Record<string, [file: string, sound: Files[string], broken: Files[string]]> {
  const imported = (type: string) => `meta: {id: inner}\nseq: [{id: one, type: ${type}}]`;
  return {
    format: [
      'suite/plain.ksy',
      'meta: {id: plain}\nseq: [{id: one, type: u1}]',
      'meta: {id: plain}\nseq: [{id: one, type: b4}]',
    ],
    import: ['suite/inner.ksy', imported('u1'), imported('b4')],
    data: ['suite/sample.bin', Uint8Array.of(7), Uint8Array.of(8)],
    test: ['suite/edited.kst', byteTest('edited')['edited.kst']!, byteTest('edited', 8)['edited.kst']!],
    snapshot: ['suite/pinned.txt', 'one = 7\n', 'one = 8\n'],
    helper: ['suite/native/python/processed_fx.py', processor(), processor('data = b"h"')],
    runtime: ['runtime/kaitaistruct.py', runtime, `${runtime}\nKaitaiStream.read_s1 = lambda self: 0\n`],
    settings: ['suite/kstest.yaml', 'jobs: {python: {}}', 'jobs: {python: {env: {BREAK: "1"}}}'],
  };
}

const SUITE: Files = {
  ...byteTest('plain'),
  ...byteTest('edited'),
  ...byteTest('signed'),
  ...byteTest('sampled'),
  ...byteTest('pinned'),
  ...pythonTest('processed'),
  'signed.ksy': 'meta: {id: signed}\nseq: [{id: one, type: s1}]',
  'sampled.kst': 'id: sampled\ndata: sample.bin\nasserts: [{actual: one, expected: 7}]',
  'pinned.kst': 'id: pinned\ndata: {hex: 07}\nmatches: pinned.txt',
  'outer.ksy': 'meta: {id: outer, imports: [inner]}\nseq: [{id: child, type: inner}]',
  'outer.kst': 'id: outer\ndata: {hex: 07}\nasserts: [{actual: child.one, expected: 7}]',
};

it('gives the verdicts of --force, whatever is edited and whenever', async (context) => {
  const inputs = inputsOf(readFileSync(join(await pythonRuntime(context), 'kaitaistruct.py'), 'utf8'));
  const kinds = Object.keys(inputs);
  const top = scratch();
  writeFiles(join(top, 'suite'), SUITE);
  const options = { suite: join(top, 'suite'), targets: ['python'], runtimes: { python: join(top, 'runtime') } };
  const [cacheDir, otherCacheDir] = [scratch(), scratch()];

  const broken = new Set<string>();
  const save = (kind: string) => writeFiles(top, { [inputs[kind]![0]]: inputs[kind]![broken.has(kind) ? 2 : 1] });
  const toggle = (kind: string) => (broken.delete(kind) || broken.add(kind), save(kind));
  kinds.forEach(save);

  const outcomeOf = ({ verdicts }: Awaited<ReturnType<typeof run>>) =>
    Object.fromEntries([...verdicts].map(([name, { status, failure }]) => [name, [status, failure?.message]]));
  const forced = new Map<string, object>();
  const expectCacheToAgree = async (story: string) => {
    const state = [...broken].sort().join();
    // A forced run writes to its cache, and would repair the one under test.
    if (!forced.has(state))
      forced.set(state, outcomeOf(await run({ ...options, cacheDir: otherCacheDir, force: true })));
    expect(outcomeOf(await run({ ...options, cacheDir })), `seed ${SEED}, ${story}`).toEqual(forced.get(state));
  };

  // Each kind is saved twice in mid-run: once before the tests start, and once at any moment.
  const anyMoment = fc.nat(MOMENTS.length - 1);
  const editOf = (kind: string, at: fc.Arbitrary<number>) =>
    fc.record({ kind: fc.constant(kind), at, undoAt: fc.option(anyMoment, { freq: 2 }), keep: fc.boolean() });
  const edits = fc.tuple(...kinds.flatMap((kind) => [editOf(kind, fc.constant(1)), editOf(kind, anyMoment)]));
  const [steps] = fc.sample(
    edits.chain((all) => fc.shuffledSubarray(all, { minLength: all.length })),
    { seed: SEED, numRuns: 1 },
  );

  for (const [index, step] of steps!.entries()) {
    const { kind, at, undoAt, keep } = step;
    const story = `step ${index}: ${JSON.stringify(step)}`;
    // With this edit no verdict is in the cache, so the run goes through every stage.
    writeFiles(top, { 'runtime/note.txt': String(index) });
    const wasBroken = broken.has(kind);
    const due = [at, ...(undoAt !== null && undoAt > at ? [undoAt] : [])].map((moment) => MOMENTS[moment]);
    const onEvent = (event: RunEvent) => momentOf(event) === due[0] && due.shift() && toggle(kind);
    await run({ ...options, cacheDir, onEvent });
    expect(due, story).toEqual([]);

    if (broken.has(kind) !== wasBroken) toggle(kind);
    await expectCacheToAgree(`${story}, with the old content`);
    toggle(kind);
    await expectCacheToAgree(`${story}, with the new content`);
    if (!keep) toggle(kind);
  }
  expect(new Set([...forced.values()].map((outcome) => JSON.stringify(outcome))).size).toBeGreaterThan(kinds.length);
});
