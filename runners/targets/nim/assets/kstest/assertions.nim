## Assertions that fail with the message that kstest reads back.

import std/[math, sequtils, strutils]
import errors, values

const
  absoluteTolerance = 1e-6
  relativeTolerance = 1e-5

type CheckFailed* = object of CatchableError

proc fail(label, expected, actual: string) {.noreturn.} =
  raise newException(CheckFailed, label & "\n  expected: " & expected & "\n  actual:   " & actual & "\n")

proc floatsMatch(first, second: float64): bool =
  if first == second or (isNaN(first) and isNaN(second)): return true
  let difference = abs(first - second)
  difference <= absoluteTolerance and difference <= relativeTolerance * max(abs(first), abs(second))

proc matches(actual, expected: Value): bool =
  if actual.kind != expected.kind: return false
  case actual.kind
  of Integer: actual.integer == expected.integer
  of Real: floatsMatch(actual.real, expected.real)
  of Truth: actual.truth == expected.truth
  of Text: actual.text == expected.text
  of Member: cmpIgnoreStyle(actual.enumName, expected.enumName) == 0 and actual.id == expected.id
  of List: actual.items.len == expected.items.len and zip(actual.items, expected.items).allIt(matches(it[0], it[1]))
  of Null, Struct, Stream: false

proc assertEqual*(label: string, actual, expected: Value) =
  if matches(actual, expected): return
  if actual.kind == List and expected.kind == List and actual.isBytes: actual.isBytes = expected.isBytes
  fail(label, show(expected), show(actual))

proc assertNull*(label: string, actual: Value) =
  if actual.kind != Null: fail(label, "null", show(actual))

template errorOf*(evaluated: untyped): ref Exception =
  var error: ref Exception
  try:
    discard evaluated
  except Exception:
    # In Nim 2, an exception that is bound with `except ... as` is freed when the block ends, even if it was copied.
    error = getCurrentException()
  error

proc assertFails*(label, name: string, error: ref Exception) =
  if error.isNil: fail(label, name, "no error")
  if not error.matches(name): fail(label, name, $error.name & ": " & quoted(error.msg))

proc assertFails*(label, name, message: string, error: ref Exception) =
  assertFails(label, name, error)
  if error.msg != message: fail(label, quoted(message), quoted(error.msg))
