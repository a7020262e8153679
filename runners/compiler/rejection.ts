/** Turns a compiler's errors into messages, each with its line in the `.ksy`. */
import { formatProblem } from '../../support/errors.js';
import type { Compiled, CompilerProblem, Formats } from './compiler.js';

/** The compiler gives a path through the YAML. Its line is found by reading the file again. */
export async function locate(problems: readonly CompilerProblem[], suite: Formats): Promise<CompilerProblem[]> {
  if (problems.length === 0) return [];
  const { parseYaml } = await import('../../support/yaml.js');
  return problems.map((problem) => {
    const format = [...suite.formats.values()].find(({ file }) => file === problem.file);
    if (!format || problem.line !== undefined) return problem;
    try {
      return { ...problem, ...parseYaml(format.text, format.file).placeOf(problem.path) };
    } catch {
      return problem;
    }
  });
}

export function rejection(problems: CompilerProblem[]): Extract<Compiled, { kind: 'rejected' }> {
  const lines = problems.map(({ path, message, ...place }) =>
    formatProblem({ ...place, message: path.length > 0 ? `/${path.join('/')}: ${message}` : message }),
  );
  return { kind: 'rejected', message: lines.join('\n') || 'the compiler gave no output and no reason', problems };
}
