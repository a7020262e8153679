import type { RunEvent } from '../../ci/pipeline/events.js';

/** Displays the events of a run. Each reporter is one file. */
export interface Reporter {
  onEvent(event: RunEvent): void;
  /** The run ends with this error. The caller prints it on stderr. */
  onError?(error: unknown): void;
  /** The run is over, perhaps by an error. */
  close?(): void;
}
