/** The names that people and generated code know tests by. */
import { upperCamel } from '../../support/names.js';
import { belowSharedFolder } from './nearest.js';

/** Leaves room in a file name, and in a Windows path, for what targets add. */
const MAX_IDENTIFIER_LENGTH = 64;

/** The name of each format's round trip on the writing targets. */
export const RESERVED_CASE_NAME = 'ReadWriteRoundtrip';

export function stemOf(file: string): string {
  return file.slice(file.lastIndexOf('/') + 1, -'.kst'.length);
}

/** The name is normalized, since macOS may store `é` as two characters. Dots go, since a dot starts a case's name. */
export function nameOfFile(file: string): string {
  const stem = stemOf(file).normalize('NFC');
  return upperCamel(stem.replace(/[-. ]/g, '_')) || stem;
}

/** Names for files that would share one: `v1/msg.kst` and `v2/msg.kst` become `V1Msg` and `V2Msg`. */
export function namesByFolder(files: readonly string[]): string[] {
  return belowSharedFolder(files).map((path) => nameOfFile(path.replaceAll('/', '_')));
}

/** A snake_case name is spelled as a test's is. Any other is kept as it is written. */
export function nameOfCase(name: string): string {
  return /^[a-z][a-z0-9_]*$/.test(name) ? upperCamel(name) : name;
}

/**
 * `logo` becomes `Logo`, and `v1/big-logo` becomes `V1BigLogo`. Keys that would then share a name, such as `a-b` and
 * `a_b`, are kept as they are written.
 */
export function namesOfSamples(keys: readonly string[]): string[] {
  const spell = (key: string): string => upperCamel(key.normalize('NFC').replace(/[-./ ]/g, '_'));
  const counts = new Map([
    ['', 1],
    [RESERVED_CASE_NAME.toLowerCase(), 1],
  ]);
  for (const name of keys.map((key) => spell(key).toLowerCase())) counts.set(name, (counts.get(name) ?? 0) + 1);
  return keys.map((key) => (counts.get(spell(key).toLowerCase()) === 1 ? spell(key) : key.normalize('NFC')));
}

/** Assigns identifiers that stay distinct in every language's spelling of them. */
export class Identifiers {
  private readonly counts = new Map<string, number>();

  take(words: string): string {
    const ascii = words.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
    const snake = ascii.replace(/[^a-z0-9]+/g, '_').replace(/^_?(?=\d|$)/, 'case_');
    const wanted = snake.slice(0, MAX_IDENTIFIER_LENGTH).replace(/^_|_$/g, '');
    const keyOf = (identifier: string): string => identifier.replaceAll('_', '');
    let count = this.counts.get(keyOf(wanted)) ?? 1;
    let identifier = wanted;
    while (this.counts.has(keyOf(identifier))) identifier = `${wanted}_${++count}`;
    this.counts.set(keyOf(identifier), 1).set(keyOf(wanted), count);
    return identifier;
  }
}
