/** The one list of targets. Each is loaded when a job needs it. */
import { langOf } from '../../aggregate/results/job-names.js';
import type { Target } from '../target.js';

type Targets = Readonly<Record<string, () => Promise<Target>>>;

/** The targets that run a generated parser. Each is named after its language. */
const PARSER_TARGETS: Targets = {
  cpp_stl_98: async () => (await import('./cpp_stl/index.js')).cppStl98,
  cpp_stl_11: async () => (await import('./cpp_stl/index.js')).cppStl11,
  csharp: async () => (await import('./csharp/index.js')).csharp,
  go: async () => (await import('./go/index.js')).go,
  java: async () => (await import('./java/index.js')).java,
  'java-write': async () => (await import('./java/index.js')).javaWrite,
  javascript: async () => (await import('./javascript/index.js')).javascript,
  lua: async () => (await import('./lua/index.js')).lua,
  nim: async () => (await import('./nim/index.js')).nim,
  perl: async () => (await import('./perl/index.js')).perl,
  php: async () => (await import('./php/index.js')).php,
  python: async () => (await import('./python/index.js')).python,
  'python-write': async () => (await import('./python/index.js')).pythonWrite,
  ruby: async () => (await import('./ruby/index.js')).ruby,
  rust: async () => (await import('./rust/index.js')).rust,
  zig: async () => (await import('./zig/index.js')).zig,
  construct: async () => (await import('./construct/index.js')).construct,
};

export const TARGETS: Targets = {
  ...PARSER_TARGETS,
  graphviz: async () => (await import('./graphviz/index.js')).graphviz,
  'compiler-errors': async () => (await import('./compiler-errors/index.js')).compilerErrors,
  'compiler-parity': async () => (await import('./compiler-parity/index.js')).compilerParity,
  reference: async () => (await import('./reference/index.js')).reference,
};

/** Targets that are left out unless `-t` or `targets` names them. */
export const ONLY_WHEN_NAMED: readonly string[] = ['reference'];

/** The keys that `messages` may have in a `.kst`. */
export const MESSAGE_LANGUAGES: readonly string[] = [
  ...new Set(Object.keys(PARSER_TARGETS).map((name) => langOf(name).replace(/-write$/, ''))),
].sort();
