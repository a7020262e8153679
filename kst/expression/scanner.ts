/** Scans the characters of an expression: white space, names, numbers and the insides of strings. */
import { ExpressionError, type Ast } from './ast.js';

const NAME = /[A-Za-z_]\w*/y;
// `1.to_s` is a method of an integer, and `1.` is a float.
const FLOAT = /\d*\.\d+(?:[eE][-+]?\d+)?|\d+[eE][-+]?\d+|\d+\.(?!\s*[A-Za-z_])/y;
const INTEGER = /0[xX]_*[\da-fA-F][\da-fA-F_]*|0[oO]_*[0-7][0-7_]*|0[bB]_*[01][01_]*|[1-9][\d_]*|0/y;
const MAX_NUMBER_LENGTH = 400;

export const ESCAPES: Record<string, string> = {
  a: '\x07',
  b: '\b',
  t: '\t',
  n: '\n',
  v: '\v',
  f: '\f',
  r: '\r',
  e: '\x1b',
  "'": "'",
  '"': '"',
  '\\': '\\',
};

export class Scanner {
  position = 0;

  constructor(readonly source: string) {}

  /** Consumes what a sticky pattern matches right here. */
  match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.position;
    return pattern.test(this.source)
      ? this.source.slice(this.position, (this.position = pattern.lastIndex))
      : undefined;
  }

  /** Moves to the next token, and returns its offset. */
  skipSpace(): number {
    for (;;) {
      const next = this.source[this.position];
      if (next === ' ' || next === '\n' || next === '\t') this.position++;
      else if (next === '\\' && this.source[this.position + 1] === '\n') this.position += 2;
      else return this.position;
    }
  }

  accept(symbol: string): boolean {
    if (!this.source.startsWith(symbol, this.skipSpace())) return false;
    this.position += symbol.length;
    return true;
  }

  expect(symbol: string): void {
    if (!this.accept(symbol)) this.missing(`\`${symbol}\``);
  }

  missing(what: string): never {
    const at = this.skipSpace();
    const found = this.match(/\w{1,40}|[^]/uy);
    const instead = found === undefined ? 'the expression ends' : `found \`${found}\``;
    throw new ExpressionError(`expected ${what}, but ${instead}.`, at);
  }

  optionalName(): string | undefined {
    this.skipSpace();
    return this.match(NAME);
  }

  name(): string {
    return this.optionalName() ?? this.missing('a name');
  }

  number(): Ast | undefined {
    const at = this.skipSpace();
    const float = this.match(FLOAT);
    const text = float ?? this.match(INTEGER);
    if (text === undefined) return undefined;
    if (text === '0' && this.match(/[\d_]/y)) {
      throw new ExpressionError('a number cannot start with 0. Remove the zero, or write `0o` for octal.', at);
    }
    if (text.length > MAX_NUMBER_LENGTH || (float && !Number.isFinite(Number(float)))) {
      throw new ExpressionError('this number is too large.', at);
    }
    if (float) return { kind: 'float', value: Number(float), at };
    return { kind: 'int', value: BigInt(text.replaceAll('_', '')), at };
  }

  /** Plain runs and escapes, up to the first character that is neither. */
  text(plain: RegExp): string {
    let text = '';
    for (;;) {
      text += this.match(plain) ?? '';
      if (this.source[this.position] !== '\\') return text;
      text += this.escape();
    }
  }

  private escape(): string {
    const at = this.position++;
    const hex = this.match(/u[\da-fA-F]{4}/y);
    if (hex) return String.fromCharCode(parseInt(hex.slice(1), 16));
    const octal = this.match(/[0-7]+/y);
    if (octal && parseInt(octal, 8) <= 0xffff) return String.fromCharCode(parseInt(octal, 8));
    const character = octal ? undefined : ESCAPES[this.source[this.position++] ?? ''];
    if (character !== undefined) return character;
    const written = this.source.slice(at, Math.min(this.position, at + 12));
    throw new ExpressionError(`\`${written}\` is not an escape. Write \`\\\\\` for a backslash, or \`\\uXXXX\`.`, at);
  }

  /** One string literal. There are no escapes in single quotes. */
  string(): string | undefined {
    const at = this.skipSpace();
    const quote = this.match(/["']/y);
    if (!quote) return undefined;
    const value = quote === '"' ? this.text(/[^"\\]+/y) : (this.match(/[^']+/y) ?? '');
    if (this.source[this.position++] !== quote) throw new ExpressionError('this string is never closed.', at);
    return value;
  }
}
