/**
 * Lists with a test on each line. One of failed builds is known by its content. The others hold names alone, so only
 * their file's name can say what they mean.
 */
import { basename } from 'node:path';
import { InputError } from '../../support/errors.js';
import { upperCamel } from '../../support/names.js';
import { oneLine } from '../results/printable.js';
import { addVerdict, type Verdicts } from '../results/result.js';
import { type Outcome, type ReportFile, type ReportParser, verdictFrom } from './parser.js';

const NAME = /^[\p{L}\p{N}_.-]+$/u;
const FAILED_BUILD = /^(spec|format)\t([\p{L}\p{N}_.-]+)$/u;

function linesOf(text: string): { content: string; line: number }[] {
  return text
    .split(/\r*\n|\r/)
    .map((content, index) => ({ content: content.trim(), line: index + 1 }))
    .filter(({ content }) => content !== '' && !content.startsWith('#'));
}

function matchLines({ path, text }: ReportFile, pattern: RegExp, wanted: string): RegExpExecArray[] {
  const lines = linesOf(text);
  return lines.flatMap(({ content, line }, index) => {
    const match = pattern.exec(content);
    if (match) return [match];
    if (index === lines.length - 1 && !/[\r\n]$/.test(text) && /^(spec|format)$|^[a-z]{1,5}$/.test(content)) return [];
    const cause = content.includes('\ufffd')
      ? 'this line is not UTF-8; it looks like a legacy code page. Save the file as UTF-8.'
      : `\`${oneLine(content, 60)}\` is not ${wanted}.`;
    throw new InputError(cause, { file: path, line });
  });
}

export function namesIn(file: ReportFile): string[] {
  return matchLines(file, NAME, 'the name of a test').map(([name]) => upperCamel(name));
}

/** The tests that were generated from a `.kst`, and so should each have a verdict. */
export function isPlan(path: string): boolean {
  return basename(path) === 'kst_adoption.log';
}

export const failedBuilds: ReportParser = {
  format: 'list of failed builds',
  recognizes: ({ path, text }) =>
    basename(path) === 'build_failed_tests.txt' || FAILED_BUILD.test(linesOf(text)[0]?.content ?? ''),
  parse(file) {
    const verdicts: Verdicts = new Map();
    for (const [, part, name = ''] of matchLines(file, FAILED_BUILD, '`spec` or `format`, a tab and a name')) {
      const status = part === 'spec' ? 'spec_build_failed' : 'format_build_failed';
      const message = `The ${part} did not build; \`${basename(file.path)}\` does not say why.`;
      addVerdict(verdicts, upperCamel(name), verdictFrom({ status, reason: 'build_error', message }));
    }
    return { verdicts };
  },
};

const LIST_NAME = /^(passed|failed|skipped)\.(?:log|txt)$/;

export const statusList: ReportParser = {
  format: 'list of names',
  recognizes: ({ path }) => LIST_NAME.test(basename(path)),
  parse(file) {
    const status = (LIST_NAME.exec(basename(file.path))?.[1] ?? 'failed') as Outcome['status'];
    const message = `It is listed in \`${basename(file.path)}\`.`;
    return { verdicts: new Map(namesIn(file).map((name) => [name, verdictFrom({ status, message })])) };
  },
};
