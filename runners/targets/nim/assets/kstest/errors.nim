## Errors, and what a `.kst` calls them.

import std/strutils

type
  AssertionCodeError* = object of CatchableError
    ## From an operation in the assertion itself, such as `.to_i`, and not from the parser.
  ConversionError* = object of AssertionCodeError
  DecodingError* = object of AssertionCodeError

proc isEndOfStream(error: ref Exception): bool =
  ## The runtime has no class of its own for it. It asserts that a read was whole, or lets `streams` raise.
  error of IOError or (error of AssertionDefect and "readData(" in error.msg)

proc matches*(error: ref Exception, name: string): bool =
  case name
  of "EndOfStreamError": isEndOfStream(error)
  # Other errors derive from `ValueError`, such as that for an unknown encoding.
  of "ConversionError": $error.name in ["ValueError", name]
  # A `Defect`, such as an index out of bounds, is Nim's kind of crash.
  of "AnyError": isEndOfStream(error) or not (error of Defect or error of AssertionCodeError)
  else: $error.name == name
