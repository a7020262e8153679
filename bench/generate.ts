/** `npx tsx bench/generate.ts`: times the generation of 1,000 formats with their tests, for three seeds. */
import { generateSuite } from '../kst/generate/formats/suite-files.js';

const COUNT = 1000;

console.log('| Seed | Tests | Pairs of constructs | CPU |\n| --- | --- | --- | --- |');
for (const seed of [1, 2, 3]) {
  const before = process.cpuUsage();
  const { tests, pairs } = generateSuite(seed, COUNT);
  const { user, system } = process.cpuUsage(before);
  const covered = pairs.filter(({ formats }) => formats > 0).length;
  console.log(`| ${seed} | ${tests} | ${covered} of ${pairs.length} | ${((user + system) / 1e6).toFixed(1)} s |`);
}
