/** The sentences that the terminal, the step summary and the dashboard add to a failure's own message. */
import type { Failure } from './result.js';

/** Whose fault it is, and the decision of the reference interpreter that this rests on. */
export function faultRemarks(job: string, { fault, decision }: Partial<Failure> = {}): string[] {
  return [
    fault === 'test' && 'The fault is in the test or the format: the reference interpreter fails this test too.',
    fault === 'language' && `The fault is in ${job}: the reference interpreter passes this test.`,
    decision !== undefined && `Kaitai's guide leaves this open, and the reference decides: ${decision}`,
  ].filter((remark) => remark !== false);
}

export function pinRemark(pinned: string): string {
  return `It is listed in known-failures.yaml, but with another failure: ${pinned}.`;
}
