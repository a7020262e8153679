/** Picks the file and line to show for a memory error. */
import type { Failure } from '../../../aggregate/results/result.js';
import type { Contents } from '../../target.js';

export interface StackFrame {
  path: string;
  line?: string;
}

/** A frame in the job's own sources is more useful than one in the runtime or the assertions. */
export function placeOf(frames: StackFrame[], { formats, helpers, specs }: Contents): Partial<Failure> {
  const paths = [...formats, ...helpers, ...specs].flatMap(({ files }) => files.map(({ path }) => path));
  for (const frame of frames) {
    const path = paths.find((each) => `/${frame.path}`.endsWith(`/${each}`));
    if (path) return { file_name: path, line_num: frame.line };
  }
  return {};
}
