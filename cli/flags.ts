/** The flags that several commands share, and the parsers of their values. */
import { InvalidArgumentError, type Command } from 'commander';
import type { ProjectOptions } from '../ci/pipeline/options.js';
import { inputFolder, outputFolder } from '../support/paths.js';

export interface ProjectFlags {
  builtin?: boolean;
  target?: string[];
  importPath?: string[];
  runtime?: Record<string, string>;
  compiler?: string;
  jobs?: number;
  cacheDir?: string;
}

export function positiveNumber(text: string): number {
  if (/^\d*\.?\d+$/.test(text) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('It must be a number above 0.');
}

export function positiveInteger(text: string): number {
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number above 0.');
}

export function repeated(text: string, earlier: string[] = []): string[] {
  if (text === '') throw new InvalidArgumentError('It must not be empty.');
  return [...earlier, text];
}

export function commaList(text: string, earlier: string[] = []): string[] {
  const items = text.split(/\s*,\s*/).filter(Boolean);
  if (items.length === 0) throw new InvalidArgumentError('It must not be empty.');
  return [...earlier, ...items];
}

function importPath(text: string, earlier: string[] = []): string[] {
  return [...earlier, inputFolder(text, 'the import path')];
}

function runtimePair(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, language, folder] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (language === undefined || folder === undefined) throw new InvalidArgumentError('It must be LANGUAGE=DIR.');
  return { ...earlier, [language]: inputFolder(folder, `the ${language} runtime`) };
}

export function addJobFlags(command: Command): Command {
  return command
    .option('-t, --target <jobs>', 'jobs, separated by commas (default: each that can run here)', commaList)
    .option('--runtime <language=dir>', "a folder with a language's Kaitai runtime; may be repeated", runtimePair)
    .option('--cache-dir <dir>', 'where packages and build results are kept', (path: string) =>
      outputFolder(path, '--cache-dir'),
    );
}

export function addProjectFlags(command: Command): Command {
  return addJobFlags(command)
    .option('-I, --import-path <dir>', 'a folder for imports that start with /; may be repeated', importPath)
    .option('--compiler <build>', 'embedded, jvm, a published version such as 0.10.0 or next, or a path')
    .option('-j, --jobs <n>', 'how many processes run at once (default: one for each core)', positiveInteger);
}

export function addSuiteArgument(command: Command): Command {
  return command
    .argument('[suite]', 'a folder of .ksy and .kst files (default: the current one)')
    .option('--builtin', 'take the suite that ships with kstest');
}

export function projectOptions(suite: string | undefined, flags: ProjectFlags): ProjectOptions {
  const { builtin, compiler, cacheDir } = flags;
  const chosen = { targets: flags.target, importPaths: flags.importPath, runtimes: flags.runtime };
  return { suite, builtin, compiler, cacheDir, parallelism: flags.jobs, ...chosen };
}
