import type { Naming } from '../../../aggregate/reports/test-names.js';
import { TARGETS } from '../index.js';

/** What every target declares about its reports. A job of any name may use the framework of any target. */
export async function declaredReportNames(): Promise<Naming['declared']> {
  const targets = await Promise.all(Object.values(TARGETS).map((load) => load()));
  return new Map(targets.flatMap(({ name, reportNames }) => (reportNames ? [[name, reportNames] as const] : [])));
}
