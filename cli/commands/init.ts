/** `kstest init` */
import { basename, relative } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { scaffold } from '../../authoring/init/scaffold.js';

const PLACEHOLDER = 'OWNER/kstest@v0';
const PROTECT_SAMPLES =
  'Git on Windows changes samples that look like text, unless it has a line like: samples/** -text';

interface Flags {
  workflow?: boolean;
  action?: string;
}

function actionName(text: string): string {
  if (/^[\w.-]+\/[\w./-]+@[\w./-]+$/.test(text)) return text;
  throw new InvalidArgumentError('It must be OWNER/REPOSITORY@REF.');
}

function init(folder: string, { workflow, action }: Flags): void {
  for (const { path, written } of scaffold(folder, action ?? (workflow ? PLACEHOLDER : undefined))) {
    console.log(written ? `wrote ${relative('.', path)}` : `kept  ${relative('.', path)}, which was there`);
    if (!written && basename(path) === '.gitattributes') console.log(`      ${PROTECT_SAMPLES}`);
  }
  if (workflow && !action)
    console.log(`\nIn the workflow, replace ${PLACEHOLDER} by the repository that you have kstest from.`);
  console.log(
    `\nNext${folder === '.' ? '' : `, in ${folder}`}: \`kstest run\`, and \`kstest record FORMAT.ksy SAMPLE\` for a format of your own.`,
  );
}

export function define(command: Command): void {
  command
    .argument('[folder]', 'the folder to set up', '.')
    .option('--workflow', 'write a GitHub workflow too')
    .option('--action <owner/repo@ref>', "where the workflow finds kstest's action; implies --workflow", actionName)
    .action(init);
}
