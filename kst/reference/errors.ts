/** Why a reading stopped. */
import type { Place } from '../../support/errors.js';
import type { ExceptionName, KsType } from '../plan.js';
import type { Decisions } from './decisions.js';

/** Byte offsets in the file. `end` is the first byte after the value. */
export interface Span {
  start: number;
  end: number;
}

/**
 * An `ExceptionName` is an error that any parser must raise; `AnyError` stands for those that have no name of their own.
 * The other two kinds say nothing about the data: `unsupported` needs hand-written code, and `limit` is one of `Limits`.
 */
export type ReadErrorKind = ExceptionName | 'unsupported' | 'limit';

export class ReadError extends Error {
  /** Finds `place`. That parses YAML, which is slow and needs room on the stack, so it waits until it is asked for. */
  locate: (() => Place) | undefined;
  /** The bytes that were being read, when they are in the file. */
  span: Span | undefined;
  /** For a validation error: the type of the value. */
  valueType: KsType | undefined;

  constructor(
    readonly kind: ReadErrorKind,
    message: string,
  ) {
    super(message);
  }

  /** The innermost member that was being read, in its `.ksy`. */
  get place(): Place | undefined {
    return this.locate?.();
  }

  get isParseError(): boolean {
    return this.kind !== 'unsupported' && this.kind !== 'limit';
  }

  /** `EndOfStreamError: png.ksy:31: chunk.len at byte 33: ...` */
  describe(): string {
    const name = this.isParseError && this.kind !== 'AnyError' ? `${this.kind}: ` : '';
    return `${name}${this.place ? `${this.place.file}:${this.place.line}: ` : ''}${this.message}`;
  }
}

export class LimitError extends ReadError {
  constructor(
    readonly exceeded: 'depth' | 'count' | 'memory' | 'time',
    message: string,
    /** False for a bound that is not one of `Limits`, such as the size of Node's stack. */
    readonly isAdjustable = true,
  ) {
    super('limit', message);
  }
}

export function undefinedOperation(message: string, decisions: Decisions): never {
  decisions.add('undefined-operation');
  throw new ReadError('AnyError', message);
}

/** V8 throws a `RangeError` when its stack, a string or an array is full. Any other error is a bug, and is rethrown. */
export function asReadError(error: unknown): ReadError {
  if (error instanceof ReadError) return error;
  // A full stack can also show as a `SyntaxError`, from a regular expression that was being compiled.
  const isStackFull = error instanceof Error && error.message.includes('Maximum call stack size');
  if (isStackFull)
    return new LimitError('depth', 'objects and instances are nested too deeply for the stack of Node.js.', false);
  if (error instanceof RangeError) {
    return new LimitError('memory', `Node.js ran out of room: ${error.message}.`, false);
  }
  throw error;
}
