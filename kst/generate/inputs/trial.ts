/** Reads one input with the reference interpreter, and keeps what is needed to change it with purpose. */
import type { Member } from '../../ksy/declarations.js';
import type { Model } from '../../ksy/model.js';
import type { Constant } from '../../plan.js';
import type { Decisions } from '../../reference/decisions.js';
import type { ReadError, Span } from '../../reference/errors.js';
import type { Interpreter } from '../../reference/interpreter.js';
import { VALUES_PER_BYTE } from '../../reference/limits.js';
import { entriesOf } from '../../reference/tree.js';
import type { Struct, Value } from '../../reference/values.js';
import { Reach } from '../reach.js';

/** A value, an object or an array that was read. */
export interface Slot {
  member: Member;
  path: string;
  value: Value;
  /** Undefined for a value that is absent, computed, or inside the output of a `process`. */
  span: Span | undefined;
  /** The error came while it was being read. */
  isUnfinished: boolean;
}

export interface Trial {
  bytes: Uint8Array;
  root: Struct;
  /** In the order of the format. After an error, they are those read before it. */
  slots: Slot[];
  reach: Reach;
  decisions: Decisions;
  /** The error of the parse, or else of the first instance that fails, and the member that was read last before it. */
  error: ReadError | undefined;
  failed: Member | undefined;
}

/** A changed count can ask for millions of empty items. */
const LIMITS = { count: 20_000, memoryMib: 256 };

export class Reader {
  /** How many values have been read in all. A search bounds its work by this, since a clock differs by machine. */
  work = 0;

  constructor(
    private readonly interpreter: Interpreter,
    private readonly id: string,
    private readonly params: readonly Constant[] = [],
  ) {}

  get model(): Model {
    return this.interpreter.model;
  }

  read(bytes: Uint8Array): Trial {
    const reach = new Reach();
    const options = { params: this.params, observer: reach, limits: LIMITS, skipsCustomProcessors: true };
    const { root, error, decisions } = this.interpreter.read(this.id, bytes, options);
    const trial: Trial = { bytes, root, slots: [], reach, decisions, error, failed: error && reach.last };
    for (const entry of error?.kind === 'limit' ? [] : entriesOf(root)) {
      const { attribute, path, span } = entry;
      const isUnfinished = entry.kind === 'object' && !entry.value.isWhole;
      if (entry.kind !== 'error')
        trial.slots.push({ member: attribute.member, path, value: entry.value, span, isUnfinished });
      else if (!trial.error && entry.error.kind !== 'unsupported')
        [trial.error, trial.failed] = [entry.error, reach.last];
    }
    const { failed } = trial;
    if (failed?.keys.process === 'zlib') {
      trial.slots.push({ member: failed, path: failed.name, value: null, span: trial.error?.span, isUnfinished: true });
    }
    // A reading that met a limit has no slots, although it read more values than any other.
    const values = error?.kind === 'limit' ? LIMITS.count + VALUES_PER_BYTE * bytes.length : trial.slots.length;
    this.work += 20 + reach.steps + values + bytes.length / 256;
    return trial;
  }
}
