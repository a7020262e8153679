/** Reads one sample file with the reference interpreter, and says what a test can assert of it. */
import type { Decision } from '../../kst/reference/decisions.js';
import type { ReadError } from '../../kst/reference/errors.js';
import type { Reading } from '../../kst/reference/interpreter.js';
import type { Limits } from '../../kst/reference/limits.js';
import { InputError } from '../../support/errors.js';
import { halves } from '../../support/halves.js';
import { type Finding, findingsOf, isGap } from './assertions.js';
import { chooseValues, type Choice, type Sampling } from './sampling.js';
import { readSample, type Subject } from './subject.js';

export interface Recorder {
  subject: Subject;
  /** The expressions of `--param`. */
  params: readonly string[];
  sampling: Sampling;
  limits: Limits;
}

export interface Sample {
  /** As it was named. */
  file: string;
  /** Set when parsing failed. There are no findings then. */
  error?: ReadError;
  /** Each assertion is one that `kstest check` accepts. */
  findings: Finding[];
  decisions: Decision[];
}

/** Turns into a gap each assertion that no test can hold, such as one on an integer of 70 bits. */
function checked(recorder: Recorder, findings: Finding[]): Finding[] {
  try {
    recorder.subject.planInMemory({ params: recorder.params, findings });
    return findings;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [only] = findings;
    if (findings.length === 1 && only && !isGap(only))
      return [{ path: only.actual, kind: 'unsupported', text: error.detail }];
    if (findings.length <= 1) throw error;
    return halves(findings).flatMap((part) => checked(recorder, part));
  }
}

function choiceIn(reading: Reading, sampling: Sampling): Choice | undefined {
  return reading.error ? undefined : chooseValues(reading.root, sampling);
}

export function takeSample(recorder: Recorder, file: string): Sample {
  const { subject, sampling, limits } = recorder;
  const bytes = readSample(file);
  const options = { params: subject.params(recorder.params), limits, skipsCustomProcessors: true };
  const read = (): Reading => subject.interpreter.read(subject.format.id, bytes, options);
  const choice = choiceIn(read(), sampling);
  // Choosing has read instances in an order of its own, so the values are taken from a fresh reading.
  const { root, error, decisions } = read();
  const findings = choice && !error ? checked(recorder, findingsOf(root, choice, subject.model, sampling)) : [];
  return { file, error, findings, decisions: [...decisions] };
}
