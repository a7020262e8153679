/** Chooses among files by how near they are to another file. Paths are as in a suite: relative, with `/`. */
import { posix } from 'node:path';

function foldersOf(file: string): string[] {
  return file.split('/').slice(0, -1);
}

function sharedStart(left: readonly string[], right: readonly string[]): number {
  const differs = left.findIndex((step, index) => step !== right[index]);
  return differs < 0 ? left.length : differs;
}

/** Lower is nearer, and an earlier number outweighs all later ones. */
function distance(from: string, to: string): number[] {
  const [here, there] = [foldersOf(from), foldersOf(to)];
  const shared = sharedStart(here, there);
  const stepsUp = here.length - shared;
  const stepsDown = there.length - shared;
  // `tests/v2/msg.kst` is nearer to `formats/v2/msg.ksy` than to `formats/v1/msg.ksy`.
  const namesInCommon = there.slice(shared).filter((folder) => here.slice(shared).includes(folder)).length;
  const hasOtherName = posix.parse(from).name !== posix.parse(to).name;
  return [stepsUp, -namesInCommon, stepsDown, Number(hasOtherName)];
}

/** The nearest of the candidates. Several are returned when they are equally near. */
export function nearestTo<Candidate extends { file: string }>(
  from: string,
  candidates: readonly Candidate[],
): Candidate[] {
  if (candidates.length < 2) return [...candidates];
  const measured = candidates.map((candidate) => ({ candidate, steps: distance(from, candidate.file) }));
  const compare = (left: number[], right: number[]): number =>
    left.map((steps, index) => steps - (right[index] ?? 0)).find((difference) => difference !== 0) ?? 0;
  const least = measured.map(({ steps }) => steps).reduce((best, steps) => (compare(steps, best) < 0 ? steps : best));
  return measured.filter(({ steps }) => compare(steps, least) === 0).map(({ candidate }) => candidate);
}

/** Each path without the folders that all of them start with. */
export function belowSharedFolder(files: readonly string[]): string[] {
  const first = foldersOf(files[0] ?? '');
  const shared = Math.min(...files.map((file) => sharedStart(first, foldersOf(file))));
  return files.map((file) => file.split('/').slice(shared).join('/'));
}
