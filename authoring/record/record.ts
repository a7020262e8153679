/** The text of a new `.kst`, from one sample. */
import { readFileSync, statSync } from 'node:fs';
import { InputError } from '../../support/errors.js';
import { isGap } from './assertions.js';
import { renderKst } from './kst-text.js';
import { headOf, type Sample, takeSample } from './sample.js';
import type { Context } from './context.js';
import { requireFile } from './subject.js';

const MAX_INLINE_BYTES = 4096;

function inlineData(file: string): { hex: string } {
  requireFile(file);
  if (statSync(file).size > MAX_INLINE_BYTES) {
    throw new InputError(`this is too large for --inline, which takes up to ${MAX_INLINE_BYTES} bytes.`, { file });
  }
  return { hex: readFileSync(file, 'hex').replace(/..(?!$)/g, '$& ') };
}

/** `kst` is where the test will be. */
export async function recordTest(
  context: Context,
  file: string,
  kst: string,
  inline = false,
): Promise<{ text: string; sample: Sample }> {
  const head = { ...headOf(context, kst, file), ...(inline && { data: inlineData(file) }) };
  const sample = await takeSample(context, file);
  const { error, findings } = sample;
  if (error && !error.name) {
    throw new InputError(`parsing fails with an error that a test has no name for: ${error.message}`, { file });
  }
  const comment = ['Recorded from what Python parsed. Check the values: a mistake in the format is recorded too.'];
  if (findings.some((finding) => isGap(finding) && finding.kind === 'bound')) {
    comment.push(`The file has more than ${context.sampling.values} values. The most deeply nested are left out.`);
  }
  return { sample, text: renderKst({ ...head, comment: comment.join('\n'), findings, exception: error?.name }) };
}
