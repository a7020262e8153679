## The operations of Kaitai's expression language.

from std/strutils import toUpperAscii
import std/[sequtils, unicode]
from kaitai_struct_nim_runtime as runtime import KaitaiStream
import errors, values, wide

proc number(held: Value): Wide = need(held, Integer).integer
proc index(held: Value): int = toInt(number(held))
proc itemsOf(held: Value): seq[Value] = need(held, List).items
proc real*(held: Value): float64 = need(held, Real).real
proc truth*(held: Value): bool = need(held, Truth).truth
proc text*(held: Value): string = need(held, Text).text
proc rawBytes(held: Value): seq[byte] = itemsOf(held).mapIt(byte(range[0 .. 255](index(it))))

proc add*(a, b: Value): Value = value(number(a) + number(b))
proc subtract*(a, b: Value): Value = value(number(a) - number(b))
proc multiply*(a, b: Value): Value = value(number(a) * number(b))
proc floorDiv*(a, b: Value): Value = value(floorDivMod(number(a), number(b)).quotient)
proc floorMod*(a, b: Value): Value = value(floorDivMod(number(a), number(b)).remainder)
proc bitAnd*(a, b: Value): Value = value(number(a) and number(b))
proc bitOr*(a, b: Value): Value = value(number(a) or number(b))
proc bitXor*(a, b: Value): Value = value(number(a) xor number(b))
proc shiftLeft*(a, b: Value): Value = value(number(a) shl index(b))
proc shiftRight*(a, b: Value): Value = value(number(a) shr index(b))
proc negate*(a: Value): Value = value(-number(a))
proc invert*(a: Value): Value = value(not number(a))
proc digits*(a: Value): Value = value($number(a))
proc toFloat*(a: Value): Value = value(toFloat(number(a)))
proc truncate*(a: Value): Value = value(truncate(real(a)))
proc bit*(a: Value): Value = value(ord(truth(a)))
proc enumId*(a: Value): Value = value(need(a, Member).id)

proc order(a, b: Value): int =
  case a.kind
  of Real: result = cmp(a.real, real(b))
  of Text: result = cmp(a.text, text(b))
  of List:
    for (left, right) in zip(a.items, itemsOf(b)):
      if result == 0: result = order(left, right)
    if result == 0: result = cmp(a.items.len, b.items.len)
  else: result = ord(number(b) < number(a)) - ord(number(a) < number(b))

proc compareInts*(a, b: Value): int = order(need(a, Integer), b)
proc compareText*(a, b: Value): Value = value(order(need(a, Text), b))
proc compareBytes*(a, b: Value): Value = value(order(need(a, List), b))

proc textLength*(a: Value): Value = value(runeLen(text(a)))
proc parseInt*(a, radix: Value): Value = value(parseWide(text(a), index(radix)))

proc decode*(a, encoding: Value): Value =
  let (bytes, name) = (rawBytes(a), text(encoding))
  try:
    result = value(runtime.encode(bytes, name))
  except CatchableError as error:
    raise newException(AssertionCodeError, error.msg)
  # The runtime lets invalid bytes through without an error.
  if validateUtf8(result.text) >= 0 or (toUpperAscii(name) == "ASCII" and bytes.anyIt(it > 127)):
    raise newException(DecodingError, "not valid " & name)

proc reverse*(a: Value): Value =
  # `unicode.reversed` keeps a combining mark behind its letter.
  result = value("")
  for rune in runes(text(a)): result.text = $rune & result.text

proc substring*(a, first, beyond: Value): Value =
  result = value("")
  for position, rune in toRunes(text(a)):
    if position >= index(first) and position < index(beyond): result.text.add $rune

proc size*(a: Value): Value = value(itemsOf(a).len)
proc size*[T](a: seq[T]): Value = value(a.len)
proc at*(a, position: Value): Value = itemsOf(a)[index(position)]
proc at*[T](a: seq[T], position: Value): T = a[index(position)]
proc min*(held: Value): Value = itemsOf(held).foldl(if order(b, a) < 0: b else: a)
proc max*(held: Value): Value = itemsOf(held).foldl(if order(b, a) > 0: b else: a)
proc byteAt*(a, position: Value): Value = at(a, position)
proc minByte*(a: Value): Value = min(a)
proc maxByte*(a: Value): Value = max(a)

proc streamSize*(stream: KaitaiStream): Value = value(runtime.size(stream))
proc streamPos*(stream: KaitaiStream): Value = value(runtime.pos(stream))
proc streamEof*(stream: KaitaiStream): Value = value(runtime.isEof(stream))
