/** What the interpreter does where Kaitai's user guide is silent and the generated parsers differ. */

export const DECISIONS = {
  'wide-integers': 'Integer arithmetic is exact. It does not wrap at 32 or 64 bits.',
  'negative-division': 'Integer division rounds down, so `-5 / 2` is -3.',
  'negative-divisor': 'The result of `%` has the sign of the divisor, so `5 % -3` is -1.',
  'negative-bits': "Bitwise operators take a negative number as two's complement, so `-8 >> 1` is -4.",
  'float-division-by-zero': 'A float divided by zero is an infinity or NaN, and not an error.',
  'narrowing-cast': 'A cast to an integer type keeps a value that does not fit. A cast to `f4` rounds.',
  'absent-operand':
    'An absent value equals no present one, matches only the case `_`, and is false as a condition. ' +
    'Any other use of it is an error.',
  'undefined-operation':
    'An operation with no defined result is an error: an integer division by zero, ' +
    'an index or substring out of range, a negative size, position or shift, or a cast to the wrong type.',
  'code-points': 'A string is measured, cut, reversed and ordered by Unicode code points.',
  'strict-to-i': '`to_i` takes an optional sign and digits. Spaces or other text are a `ConversionError`.',
  'invalid-text': 'Bytes that are not valid in their encoding are a `DecodingError`.',
  'byte-order-mark':
    'A byte-order mark stays in the string, except in `UTF-16` and `UTF-32`, which are little-endian without one.',
  'bits-across-types': 'Bit fields continue within a byte when a type without a `size` starts or ends.',
  'bits-around-instance': 'Reading an instance keeps the unread bits of the current byte.',
  'mixed-bit-order': 'A bit field starts at the next byte if the current byte was begun in the other bit order.',
  'unmatched-item': 'In a repeated switch without a size, a turn in which no case matches adds no item.',
  'unmatched-bytes':
    'The raw bytes of a sized switch with no matching case are not cut by `terminator` or `pad-right`.',
  'negative-count': 'A negative `repeat-expr` gives an empty array.',
  'position-past-end': 'A `pos` past the end of the stream is an error only when a byte is read there.',
  'failed-instance': 'An instance that failed is read again each time that it is used.',
} as const;

export type Decision = keyof typeof DECISIONS;

/** The decisions that one reading has rested on so far. */
export type Decisions = Set<Decision>;
