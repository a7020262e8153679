## A signed integer of 128 bits. No type of Nim's holds both the lowest `s8` and the highest `u8`.

import errors

type Wide* = object
  upper: int64
  lower: uint64

proc wide*(value: int64): Wide = Wide(upper: ashr(value, 63), lower: cast[uint64](value))
proc wide*(value: uint64): Wide = Wide(lower: value)

const
  zero = wide(0'i64)
  one = wide(1'i64)

proc `<`*(a, b: Wide): bool = a.upper < b.upper or (a.upper == b.upper and a.lower < b.lower)
proc `not`*(a: Wide): Wide = Wide(upper: not a.upper, lower: not a.lower)
proc `and`*(a, b: Wide): Wide = Wide(upper: a.upper and b.upper, lower: a.lower and b.lower)
proc `or`*(a, b: Wide): Wide = Wide(upper: a.upper or b.upper, lower: a.lower or b.lower)
proc `xor`*(a, b: Wide): Wide = Wide(upper: a.upper xor b.upper, lower: a.lower xor b.lower)

proc `+`*(a, b: Wide): Wide =
  ## Raises `OverflowDefect` beyond 128 bits, and so does all that is built on it.
  let lower = a.lower + b.lower
  Wide(upper: a.upper + b.upper + int64(lower < a.lower), lower: lower)

proc `-`*(a: Wide): Wide = (not a) + one
proc `-`*(a, b: Wide): Wide = a + -b

proc half(a: Wide): Wide = Wide(upper: ashr(a.upper, 1), lower: (a.lower shr 1) or (cast[uint64](a.upper) shl 63))

proc `shl`*(a: Wide, count: int): Wide =
  result = a
  for _ in 1 .. min(count, 128): result = result + result

proc `shr`*(a: Wide, count: int): Wide =
  result = a
  for _ in 1 .. min(count, 128): result = half(result)

proc `*`*(a, b: Wide): Wide =
  if b < zero: return -(a * -b)
  if b == zero: return zero
  result = (a * half(b)) shl 1
  if (b and one) == one: result = result + a

proc floorDivMod*(a, b: Wide): tuple[quotient, remainder: Wide] =
  if b == zero: raise newException(DivByZeroDefect, "division by zero")
  if b < zero:
    let mirrored = floorDivMod(-a, -b)
    return (mirrored.quotient, -mirrored.remainder)
  if a == zero: return (zero, zero)
  if a == -one: return (-one, b - one)
  let (quotient, remainder) = floorDivMod(half(a), b)
  result = (quotient shl 1, (remainder shl 1) + (a and one))
  if not (result.remainder < b): result = (result.quotient + one, result.remainder - b)

proc toInt*(a: Wide): int =
  let narrow = cast[int64](a.lower)
  if wide(narrow) != a: raise newException(RangeDefect, "the integer does not fit in 64 bits")
  int(narrow)

proc toFloat*(a: Wide): float64 =
  if a < zero: -toFloat(-a) else: float64(a.upper) * 18446744073709551616.0 + float64(a.lower)

proc truncate*(value: float64): Wide =
  if value < 0: return -truncate(-value)
  if not (value < 1e38): raise newException(RangeDefect, $value & " is not an integer of 128 bits")
  if value < 9e18: wide(int64(value)) else: truncate(value / 2) shl 1

proc `$`*(a: Wide): string =
  if a < zero: return "-" & $(-a)
  if a.upper == 0: return $a.lower
  let (quotient, remainder) = floorDivMod(a, wide(10'i64))
  $quotient & $remainder

proc parseWide*(text: string, radix: int): Wide =
  let signed = text.len > 1 and text[0] in {'-', '+'}
  if text.len == 0: raise newException(ConversionError, "an empty string is not an integer")
  for character in text[ord(signed) .. ^1]:
    let digit =
      case character
      of '0' .. '9': ord(character) - ord('0')
      of 'a' .. 'z': ord(character) - ord('a') + 10
      of 'A' .. 'Z': ord(character) - ord('A') + 10
      else: radix
    if digit >= radix: raise newException(ConversionError, "not an integer: " & text)
    result = result * wide(int64(radix)) + wide(int64(digit))
  if text[0] == '-': result = -result
