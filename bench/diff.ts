/** `npx tsx bench/diff.ts`: the time and memory of the built `kstest diff`, in Python and JavaScript. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { withTemporaryFolder } from '../runners/host/temporary-folder.js';
import { packagePath } from '../support/package-path.js';
import { generatedCapture } from './generated-capture.js';

const TABLE = `meta: {id: table, endian: le}
seq: [{id: rows, type: row, repeat: eos}]
types:
  row:
    seq: [{id: a, type: u4}, {id: b, type: s2}, {id: c, type: u1}, {id: d, type: s4}, {id: e, type: u2}]
`;
const BYTES_PER_ROW = 13;
const VALUES_PER_ROW = 5;
const VALUES_PER_PACKET = 21;

function generatedTable(folder: string, rows: number): [ksy: string, data: string] {
  const [ksy, data] = [join(folder, 'table.ksy'), join(folder, 'table.bin')];
  writeFileSync(ksy, TABLE);
  writeFileSync(
    data,
    new Uint8Array(rows * BYTES_PER_ROW).map((_, at) => Math.imul(at, 0x9e3779b1) >>> 24),
  );
  return [ksy, data];
}

async function measure(folder: string, name: string, files: string[]): Promise<void> {
  const env = { BENCH_MEMORY: join(folder, 'memory'), NO_COLOR: '1' };
  const command = ['--require', packagePath('bench/assets/report-memory.cjs'), packagePath('dist/ci/main.js')];
  const args = ['diff', ...files, '-t', 'python,javascript', '--memory-limit', '8192'];
  const { stdout, durationMs } = await execa(process.execPath, [...command, ...args], { cwd: folder, env });
  const [, values] = /([\d,]+) values compared/.exec(stdout) ?? [];
  const mib = Number(readFileSync(env.BENCH_MEMORY, 'utf8')) / 1024;
  console.log(`| ${name} | ${values} | ${(durationMs / 1000).toFixed(1)} s | ${mib.toFixed(0)} MiB |`);
}

console.log("| Data | Values | Time | kstest's peak memory |\n| --- | --- | --- | --- |");
await withTemporaryFolder(async (folder) => {
  for (const values of [1e6, 1e7]) {
    await measure(folder, 'A table of records', generatedTable(folder, values / VALUES_PER_ROW));
    await measure(
      folder,
      'A capture of nested packets',
      generatedCapture(folder, Math.round(values / VALUES_PER_PACKET)),
    );
  }
});
