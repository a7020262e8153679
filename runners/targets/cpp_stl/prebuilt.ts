/** What every program of a job shares, and the cache keeps: the runtime, the support code and common headers. */
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { JobError } from '../../../support/errors.js';
import { packagePath } from '../../../support/package-path.js';
import { render } from '../../assets.js';
import { listFiles } from '../../host/folder-content.js';
import { ownCode } from '../../host/own-code.js';
import { mustRun } from '../../host/tools.js';
import { compileCommand, compilerKey, runtimeFolder } from './cxx.js';
import type { Kit } from './kit.js';
import { ASSETS, FOLDERS, isSource } from './layout.js';
import { scanSource } from './source-scan.js';

/** Returns the folder for this key, which `make` fills unless it is kept from before. */
type Store = (label: string, key: string[], make: (folder: string) => Promise<void>) => Promise<string>;

/** A precompiled header. It is used only for a file that starts with the same includes, so it changes nothing. */
export interface Prelude {
  includes: string[];
  /** Precompiles it on the first call. */
  flags(): Promise<string[]>;
}

const DRIVER_SOURCES = ['kstest-main.cpp', 'kstest-journal.cpp', 'kstest-memory.cpp'];
const ASSERTION_SOURCES = ['kstest-values.cpp', 'kstest.cpp'];
const MEMORY_CHECK_FLAGS = { valgrind: ['-DKSTEST_VALGRIND'], sanitizers: ['-DKSTEST_SANITIZERS'], off: [] };

/** Waits for all, so that no compiler is still writing when a failure has the folder removed. */
export async function allSettledFirst<Result>(steps: Promise<Result>[]): Promise<Result[]> {
  await Promise.allSettled(steps);
  return Promise.all(steps);
}

function runtimeSources(kit: Kit): string[] {
  const folder = join(runtimeFolder(kit), 'kaitai');
  if (existsSync(join(folder, 'kaitaistruct.h'))) {
    return readdirSync(folder).flatMap((name) => (isSource(name) ? [join(folder, name)] : []));
  }
  throw new JobError(`${runtimeFolder(kit)} is not a C++ runtime: it has no kaitai/kaitaistruct.h`);
}

export class Prebuilt {
  /** For formats and generated tests, and for hand-written specs. */
  readonly preludes?: { runtime: Prelude; boost: Prelude };
  private readonly runtimeSources: string[];
  private readonly runtimeKey: string[];

  constructor(
    private readonly kit: Kit,
    private readonly store: Store,
    usesPreludes: boolean,
  ) {
    this.runtimeSources = runtimeSources(kit);
    this.runtimeKey = [runtimeFolder(kit), kit.host.inputs.digestFolder(join(runtimeFolder(kit), 'kaitai'))];
    if (usesPreludes) {
      this.preludes = {
        runtime: this.prelude(`${kit.standard}.h`, this.runtimeKey),
        boost: this.prelude('boost.h', []),
      };
    }
  }

  /** The absolute paths of the objects that every program is linked with. */
  async objects(runtimeFlags: string[]): Promise<string[]> {
    const folders = await allSettledFirst([...this.fallbacks(), this.driver(), this.runtime(runtimeFlags)]);
    return folders.flatMap((folder) =>
      listFiles(folder).flatMap((file) => (file.endsWith('.o') ? [join(folder, file)] : [])),
    );
  }

  private async compile(purpose: string, args: string[], cwd: string): Promise<void> {
    await mustRun(this.kit.host, purpose, compileCommand(this.kit, args, cwd));
  }

  private compileText(purpose: string, text: string, flags: string[], cwd: string): Promise<void> {
    writeFileSync(join(cwd, 'kstest-support.cpp'), text);
    return this.compile(purpose, [`-I${packagePath(ASSETS, FOLDERS.support)}`, ...flags, 'kstest-support.cpp'], cwd);
  }

  private prelude(name: string, key: string[]): Prelude {
    const header = packagePath(ASSETS, 'preludes', name);
    const flags = async (): Promise<string[]> => {
      // Clang's precompiled header holds the path of its source, so that must not be in a folder that is renamed.
      const folder = await this.store('cpp-prelude', [header, ...key], async (cwd) => {
        copyFileSync(header, join(cwd, name));
        await this.compile('precompile headers', ['-x', 'c++-header', header, '-o', `${name}.gch`], cwd);
      });
      return ['-include', join(folder, name)];
    };
    return { includes: scanSource(readFileSync(header, 'utf8')).includes, flags };
  }

  private driver(): Promise<string> {
    const flags = MEMORY_CHECK_FLAGS[this.kit.memoryCheck.kind];
    return this.store('cpp-driver', flags, (cwd) =>
      this.compileText(
        'build the test driver',
        render(`${ASSETS}/group.cpp.hbs`, { files: DRIVER_SOURCES }),
        flags,
        cwd,
      ),
    );
  }

  /** The assertions are built with the runtime, since they include its headers. */
  private runtime(runtimeFlags: string[]): Promise<string> {
    const flags = [
      ...runtimeFlags,
      ...(this.kit.libraries.withoutConverters ? ['-Diconv_open=kstest_iconv_open'] : []),
    ];
    const purpose = 'build the C++ runtime';
    return this.store('cpp-runtime', [...this.runtimeKey, ...flags], async (cwd) => {
      await allSettledFirst([
        ...this.runtimeSources.map((source) => this.compile(purpose, [...flags, source], cwd)),
        this.compileText(purpose, render(`${ASSETS}/group.cpp.hbs`, { files: ASSERTION_SOURCES }), [], cwd),
      ]);
    });
  }

  /** What stands in for the libraries that the machine lacks. */
  private fallbacks(): Promise<string>[] {
    const { hasBoostLibrary, withoutZlib, withoutConverters } = this.kit.libraries;
    const sources = Object.entries({ 'no-zlib': withoutZlib, 'no-converters': withoutConverters }).flatMap(
      ([name, cause]) =>
        cause === undefined
          ? []
          : [{ name, text: render(`${ASSETS}/fallbacks/${name}.cpp.hbs`, { cause: JSON.stringify(cause) }) }],
    );
    if (!hasBoostLibrary) {
      sources.unshift({
        name: 'boost-test',
        text: readFileSync(packagePath(ASSETS, 'fallbacks/boost-test.cpp'), 'utf8'),
      });
    }
    return sources.map(({ name, text }) =>
      this.store(`cpp-${name}`, [text], (cwd) => this.compileText(`build ${name}.cpp`, text, [], cwd)),
    );
  }
}

export function cachedPrebuilt(kit: Kit): Prebuilt {
  const common = [...compilerKey(kit), kit.boostVersion, ownCode('runners/targets/cpp_stl')];
  return new Prebuilt(
    kit,
    (label, key, make) => kit.host.cache.folder('build', label, [...common, ...key], make),
    true,
  );
}

/** Without the cache and without precompiled headers. */
export function isolatedPrebuilt(kit: Kit, buildFolder: string): Prebuilt {
  const made = new Map<string, Promise<string>>();
  const store: Store = (label, _key, make) => {
    const folder = join(buildFolder, label);
    if (!made.has(label)) mkdirSync(folder);
    const ready = made.get(label) ?? make(folder).then(() => folder);
    made.set(label, ready);
    return ready;
  };
  return new Prebuilt(kit, store, false);
}
