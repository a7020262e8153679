/** The text of a new `.kst`. One sample makes one test, and several make one case each. */
import { basename, extname, resolve } from 'node:path';
import { DECISIONS } from '../../kst/reference/decisions.js';
import { suitePath } from '../../kst/suite/discovery.js';
import { Identifiers, RESERVED_CASE_NAME } from '../../kst/suite/test-names.js';
import { InputError } from '../../support/errors.js';
import { isGap } from './assertions.js';
import { renderKst, type KstBody } from './kst-text.js';
import type { Recorder, Sample } from './sample.js';
import { readSample } from './subject.js';

const MAX_INLINE_BYTES = 4096;

function inlineData(file: string): { hex: string } {
  const bytes = readSample(file);
  if (bytes.length > MAX_INLINE_BYTES) {
    throw new InputError(`this is too large for --inline, which takes up to ${MAX_INLINE_BYTES} bytes.`, { file });
  }
  return { hex: bytes.toString('hex').replace(/..(?!$)/g, '$& ') };
}

function headerOf(samples: readonly Sample[], { sampling }: Recorder): string {
  const lines = ['Recorded by the reference interpreter. Check the values: a mistake in the format is recorded too.'];
  if (samples.some(({ findings }) => findings.some((finding) => isGap(finding) && finding.kind === 'bound'))) {
    const which = samples.length > 1 ? 'A file' : 'The file';
    lines.push(`${which} has more than ${sampling.values} values. The most deeply nested are left out.`);
  }
  const decisions = new Set(samples.flatMap((sample) => sample.decisions));
  return [...lines, ...Array.from(decisions, (name) => `Kaitai's languages differ here. ${DECISIONS[name]}`)].join(
    '\n',
  );
}

/** `kst` is where the test will be. The error of each sample must be a parse error. */
export function renderTest(recorder: Recorder, samples: readonly Sample[], kst: string, inline = false): string {
  const { subject, params } = recorder;
  const bodyOf = ({ file, findings, error }: Sample): KstBody => ({
    data: inline ? inlineData(file) : suitePath(subject.dataFolderOf(kst), resolve(file)),
    findings,
    exception: error?.kind,
  });
  const head = { comment: headerOf(samples, recorder), id: subject.format.id, params };
  const [only] = samples;
  if (only && samples.length === 1) return renderKst({ ...head, ...bodyOf(only) });
  const names = new Identifiers();
  names.take(RESERVED_CASE_NAME);
  const cases = samples.map((sample) => ({
    name: names.take(basename(sample.file, extname(sample.file))),
    ...bodyOf(sample),
  }));
  return renderKst({ ...head, cases });
}
