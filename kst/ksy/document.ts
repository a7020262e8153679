/** Reads a `.ksy` to the values that the JVM compiler gets from SnakeYAML, which follows YAML 1.1. */
import { parseYaml, type YamlFile } from '../../support/yaml.js';

const INTEGER = /^(?:0b_*[01][01_]*|0_*[0-7][0-7_]*|0|[1-9][\d_]*(?::[0-5]?\d)*|0x_*[\da-fA-F][\da-fA-F_]*)$/;
const FLOAT = /^(?:\d[\d_]*\.[\d_]*|\._*\d[\d_]*|\d[\d_]*(?=[eE]))(?:[eE][-+]?\d+)?$/;
/** SnakeYAML takes a longer scalar as text. */
const MAX_NUMBER_LENGTH = 1024;

const WORDS = new Map<string, boolean | null>([
  ...['yes', 'Yes', 'YES', 'true', 'True', 'TRUE', 'on', 'On', 'ON'].map((word) => [word, true] as const),
  ...['no', 'No', 'NO', 'false', 'False', 'FALSE', 'off', 'Off', 'OFF'].map((word) => [word, false] as const),
  ...['', '~', 'null', 'Null', 'NULL'].map((word) => [word, null] as const),
]);

function readInteger(digits: string): bigint {
  if (/^0\d/.test(digits)) return BigInt(`0o${digits}`);
  return digits.split(':').reduce((sum, part) => sum * 60n + BigInt(part), 0n);
}

/** Java's `Double.toString`, through which the compiler turns a YAML float into an expression. */
function javaDouble(value: number): string {
  const withPoint = (digits: string): string => (digits.includes('.') ? digits : `${digits}.0`);
  if (!Number.isFinite(value)) return String(value);
  if (value === 0 || (value >= 1e-3 && value < 1e7)) return withPoint(String(value));
  const [digits = '', exponent] = value.toExponential().split('e');
  return `${withPoint(digits)}E${Number(exponent)}`;
}

/** A number is returned as Java's text for it when JavaScript would round it, or print it differently (`1.0` as `1`). */
export function readScalar(source: string): unknown {
  const word = WORDS.get(source);
  if (word !== undefined) return word;
  if (source.length > MAX_NUMBER_LENGTH || !/^[-+.\d]/.test(source)) return source;
  const sign = source.startsWith('-') ? '-' : '';
  const unsigned = source.replace(/^[-+]/, '');
  if (INTEGER.test(unsigned)) {
    const value = readInteger(unsigned.replaceAll('_', '')) * (sign ? -1n : 1n);
    return BigInt.asIntN(32, value) === value ? Number(value) : String(value);
  }
  if (!FLOAT.test(unsigned)) return source;
  const text = sign + javaDouble(Number(unsigned.replaceAll('_', '')));
  return String(Number(text)) === text && text.includes('.') ? Number(text) : text;
}

export function parseKsy(text: string, file: string): YamlFile {
  return parseYaml(text, file, readScalar);
}
