/** Says where the outputs of the compiler's two builds for one format first differ. */
import type { Compiled, GeneratedFile } from '../../compiler/compiler.js';

export interface Difference {
  where: string;
  jvm: string;
  javascript: string;
}

/** With no package, a JavaScript build starts the name of a Java or Go file with a slash. */
function pathOf({ path }: GeneratedFile): string {
  return path.replace(/^\//, '');
}

function outcomeOf(compiled: Compiled): string {
  if (compiled.kind === 'rejected') return `rejected: ${compiled.message.split('\n', 1).join('')}`;
  return compiled.files.map(pathOf).sort().join(', ');
}

function firstDifferentLine({ path, content }: GeneratedFile, other: string): Difference {
  const [jvm, javascript] = [content.split('\n'), other.split('\n')];
  let index = 0;
  while (jvm[index] === javascript[index]) index++;
  const show = (line: string | undefined): string => (line === undefined ? 'the end' : JSON.stringify(line));
  return { where: `${path}:${index + 1}`, jvm: show(jvm[index]), javascript: show(javascript[index]) };
}

/** Two rejections agree even if their messages differ: the builds name files and internal errors differently. */
export function findDifference(jvm: Compiled, javascript: Compiled): Difference | undefined {
  if (jvm.kind === 'rejected' && javascript.kind === 'rejected') return undefined;
  if (jvm.kind === 'rejected' || javascript.kind === 'rejected' || outcomeOf(jvm) !== outcomeOf(javascript)) {
    return { where: 'the files', jvm: outcomeOf(jvm), javascript: outcomeOf(javascript) };
  }
  for (const file of jvm.files) {
    const other = javascript.files.find((each) => pathOf(each) === pathOf(file))?.content ?? '';
    if (other !== file.content) return firstDifferentLine(file, other);
  }
  return undefined;
}
