/** The C# target. */
import { assetFile } from '../../assets.js';
import type { LanguageTarget } from '../../target.js';
import { testProject } from './dotnet.js';
import { MONO_PACKAGES } from './mono.js';
import { ASSETS, detectCsharp, SUPPORT_FILES } from './toolchain.js';
import { translateTest, translateWalk } from './translate.js';

export const csharp: LanguageTarget = {
  kind: 'language',
  name: 'csharp',
  language: 'csharp',
  mode: 'parse',
  debianPackages: MONO_PACKAGES,
  environments: { mono: { options: { platform: 'mono' } } },
  compile: { language: 'csharp', flags: [] },
  relativeCost: 2,
  formatFolder: 'formats',
  testCommand: 'dotnet test',
  translate: translateTest,
  walker: translateWalk,
  support: (_, environment) => [
    ...SUPPORT_FILES.map((name) => assetFile(`${ASSETS}/${name}`, `support/${name}`)),
    { path: 'tests.csproj', content: testProject(environment) },
  ],
  native: {
    upstreamFolders: ['spec/csharp/kaitai_struct_csharp_tests'],
    holdsHelper: (content) => /\bclass\s+\w+\s*:\s*(Kaitai\.)?CustomDecoder\b/.test(content.toString()),
    place(file) {
      if (!file.endsWith('.cs') || /(^|\/)(bin|obj|Properties)\//.test(file)) return undefined;
      return { path: `native/${file}`, name: /(?:^|\/)Spec([A-Z]\w*)\.cs$/.exec(file)?.[1] };
    },
  },
  detect: detectCsharp,
};
