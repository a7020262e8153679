/** What all the streams and objects of one reading share. */
import type { EnumSpec, Member } from '../ksy/declarations.js';
import type { Decisions } from './decisions.js';
import type { Budget } from './limits.js';

/** Is told which parts of a format the data reaches, each time that it reaches one. */
export interface Observer {
  /** A field or an instance is about to be read. Its `if`, if any, was true. */
  member?(member: Member): void;
  branch?(member: Member, taken: boolean): void;
  /** `label` is as in `typeNamesOf`, and undefined when no case matched. */
  switchCase?(member: Member, label: string | undefined): void;
  enumMember?(spec: EnumSpec, name: string): void;
}

export interface ReadingState {
  readonly budget: Budget;
  readonly decisions: Decisions;
  readonly observer: Observer | undefined;
  /** See `ReadOptions`. */
  readonly skipsCustomProcessors: boolean;
}
