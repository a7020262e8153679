/** What is particular to the C# target, on Mono. The tests that every language must pass are beside this file. */
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { beforeEach, describe, expect, it } from 'vitest';
import { loadSuite } from '../../kst/suite/suite.js';
import { PLAIN_ENVIRONMENT } from '../../runners/host/host.js';
import { csharp } from '../../runners/targets/csharp/index.js';
import { packagePath } from '../../support/package-path.js';
import { needShared, needTool, runtimeOrStandIn } from '../prerequisites.js';
import { scratch } from '../scratch.js';
import { processor } from './languages/csharp.js';
import { notPassed, oneByte, runFiles, TYPED_SUITE, under } from './typed-suite.js';

const JOB = 'csharp@mono';

beforeEach((context) => ['mcs', 'nunit-console'].forEach((tool) => needTool(context, tool)));

const spec = (name: string, members: string) => ({
  [`Spec${name}.cs`]: `using NUnit.Framework;\nnamespace Any { [TestFixture] public class Spec${name} { ${members} } }`,
});

it('spells every kind of parameter and field', async () => {
  const runtimes = { csharp: runtimeOrStandIn('csharp') };
  const [results] = await runFiles(TYPED_SUITE, [JOB], { runtimes });
  expect(notPassed(results!)).toEqual({});
  expect(results?.verdicts.size).toBe(21);
});

describe('without its runtime', () => {
  const standIn = {
    'KaitaiStream.cs': `namespace Kaitai {
      public class KaitaiStream : System.IO.BinaryReader {
        public KaitaiStream(string file) : base(System.IO.File.OpenRead(file)) {}
        public byte ReadU1() { return ReadByte(); }
      }
      public class KaitaiStruct {
        protected KaitaiStream m_io;
        public KaitaiStruct(KaitaiStream io) { m_io = io; }
      }
      public interface CustomDecoder { byte[] Decode(byte[] data); }
    }`,
  };
  const processed = (id: string) => ({
    [`${id}.ksy`]: `meta: {id: ${id}}\nseq: [{id: body, size: 1, process: same_fx}]\n`,
    [`${id}.kst`]: `id: ${id}\ndata: {hex: '07'}\nasserts: [{actual: body, expected: [7]}]\n`,
  });

  it('gives each test the verdict of its own files, past a crash', async () => {
    const files = {
      ...oneByte('first'),
      ...oneByte('differs', 8),
      // Its class hides the namespace `System` from all in `Kaitai`, such as the processor.
      ...oneByte('system'),
      ...processed('processed'),
      ...under('native/csharp', {
        ...processor('SameFx', 'System.Array.Reverse(data); return data;'),
        ...spec('Exits', '[Test] public void A() { System.Environment.Exit(0); }'),
        ...spec('Sound', '[TestCase(1), TestCase(2)] public void A(int n) { Assert.Greater(n, 0); }'),
        ...spec('Wrong', '[TestCase(1), TestCase(0)] public void A(int n) { Assert.Greater(n, 0); }'),
        ...spec('Ignored', '[Test, Ignore("later")] public void A() {}'),
        ...spec(
          'BadSetUp',
          '[TestFixtureSetUp] public void S() { throw new System.Exception(); } [Test] public void A() {}',
        ),
        ...spec(
          'BadTearDown',
          '[TestFixtureTearDown] public void T() { throw new System.Exception(); } [Test] public void A() {}',
        ),
        ...spec('Empty', ''),
        ...spec('Unparsable', '{'),
      }),
    };
    const [results] = await runFiles(files, [JOB], { runtimes: { csharp: scratch(standIn) } });
    expect(notPassed(results!)).toEqual({
      Differs: 'failed assertion',
      Exits: 'failed crashed',
      Wrong: 'failed assertion',
      Ignored: 'skipped',
      BadSetUp: expect.stringMatching(/^failed/),
      BadTearDown: expect.stringMatching(/^failed/),
      Empty: 'failed not_run',
      Unparsable: 'spec_build_failed build_error',
    });
    expect(results?.verdicts.size).toBe(12);
  });

  it('finds a processor inside a spec that is not selected', async () => {
    const source = Object.values({
      ...spec('Host', '[Test] public void A() {}'),
      ...processor('SameFx', 'return data;'),
    });
    const files = { ...processed('guest'), 'native/csharp/SpecHost.cs': source.join('\n') };
    const [results] = await runFiles(files, [JOB], { runtimes: { csharp: scratch(standIn) }, filters: ['Guest'] });
    expect(results?.verdicts.get('Guest')?.status).toBe('passed');
  });

  it("takes the runtime from NuGet's folder", async () => {
    const packages = scratch(standIn);
    const library = join(packages, 'kaitaistruct.runtime.csharp/0.11.0/lib/netstandard2.0');
    mkdirSync(library, { recursive: true });
    await execa('mcs', ['-t:library', '-out:Kaitai.Struct.Runtime.dll', '../../../../KaitaiStream.cs'], {
      cwd: library,
    });
    const settings = JSON.stringify({ jobs: { [JOB]: { env: { NUGET_PACKAGES: packages } } } });
    const [results] = await runFiles({ ...oneByte('first'), 'kstest.yaml': settings }, [JOB]);
    expect(results?.verdicts.get('First')?.status, results?.meta.error).toBe('passed');
  });

  it('writes tests that mcs can parse', async (context) => {
    const parse = (cwd: string) => execa('mcs', ['--parse', '-recurse:*.cs'], { cwd, all: true, reject: false });
    expect((await parse(scratch({ 'tests/Bad.cs': 'class {' }))).exitCode).toBe(1);
    for (const folder of [packagePath('specs'), needShared(context, 'kaitai-suite')]) {
      const suite = loadSuite(folder, {});
      const files = suite.tests
        .filter((test) => test.kind === 'test')
        .map((test) => csharp.translate(test, { suite, environment: PLAIN_ENVIRONMENT, dataPath: 'data.bin' }));
      const cwd = scratch(Object.fromEntries(files.map(({ path, content }) => [path, content])));
      const { exitCode, all } = await parse(cwd);
      expect(files.length).toBeGreaterThan(0);
      expect(exitCode, all).toBe(0);
    }
  });
});
