/**
 * Reads the comment at the top of a `.ksy` that gives the expected error, in the compiler's own layout:
 *
 *     # a.ksy: /seq/0/size:
 *     #   error: invalid type: expected integer, got CalcStrType
 */
import { InputError } from '../../../support/errors.js';

export interface Diagnostic {
  /** `a.ksy: /seq/0/size`, or `a.ksy:6:8` for a YAML error. */
  place: string;
  text: string;
}

export interface ExpectedDiagnostic extends Diagnostic {
  severity: 'error' | 'warning';
}

const PLACE = /^(.+\.ksy(?::\d+)*(?:: \/.*)?):$/;
const COMPLAINT = /^(error|warning): (.+)$/;

/** Empty when the comment is `?`, which upstream writes where the wording is not settled. */
export function readHeader(text: string, file: string): ExpectedDiagnostic[] {
  const comment = /^(?:#.*\n?)*/.exec(text)?.[0] ?? '';
  const lines = comment
    .split('\n')
    .map((line, index) => ({ content: line.slice(1).trim(), line: index + 1 }))
    .filter(({ content }) => content !== '');
  if (lines.length === 1 && lines[0]?.content === '?') return [];

  const expected: ExpectedDiagnostic[] = [];
  do {
    const [first, second] = lines.splice(0, 2);
    const place = PLACE.exec(first?.content ?? '')?.[1];
    if (!first || place === undefined) {
      const detail = 'the header comment needs a place here, such as `# a.ksy: /seq/0/size:`.';
      throw new InputError(detail, { file, line: first?.line ?? 1 });
    }
    const [, severity, message = ''] = COMPLAINT.exec(second?.content ?? '') ?? [];
    if (severity !== 'error' && severity !== 'warning') {
      const detail = 'a place in the header comment must be followed by `error: TEXT` or `warning: TEXT`.';
      throw new InputError(detail, { file, line: second?.line ?? first.line });
    }
    expected.push({ place, severity, text: message });
  } while (lines.length > 0);
  return expected;
}
