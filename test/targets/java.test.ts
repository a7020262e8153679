/** What is particular to the Java targets. The tests that every language must pass are beside this file. */
import { beforeEach, expect, it } from 'vitest';
import { scratch } from '../scratch.js';
import { needJob, runFresh } from './languages.js';
import { notPassed, oneByte, runFiles, TYPED_SUITE, under } from './typed-suite.js';

beforeEach((context) => needJob(context, 'java').then(() => undefined));

const spec = (name: string, members: string) =>
  `package any.where;\nimport org.testng.annotations.*;\npublic class Test${name} { ${members} }`;
const SKIP = 'throw new org.testng.SkipException("later");';

it('gives the same verdicts on both stream back ends, each the verdict of its own files', async () => {
  const files = {
    ...TYPED_SUITE,
    // Its class hides `java.lang.String`, which breaks it and must not break the others.
    ...oneByte('string'),
    ...oneByte('number'),
    ...under('native/java', {
      'TestSound.java': spec(
        'Sound',
        '@Test public void a() { assert io.kaitai.struct.testformats.Values.class != null; }',
      ),
      'TestWrong.java': spec('Wrong', '@Test public void a() {} @Test public void b() { org.testng.Assert.fail(); }'),
      'TestKeyword.java': spec('Keyword', '@Test public void a() { assert false; }'),
      'TestSkipped.java': spec('Skipped', `@Test public void a() { ${SKIP} }`),
      'TestBadSetUp.java': spec(
        'BadSetUp',
        '@BeforeClass public void s() { throw new Error(); } @Test public void a() {}',
      ),
      'TestEmpty.java': spec('Empty', '@Test(enabled = false) public void a() {}'),
      'TestUnparsable.java': spec('Unparsable', '{'),
    }),
  };
  for (const results of await runFiles(files, ['java', 'java@random-access-file'])) {
    expect(notPassed(results), results.meta.job).toEqual({
      String: 'format_build_failed build_error',
      Wrong: 'failed assertion',
      Keyword: 'failed assertion',
      Skipped: 'skipped',
      BadSetUp: 'failed exception',
      Empty: 'failed not_run',
      Unparsable: 'spec_build_failed build_error',
    });
    expect(results.verdicts.size).toBe(30);
  }
});

it('names the path at which a round trip differs, and gives each hand-written method a verdict', async () => {
  const files = {
    ...oneByte('sound'),
    'refused.kst': "id: sound\ndata: {hex: ''}\nexception: EndOfStreamError\n",
    'lossy.ksy': `
meta: {id: lossy}
params: [{id: count, type: u1}]
seq: [{id: data_chunks, type: chunk, repeat: expr, repeat-expr: count}]
types: {chunk: {instances: {late_body: {pos: _parent.count, size: 1, process: lossy_fx}}}}
`,
    'lossy.kst': 'id: lossy\nparams: [1]\ndata: {hex: 01 02}\n',
    ...under('native/java', {
      'testwrite/LossyFx.java': `package io.kaitai.struct.testwrite;
        public class LossyFx implements io.kaitai.struct.CustomProcessor {
            public byte[] decode(byte[] data) { return data; }
            public byte[] encode(byte[] data) { return new byte[data.length]; }
        }`,
      'specwrite/TestEdits.java': spec(
        'Edits',
        `@Test public void testGood() {} @Test public void testBadSize() { throw new Error(); } @Test public void testLater() { ${SKIP} }`,
      ),
      'TestOnlyForReading.java': spec('OnlyForReading', '{'),
    }),
  };
  for (const results of await runFiles(files, ['java-write', 'java-write@random-access-file'])) {
    expect(notPassed(results), results.meta.job).toEqual({
      'Refused.ReadWriteRoundtrip': 'skipped',
      'Lossy.ReadWriteRoundtrip': 'failed assertion',
      'Edits.BadSize': 'failed exception',
      'Edits.Later': 'skipped',
    });
    expect([...results.verdicts.keys()]).toEqual(expect.arrayContaining(['Sound.ReadWriteRoundtrip', 'Edits.Good']));
    expect(results.verdicts.get('Lossy.ReadWriteRoundtrip')?.failure?.message).toBe(
      'data_chunks[0].late_body differs after writing and reading back\n  expected: [02]\n  actual:   [00]',
    );
  }
});

