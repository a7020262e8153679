/** `kstest show` */
import { type Command, Option } from 'commander';
import { counted, visible } from '../../aggregate/results/printable.js';
import { openSubject, readSample } from '../../authoring/record/subject.js';
import { jsonError, jsonLines, textLines } from '../../authoring/show/show.js';
import { DECISIONS } from '../../kst/reference/decisions.js';
import { entriesOf, type Entry } from '../../kst/reference/tree.js';
import { EXIT } from '../../support/errors.js';
import { addLimitFlags, addSubjectFlags, describeWithRemedy, limitsOf } from '../sample-flags.js';
import type { LimitFlags, SubjectFlags } from '../sample-flags.js';

interface Flags extends SubjectFlags, LimitFlags {
  format: 'text' | 'json';
}

const CHARACTERS_PER_WRITE = 1 << 16;

/** Waits for a slow reader, and stops when the reader has gone, as `head` does. */
async function print(pieces: Iterable<string>): Promise<void> {
  const write = (text: string): Promise<boolean> =>
    new Promise((done) => process.stdout.write(text, (error) => done(!error)));
  let pending = '';
  for (const piece of pieces) {
    pending += piece;
    if (pending.length < CHARACTERS_PER_WRITE) continue;
    if (!(await write(pending))) return;
    pending = '';
  }
  await write(pending);
}

async function show(ksy: string, data: string, flags: Flags): Promise<void> {
  const bytes = readSample(data);
  const subject = await openSubject(ksy, flags.importPath);
  subject.requireReadable();
  const options = { params: subject.params(flags.param), limits: limitsOf(flags), skipsCustomProcessors: true };
  const { root, error, decisions } = subject.interpreter.read(subject.format.id, bytes, options);
  let unread = 0;
  function* entries(): Generator<Entry> {
    // What was read before a limit can be millions of values of no use.
    for (const entry of error?.kind === 'limit' ? [] : entriesOf(root)) {
      if (entry.kind === 'error') unread++;
      yield entry;
    }
  }
  const isJson = flags.format === 'json';
  await print(
    isJson ? jsonLines(entries(), describeWithRemedy) : textLines(entries(), bytes.length, describeWithRemedy),
  );
  if (error && isJson) await print([jsonError('', error, describeWithRemedy)]);
  for (const name of decisions) console.error(`Kaitai's languages differ here. ${DECISIONS[name]}`);
  if (error) console.error(visible(`${data}: ${describeWithRemedy(error)}`));
  else if (unread > 0) console.error(visible(`${data}: ${counted(unread, 'value')} could not be read.`));
  if (error || unread > 0) process.exitCode = EXIT.unexpected;
}

export function define(command: Command): void {
  command
    .argument('<ksy>', 'the format')
    .argument('<data>', 'the file to read')
    .addOption(
      new Option('--format <format>', 'a tree, or a line of JSON for each value')
        .choices(['text', 'json'])
        .default('text'),
    );
  addLimitFlags(addSubjectFlags(command)).action(show);
}
