/** The Java targets: `java` checks assertions, and `java-write` writes each tree and reads it back. */
import { InputError } from '../../../support/errors.js';
import { assetFile, render } from '../../assets.js';
import { releaseOf, type Environment } from '../../host/host.js';
import type { LanguageTarget, NativeRules } from '../../target.js';
import { detectJava, TESTNG_VERSION } from './toolchain.js';
import { translateTest, translateWalk } from './translate.js';

const ASSETS = 'runners/targets/java/assets';
const STREAMS = ['byte-buffer', 'random-access-file'];

interface Variant {
  name: string;
  mode: LanguageTarget['mode'];
  formatPackage: string;
  flags: string[];
  template: string;
  /** The support classes that only this variant needs. */
  classes: string[];
  /** Hand-written files in folders of these names belong to the other variant. */
  otherVariantFolders: string[];
}

function streamOf({ options }: Environment): string {
  const { stream = 'byte-buffer' } = options;
  if (STREAMS.includes(stream)) return stream;
  throw new InputError(`\`options.stream\` of a Java job must be ${STREAMS.join(' or ')}, but it is \`${stream}\`.`);
}

function nativeRules(variant: Variant): NativeRules {
  return {
    upstreamFolders: ['spec/java/src'],
    place(file) {
      const folders = file.split('/').slice(0, -1);
      if (!file.endsWith('.java') || folders.some((folder) => variant.otherVariantFolders.includes(folder)))
        return undefined;
      const name = /(?:^|\/)Test([A-Z]\w*)\.java$/.exec(file)?.[1];
      if (name && variant.mode === 'roundtrip' && !folders.includes('specwrite')) return undefined;
      return { path: `java/${file}`, name };
    },
  };
}

function javaTarget(variant: Variant): LanguageTarget {
  const classes = ['Assertions', 'Driver', 'Enums', 'Journal', 'SuiteFolders', 'Values', ...variant.classes];
  return {
    kind: 'language',
    name: variant.name,
    language: 'java',
    mode: variant.mode,
    debianPackages: ['default-jdk-headless', 'maven'],
    environments: { 'random-access-file': { options: { stream: 'random-access-file' } } },
    compile: { language: 'java', flags: ['--java-package', variant.formatPackage, ...variant.flags] },
    relativeCost: 2,
    formatFolder: 'java',
    upstreamCompiled: { folder: 'java/src', package: variant.formatPackage.replaceAll('.', '/') },
    testCommand: 'mvn test',
    translate: (test, context) => translateTest(test, context, variant.formatPackage, variant.template),
    ...(variant.mode === 'parse' && { walker: (walk, context) => translateWalk(walk, context, variant.formatPackage) }),
    support: (_, environment) => [
      ...classes.map((name) => assetFile(`${ASSETS}/${name}.java`, `java/kstest/${name}.java`)),
      {
        path: 'java/kstest/Streams.java',
        content: render(`${ASSETS}/Streams.java.hbs`, { stream: streamOf(environment) }),
      },
      {
        path: 'pom.xml',
        content: render(`${ASSETS}/pom.xml.hbs`, { release: releaseOf(environment), TESTNG_VERSION }),
      },
    ],
    native: nativeRules(variant),
    detect: (host) =>
      detectJava(
        host,
        [...classes, 'Streams'].map((name) => `java/kstest/${name}.java`),
      ),
  };
}

export const java = javaTarget({
  name: 'java',
  mode: 'parse',
  formatPackage: 'io.kaitai.struct.testformats',
  flags: [],
  template: 'test.java.hbs',
  classes: ['Walker'],
  otherVariantFolders: ['testwrite', 'specwrite'],
});

export const javaWrite = javaTarget({
  name: 'java-write',
  mode: 'roundtrip',
  formatPackage: 'io.kaitai.struct.testwrite',
  flags: ['--read-write', '--no-auto-read'],
  template: 'roundtrip.java.hbs',
  classes: ['Roundtrip'],
  otherVariantFolders: ['testformats'],
});
