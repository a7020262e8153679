/**
 * What `kst/` hands to the runners: a suite as typed test plans. Read `Suite`, then `Test`, then `Expr`.
 * All of it is plain data without cycles, so it can be digested, cached and sent between threads.
 */
import type { Problem } from '../support/errors.js';

export interface Suite {
  /** Absolute. Every `file` below is relative to it, with `/`, and may start with `../`. */
  root: string;
  layout: 'side-by-side' | 'upstream';
  /** Absolute folders in which an import that starts with `/` is looked up. */
  importPaths: string[];
  /** By id: the suite's formats, and all that they import. When two have one id, this is the first set of them. */
  formats: Map<string, Format>;
  /** The further sets, when two formats have one id. `splitSuite` makes a suite of each set. */
  moreFormats?: Map<string, Format>[];
  /** Set by `splitSuite` on every suite but the first: the folder that keeps its output apart, such as `formats-2`. */
  subfolder?: string;
  /** `--all-formats`: each language also gets a test `<Format>.Builds` for each of the suite's own formats. */
  allFormats?: boolean;
  /** Sorted by name. Names are unique, ignoring case. */
  tests: (Test | InvalidTest)[];
  /** The `.ksy` files whose header comment gives the error that the compiler must report. They are not in `formats`. */
  compilerErrorCases: CompilerErrorCase[];
  /** The decoded text of each `.kst`, by `file`. */
  testSources: Map<string, string>;
  /** Each glob in a test's `data`. A new file that matches one makes a new test. */
  dataGlobs?: DataGlob[];
}

export interface DataGlob {
  /** The whole glob, as an absolute path. */
  written: string;
  /** The absolute folder below which it looks, and the glob from there. */
  base: string;
  rest: string;
  /** What it matched when the suite was loaded: absolute paths, sorted. */
  files: string[];
}

export interface Format {
  /** `meta/id`, or the file's name when that cannot be read. */
  id: string;
  file: string;
  /** What results call it, when another of the suite's formats has its id: `V2Msg`. */
  name?: string;
  /** Decoded, with LF and no byte-order mark. */
  text: string;
  /** The YAML as the JVM compiler reads it, in JSON types; an integer beyond 32 bits is a decimal string. */
  document: unknown;
  /** False for one that is only there to be imported: from an import path, or below upstream's `formats/`. */
  own: boolean;
  /** Each entry of `meta/imports` that resolves, as written, with the id of the format that it names. */
  imports: { path: string; id: string }[];
  /** Ids of the suite's formats that this one uses as opaque types. */
  opaqueTypes: string[];
  /** `ks-debug`: the constructor does not parse, so the test must call `_read()`. */
  debug: boolean;
  /** Why it cannot go to a compiler at all: it is not text, is not YAML, or imports two formats of one id. */
  problem?: Problem;
}

export interface CompilerErrorCase {
  name: string;
  file: string;
}

interface TestIdentity {
  /** `Png`, `Png.Truncated` for a case, or `Png.Logo` for a file that a glob matches. It may hold any character. */
  name: string;
  /** The `.kst`, and the line where the test or its case starts. */
  file: string;
  line: number;
  /** Where its ids are looked up: 1 for `Suite.moreFormats[0]`, and so on. Absent for `Suite.formats`. */
  formatSet?: number;
}

export interface InvalidTest extends TestIdentity {
  kind: 'invalid';
  /** The format that it names, when that much could be read. */
  format?: string;
  /** At least one. */
  problems: Problem[];
}

export interface Test extends TestIdentity {
  kind: 'test';
  /** Matches `[a-z][a-z0-9_]*`, and stays unique in the suite when its underscores are removed. */
  identifier: string;
  format: string;
  /** Ids of the other formats whose types or enums appear in `params` and `checks`, or under `imports`. */
  uses: string[];
  /** A file's `path` is absolute. */
  data: { kind: 'file'; path: string } | { kind: 'inline'; bytes: Uint8Array };
  /** Arguments of the top-level type. Each `type` is the parameter's declared one. */
  params: Constant[];
  /** When set, parsing must fail so, and `checks` is empty. */
  exception?: ExpectedException & { line: number };
  checks: Check[];
  /** Every value must also equal the reference interpreter's, or that in a snapshot, which may not exist yet. `path` is absolute. */
  matches?: { line: number } & ({ kind: 'reference' } | { kind: 'snapshot'; path: string });
  /** `roundtrip: false`: the targets that write do not have this test. */
  roundtrip?: false;
  /**
   * Set when the format or one of its imports is too broken to type the assertions against. `checks` is then empty,
   * and the test must never run: it is `format_build_failed`, or `invalid_test` if the compiler accepts the format.
   */
  untyped?: Problem;
}

export type Check = { line: number; /** `actual`, as written. */ text: string; actual: Expr } & (
  | {
      kind: 'equal';
      /** A `constant` wherever it can be folded. An int against a float is converted first, on either side. */
      expected: Expr;
      /** What to compare as: `actual`'s type, or `expected`'s where `actual` is `any`. Never an object or a stream. */
      as: KsType;
    }
  | { kind: 'null' }
  | { kind: 'throws'; exception: ExpectedException }
);

