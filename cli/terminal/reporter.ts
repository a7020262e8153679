import type { RunEvent } from '../../ci/pipeline/events.js';

/** Shows a run to somebody. Each reporter is one file. */
export interface Reporter {
  onEvent(event: RunEvent): void;
  /** The run is over, perhaps by an error. */
  close?(): void;
}