it('compiles a runtime folder in place of the published runtime', async () => {
  const source = (declaration: string) => `package io.kaitai.struct;\npublic ${declaration}`;
  const runtime = under('src/main/java/io/kaitai/struct', {
    'KaitaiStruct.java': source(
      'class KaitaiStruct { protected KaitaiStream _io; public KaitaiStruct(KaitaiStream io) { _io = io; } }',
    ),
    'KaitaiStream.java': source(
      'class KaitaiStream implements AutoCloseable { public int readU1() { return 42; } public void close() {} }',
    ),
    'ByteBufferKaitaiStream.java': source(
      'class ByteBufferKaitaiStream extends KaitaiStream { public ByteBufferKaitaiStream(Object from) {} }',
    ),
  });
  const [results] = await runFiles(oneByte('answer', 42), ['java'], { runtimes: { java: scratch(runtime) } });
  expect(results?.verdicts.get('Answer')?.status, results?.meta.error).toBe('passed');

  const broken = scratch({ ...runtime, 'src/main/java/io/kaitai/struct/Bad.java': '{' });
  const [failed] = await runFiles(oneByte('answer', 42), ['java'], { runtimes: { java: broken } });
  expect(failed?.meta.error).toContain('could not compile the runtime');
});

it('compares the enums of a compiler that gives an object for an unlisted number', async () => {
  const newEnum = (name: string) => `
    public interface I${name} extends IKaitaiEnum {
        final class Unknown extends IKaitaiEnum.Unknown implements I${name} {
            Unknown(long id) { super(id); }
            public String toString() { return "${name}(" + id + ")"; }
        }
    }
    public enum ${name} implements I${name} {
        FIRST;
        public long id() { return 1; }
        public static I${name} byId(long id) { return id == 1 ? FIRST : new I${name}.Unknown(id); }
    }`;
  const compiled = scratch({
    'java/src/io/kaitai/struct/testformats/Zoo.java': `package io.kaitai.struct.testformats;
      import io.kaitai.struct.*;
      public class Zoo extends KaitaiStruct {
          ${newEnum('Pet')} ${newEnum('Plant')}
          private final IPet known = Pet.byId(_io.readU1()), odd = Pet.byId(_io.readU1());
          private final IPlant misread = Plant.byId(_io.readU1());
          public Zoo(KaitaiStream io) { super(io); }
          public IPet known() { return known; }
          public IPet odd() { return odd; }
          public IPlant misread() { return misread; }
      }`,
  });
  const check = (name: string, actual: string, expected: string) => ({ name, asserts: [{ actual, expected }] });
  const fields = ['known', 'odd', 'misread'].map((id) => ({ id, type: 'u1', enum: 'pet' }));
  const files = {
    'zoo.ksy': JSON.stringify({ meta: { id: 'zoo' }, seq: fields, enums: { pet: { 1: 'first' } } }),
    'zoo.kst': JSON.stringify({
      id: 'zoo',
      data: { hex: '01 09 09' },
      cases: [
        check('listed', 'known', 'zoo::pet::first'),
        check('unlisted', 'odd', '9'),
        check('number', 'odd.to_i', '9'),
        check('compared', 'odd == known', 'false'),
        check('other_number', 'odd', '8'),
        check('other_enum', 'misread', '9'),
      ],
    }),
    'native/java/IKaitaiEnum.java': `package io.kaitai.struct;
      public interface IKaitaiEnum {
          long id();
          abstract class Unknown implements IKaitaiEnum {
              protected final long id;
              protected Unknown(long id) { this.id = id; }
              public long id() { return id; }
          }
      }`,
  };
  const [results] = await runFiles(files, ['java'], { compiled });
  const failed = 'failed assertion';
  expect(notPassed(results!)).toEqual({ 'Zoo.OtherNumber': failed, 'Zoo.OtherEnum': failed });
  expect(results!.verdicts.size).toBe(6);
  expect(results!.verdicts.get('Zoo.OtherNumber')?.failure).toMatchObject({ expected: 'Pet(8)', actual: 'Pet(9)' });
});

it('compares the values of a round trip, and not the sizes that the generated code keeps', async (context) => {
  const suite = scratch({
    'packed.ksy': `meta: {id: packed}
seq: [{id: body, type: part, terminator: 0x2b, process: zlib}]
types: {part: {seq: [{id: number, type: u1}]}}`,
    // A stored block, which is longer than what compressing the byte again gives.
    'packed.kst': 'id: packed\ndata: {hex: 7801 010100feff 07 00080008 2b}',
  });
  const { verdicts } = await runFresh({ ...(await needJob(context, 'java-write')), suite });
  expect(verdicts.get('Packed.ReadWriteRoundtrip')).toMatchObject({ status: 'passed' });
});