export const EXCEPTION_NAMES = [
  'EndOfStreamError',
  'UndecidedEndiannessError',
  'ConversionError',
  'ValidationNotEqualError',
  'ValidationLessThanError',
  'ValidationGreaterThanError',
  'ValidationNotAnyOfError',
  'ValidationNotInEnumError',
  'ValidationExprError',
  /** Bytes that are not valid text in the field's encoding. */
  'DecodingError',
  /** Any error that the parser raises: never a crash, a limit, a failed build or a fault of kstest's own code. */
  'AnyError',
] as const;
export type ExceptionName = (typeof EXCEPTION_NAMES)[number];

export interface ExpectedException {
  name: ExceptionName;
  /** The `T` of `ValidationNotEqualError<T>`; absent when the test gives none, and then any `T` matches. */
  argument?: KsType;
  /** The exact message, by language. A plain `message` is here under `python`. */
  messages: Record<string, string>;
}

/** A type or enum by its full name, starting with its format's id: `['png', 'gama_chunk']`. */
export type TypePath = readonly string[];

export type IntType =
  | { kind: 'int'; form: 'bytes'; signed: boolean; size: 1 | 2 | 4 | 8 }
  | { kind: 'int'; form: 'bits'; size: number }
  /** The compiler's `CalcIntType`: a literal, or the result of arithmetic. */
  | { kind: 'int'; form: 'calculated' };

/** The type that the compiler gives a value, which decides how statically typed targets declare it. */
export type KsType =
  | IntType
  | { kind: 'float'; size: 4 | 8 }
  | { kind: 'bool' }
  | { kind: 'string' }
  | { kind: 'bytes' }
  | { kind: 'enum'; path: TypePath }
  | { kind: 'array'; element: KsType }
  | { kind: 'user'; path: TypePath }
  /** Some user type: `struct`, or a switch over several user types. */
  | { kind: 'struct' }
  | { kind: 'stream' }
  | { kind: 'any' };

export type Value =
  | { kind: 'int'; value: bigint }
  | { kind: 'float'; value: number }
  | { kind: 'bool'; value: boolean }
  | { kind: 'string'; value: string }
  | { kind: 'bytes'; value: Uint8Array }
  /** `member` is absent for a number that the enum does not list. */
  | { kind: 'enum'; path: TypePath; member?: string; value: bigint }
  | { kind: 'array'; items: Value[] };

export interface Field {
  /** As in the `.ksy`; also `_unnamed0`, `_raw_body`, `_io`, `_parent` and `_root`. */
  name: string;
  /** The type that declares it. */
  owner: TypePath;
  role: 'seq' | 'parse-instance' | 'value-instance' | 'param' | 'special';
  /** It has an `if`. */
  conditional: boolean;
  repeated: boolean;
  /** For a switched type: the type of each case in order, and whether one of them is the default. */
  switched?: { cases: KsType[]; hasDefault: boolean; sized: boolean };
}

export interface Constant {
  kind: 'constant';
  type: KsType;
  value: Value;
}

/** A typed expression on the root object. F-strings, `!=`, `first`, `last` and `_sizeof` are rewritten with the nodes below. */
export type Expr =
  | Constant
  | { kind: 'root'; type: KsType }
  | { kind: 'field'; type: KsType; object: Expr; field: Field }
  | { kind: 'cast'; type: KsType; operand: Expr }
  /** An array or byte array with an item that is not constant. */
  | { kind: 'list'; type: KsType; items: Expr[] }
  | { kind: 'call'; type: KsType; operation: Operation; args: Expr[] };

/** Every operator and method, by the type that it works on. The receiver is the first argument. */
export type Operation =
  /** `div` rounds down, and `mod` has the sign of the divisor. */
  | `int.${'add' | 'sub' | 'mul' | 'div' | 'mod' | 'and' | 'or' | 'xor' | 'shl' | 'shr' | 'neg' | 'not'}`
  | `int.${'to_s' | 'to_f'}`
  /** `to_i` rounds toward zero. */
  | `float.${'add' | 'sub' | 'mul' | 'div' | 'neg' | 'to_i'}`
  /** On two integers or on two floats. */
  | `number.${'eq' | 'lt' | 'le' | 'gt' | 'ge'}`
  | `bool.${'and' | 'or' | 'not' | 'eq' | 'to_i'}`
  /** `compare` gives an integer below, at or above 0. `to_i` always has its radix; `substring` takes from and to. */
  | `string.${'concat' | 'compare' | 'length' | 'reverse' | 'substring' | 'to_i'}`
  /** The second argument of `to_s` is a constant string, the encoding. */
  | `bytes.${'compare' | 'length' | 'at' | 'min' | 'max' | 'to_s'}`
  | `array.${'size' | 'at' | 'min' | 'max'}`
  | `enum.${'eq' | 'to_i'}`
  | `stream.${'size' | 'pos' | 'eof'}`
  /** The ternary: condition, then, else. */
  | 'choose';
