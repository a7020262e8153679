/** Python, on the containers that Construct parses into. `kc` is `assets/kstest_construct.py`. */
import type { ExceptionName, KsType, Value } from '../../../kst/plan.js';
import { BUILT_IN_EXCEPTIONS, dialect as python, literal as pythonLiteral, stringLiteral } from '../python/dialect.js';
import type { Dialect } from '../../codegen/spelling.js';
import type { ViewRules } from '../../codegen/test-view.js';

/** A member of an enum is its name. */
function literal(value: Value): string {
  if (value.kind === 'array') return `[${value.items.map(literal).join(', ')}]`;
  return value.kind === 'enum' && value.member !== undefined ? stringLiteral(value.member) : pythonLiteral(value);
}

/** The module that declares an enum, and the name of its class there. */
function enumPlace(type: KsType | undefined): string {
  const path = type?.kind === 'enum' ? type.path : [];
  return `"${path[0]}", "${path.join('__')}"`;
}

const dialect: Dialect = {
  ...python,
  constant: ({ value }) => literal(value),
  // A container is a dict, whose methods would hide fields such as `items` and `values`.
  field: (object, { field }) => (field.name === '_root' ? python.root : `${object}["${field.name}"]`),
  operations: {
    ...python.operations,
    'enum.to_i': ([value], { args }) => `kc.enum_number(${value}, ${enumPlace(args[0]?.type)})`,
    'stream.size': 'construct.stream_size($0)',
    'stream.pos': '$0.tell()',
    'stream.eof': 'construct.stream_iseof($0)',
  },
};

const EXCEPTIONS: Partial<Record<ExceptionName, string>> = {
  ...BUILT_IN_EXCEPTIONS,
  EndOfStreamError: 'construct.StreamError',
  DecodingError: '(UnicodeDecodeError, construct.StringError)',
};

/** Construct has no counterpart of the other exceptions, and nothing is an instance of an empty tuple of classes. */
export const RULES: ViewRules = { language: 'construct', dialect, exception: ({ name }) => EXCEPTIONS[name] ?? '()' };
