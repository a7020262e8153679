/** Generates a whole suite of formats, as the content of its files. */
import { toYaml } from '../documents.js';
import { generateFormat, type Feature } from './formats.js';
import { PairCounter, type Pair } from './pairs.js';

export const PAIRS_FILE = 'pairs.tsv';

export interface FormatSuite {
  /** By path in the suite. */
  files: Map<string, string>;
  tests: number;
  pairs: Pair[];
}

export function generateSuite(seed: number, count: number, without: ReadonlySet<Feature> = new Set()): FormatSuite {
  const header = `# Written by \`kstest generate formats --seed ${seed}${without.size > 0 ? ` --without ${[...without].join()}` : ''}\`.\n`;
  const files = new Map<string, string>();
  const counter = new PairCounter();
  let tests = 0;
  for (let number = 1; number <= count; number++) {
    const format = generateFormat(seed, number, without);
    for (const [id, document] of format.documents) files.set(`${id}.ksy`, header + toYaml(document));
    files.set(`${format.id}.kst`, header + toYaml(format.kst));
    tests += format.kst.cases.length;
    counter.add(format);
  }
  const pairs = counter.pairs(without);
  const rows = pairs.map(({ first, second, formats }) => `${first}\t${second}\t${formats}\n`);
  files.set(PAIRS_FILE, `first\tsecond\tformats\n${rows.join('')}`);
  return { files, tests, pairs };
}
