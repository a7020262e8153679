/** Data of any size for `test/formats/capture.ksy`, which has nested types, substreams, switches and imports. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../support/package-path.js';

/** Writes a capture of UDP packets, and returns the paths of the format and of the file. */
export function generatedCapture(folder: string, packets: number): [ksy: string, data: string] {
  const ip = `4500001c000000004011${'00'.repeat(10)}0035000100080000`;
  const packet = `0100000000000000${'2a000000'.repeat(2)}${'00'.repeat(12)}0800${ip}`;
  const file = join(folder, 'generated.pcap');
  writeFileSync(file, Buffer.from(`d4c3b2a1${'00'.repeat(20)}${packet.repeat(packets)}`, 'hex'));
  return [packagePath('test/formats/capture.ksy'), file];
}
