/** What the interpreted languages need from the machine: their runtime, and the libraries of hand-written specs. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { execa } from 'execa';
import { describe, expect, it, onTestFinished } from 'vitest';
import { runSuite } from '../../ci/api.js';
import { availability } from '../../ci/pipeline/availability.js';
import { packagePath } from '../../support/package-path.js';
import { kstest } from '../cli.js';
import { needTool } from '../prerequisites.js';
import { scratch, writeFiles, type Files } from '../scratch.js';
import { standInFiles } from './interpreted-stand-ins.js';

const PHP_PACKAGE = 'kaitai-io/kaitai_struct_php_runtime';
const SUITE = {
  'one_byte.ksy': 'meta: {id: one_byte}\nseq: [{id: value, type: u1}]',
  'one_byte.kst': "id: one_byte\ndata: {hex: '07'}\nasserts: [{actual: value, expected: 7}]",
};

function under(folder: string, files: Files): Files {
  return Object.fromEntries(Object.entries(files).map(([path, content]) => [`${folder}/${path}`, content]));
}

function suiteWith(jobs: Record<string, object>, files: Files = {}): string {
  return scratch({ ...SUITE, ...files, 'kstest.yaml': JSON.stringify({ jobs }) });
}

/** Package managers do not decode a `file:` URL alike, so this folder has a plain name. */
function registryFolder(files: Files = {}): string {
  const folder = mkdtempSync(join(tmpdir(), 'kstest-registry-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  writeFiles(folder, files);
  return folder;
}

/** Each makes a registry in a folder, with the stand-in as release 0.11, and returns the variables that select it. */
const REGISTRIES = {
  async ruby(folder: string) {
    writeFiles(folder, standInFiles('ruby'));
    const publish = `
      spec = Gem::Specification.new('kaitai-struct', '0.11') do |s|
        s.summary, s.authors, s.files = 'A stand-in', ['kstest'], Dir['lib/**/*.rb']
      end
      FileUtils.mkdir_p(['gems', 'quick/Marshal.4.8'])
      FileUtils.mv(Gem::Package.build(spec), 'gems')
      File.binwrite("quick/Marshal.4.8/#{spec.full_name}.gemspec.rz", Zlib.deflate(Marshal.dump(spec)))
      { '' => [spec.name_tuple.to_a], 'latest_' => [spec.name_tuple.to_a], 'prerelease_' => [] }.each do |kind, list|
        File.binwrite("#{kind}specs.4.8.gz", Zlib.gzip(Marshal.dump(list)))
      end`;
    await execa('ruby', ['-rrubygems/package', '-rfileutils', '-rzlib', '-e', publish], { cwd: folder });
    writeFiles(folder, { gemrc: `:sources: ["${pathToFileURL(folder).href}/"]\n` });
    return { GEMRC: join(folder, 'gemrc'), GEM_SPEC_CACHE: join(folder, 'spec-cache') };
  },
  php(folder: string) {
    const repositories = [
      { type: 'path', url: join(folder, 'source'), options: { symlink: false } },
      { 'packagist.org': false },
    ];
    writeFiles(folder, {
      ...under('source', standInFiles('php')),
      'source/composer.json': JSON.stringify({ name: PHP_PACKAGE, version: '0.11' }),
      'config.json': JSON.stringify({ repositories }),
    });
    return { COMPOSER_HOME: folder };
  },
  async perl(folder: string) {
    const [name, author] = ['IO-KaitaiStruct-0.011', 'K/KS/KSTEST'];
    writeFiles(folder, {
      ...under(name, standInFiles('perl')),
      [`${name}/Makefile.PL`]: `use ExtUtils::MakeMaker; WriteMakefile(NAME => 'IO::KaitaiStruct', VERSION => '0.011');`,
      [`authors/id/${author}/CHECKSUMS`]: '',
      'modules/02packages.details.txt.gz': gzipSync(`File: index\n\nIO::KaitaiStruct 0.011 ${author}/${name}.tar.gz\n`),
    });
    await execa('tar', ['-czf', `authors/id/${author}/${name}.tar.gz`, name], { cwd: folder });
    return { PERL_CPANM_OPT: `--mirror ${pathToFileURL(folder).href} --mirror-only` };
  },
};

/** What each package manager leaves on the machine, and the variables that make the interpreter look there. */
const INSTALLATIONS = {
  ruby(version: string, folder: string) {
    const name = `kaitai-struct-${version}`;
    writeFiles(join(folder, 'home'), {
      [`specifications/${name}.gemspec`]: `Gem::Specification.new('kaitai-struct', '${version}')`,
      ...under(`gems/${name}`, standInFiles('ruby')),
    });
    return { GEM_HOME: join(folder, 'home') };
  },
  php(version: string, folder: string) {
    writeFiles(folder, {
      'vendor/composer/installed.json': JSON.stringify({ packages: [{ name: PHP_PACKAGE, version }] }),
      ...under(`vendor/${PHP_PACKAGE}`, standInFiles('php')),
    });
    return { COMPOSER_HOME: folder };
  },
  perl(version: string, folder: string) {
    const module = standInFiles('perl')['lib/IO/KaitaiStruct.pm']!.replace('0.011', version.replace('.', '.0'));
    writeFiles(folder, { 'home/IO/KaitaiStruct.pm': module });
    return { PERL5LIB: join(folder, 'home') };
  },
};

const TOOLS = {
  ruby: ['ruby', 'rspec'],
  php: ['php', 'phpunit', 'composer'],
  perl: ['perl', 'cpanm', 'make', 'tar'],
};

describe.each(['ruby', 'php', 'perl'] as const)('the runtime of %s', (language) => {
  it('is fetched into the cache by `setup`, when the installed one is too old', async (context) => {
    for (const tool of TOOLS[language]) needTool(context, tool);
    const registry = registryFolder();
    const env = { ...INSTALLATIONS[language]('0.10', registry), ...(await REGISTRIES[language](registry)) };
    const [suite, cacheDir] = [suiteWith({ [language]: { env } }), scratch()];

    const [before] = await availability({ suite, targets: [language], cacheDir });
    expect(before?.problems.join()).toMatch(/0\.11, is not installed.*kstest setup --yes/);
    const setup = await kstest(['setup', suite, '-t', language, '--cache-dir', cacheDir, '--yes']);
    expect(setup.exitCode, setup.all).toBe(0);
    rmSync(registry, { recursive: true });

    const { jobs } = await runSuite({ suite, targets: [language], cacheDir, out: scratch(), dashboard: false });
    expect(jobs[0]?.results.meta.tools?.runtime).toMatch(/^0\.11 \((gem|composer|cpanm)\)$/);
    expect(jobs[0]?.results.verdicts.get('OneByte')?.status).toBe('passed');
  });

  it('is taken from the machine when it is installed there', async (context) => {
    for (const tool of TOOLS[language]) needTool(context, tool);
    // With a registry of its own, the test reaches no real one even if it fails.
    const folder = registryFolder();
    const env = { ...INSTALLATIONS[language]('0.11', folder), ...(await REGISTRIES[language](folder)) };
    const suite = suiteWith({ [language]: { env } });
    const { jobs } = await runSuite({ suite, targets: [language], out: scratch(), dashboard: false, force: true });

    expect(jobs[0]?.results.meta.tools?.runtime).toBe('0.11 (installed)');
    expect(jobs[0]?.results.verdicts.get('OneByte')?.status).toBe('passed');
  });
});

/** A hand-written spec that loads `name`, the name of a library that does not exist, and that of the format `rejected`. */
const LOADERS = {
  javascript: {
    spec: (name: string) => ({ 'test_own.js': `require('${name}');` }),
    names: ['no-such-library', 'Rejected'],
  },
  ruby: { spec: (name: string) => ({ 'own_spec.rb': `require '${name}'` }), names: ['no_such_library', 'rejected'] },
  lua: { spec: (name: string) => ({ 'test_own.lua': `require("${name}")` }), names: ['no_such_library', 'rejected'] },
  perl: { spec: (name: string) => ({ 'TestOwn.t': `use ${name};` }), names: ['No::Such::Library', 'Rejected'] },
  php: { spec: (name: string) => ({ 'OwnTest.php': `<?php new ${name}();` }), names: ['NoSuchLibrary', 'Rejected'] },
};

async function runWithSpec(language: string, spec: Files, env: object = {}) {
  const runtime = language === 'javascript' ? undefined : packagePath('test/targets/stand-ins', language);
  const rejected = { 'rejected.ksy': 'meta: {id: rejected}\nseq: [{id: one, type: no_such_type}]' };
  const suite = suiteWith({ [language]: { runtime, env } }, { ...rejected, ...under(`native/${language}`, spec) });
  const summary = await runSuite({ suite, targets: [language], out: scratch(), dashboard: false, force: true });
  return summary.jobs[0]!.results;
}

describe('a library that the machine lacks', () => {
  it.for(Object.entries(LOADERS))(
    'fails the %s job, unlike a format that did not compile',
    async ([language, loader], context) => {
      needTool(context, { javascript: 'npm', lua: 'lua5.3', php: 'phpunit', ruby: 'rspec' }[language] ?? language);
      const [library = '', format = ''] = loader.names;
      const lacking = await runWithSpec(language, loader.spec(library));
      expect(lacking.meta.error).toContain(`needs ${library}, which is not installed. Install `);
      expect(lacking.verdicts.size).toBe(0);

      const { meta, verdicts } = await runWithSpec(language, loader.spec(format));
      expect(meta.error).toBeUndefined();
      expect(verdicts.get('Own')?.status).toMatch(/_build_failed$/);
    },
  );

  it("is named with its Debian package when it is Test::Class, which Kaitai's Perl specs inherit from", async (context) => {
    needTool(context, 'perl');
    // Test::Class may be installed, so this drops each folder that has it from Perl's search path.
    const hider = scratch({ 'Hide.pm': '@INC = grep { !-f "$_/Test/Class.pm" } @INC; 1;' });
    const spec = { 'TestOwn.t': 'package Own; use base qw(Test::Class); Test::Class->runtests;' };
    const { meta } = await runWithSpec('perl', spec, { PERL5LIB: hider, PERL5OPT: '-MHide' });
    expect(meta.error).toMatch(/needs Test::Class, .*apt-get install libtest-class-perl$/);
  });
});
