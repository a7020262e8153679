## Writes the values that a generated walker visits, a line for each.

import std/[math, strutils]
from kaitai_struct_nim_runtime import KaitaiStream, KaitaiStruct, newKaitaiFileStream
import errors

type Walk* = ref object
  ## The walk of one input.
  output: File
  follow: string
  followed: int
  errors: seq[string]

proc line(walk: Walk, text: string) = walk.output.write(text, "\n")

proc hexLine(walk: Walk, tag: string, bytes: string | seq[byte]) =
  const digits = "0123456789abcdef"
  var text = newStringOfCap(tag.len + 2 * bytes.len)
  text.add tag
  for each in bytes:
    text.add digits[ord(each) shr 4]
    text.add digits[ord(each) and 15]
  walk.line(text)

proc write*[T](walk: Walk, value: T) =
  ## Anything but an array, or an object of the type that the walker expects.
  when T is bool: walk.line("b " & $ord(value))
  elif T is enum: walk.line("i " & $ord(value))
  elif T is SomeInteger: walk.line("i " & $value)
  elif T is SomeFloat: walk.line(if isNaN(value): "f nan" else: "f " & formatFloat(float64(value), ffScientific, 16))
  elif T is string: walk.hexLine("s ", value)
  elif T is seq[byte]: walk.hexLine("x ", value)
  elif T is ref: walk.line(if value.isNil: "n" else: "u an object of another type")
  else: walk.line("u a value of type " & $T)

proc openArray*(walk: Walk, size: int) = walk.line("[ " & $size)
proc closeArray*(walk: Walk) = walk.line("]")

proc visit*[Held, Wanted](walk: Walk, value: Held, index: int, members: proc (walk: Walk, struct: Wanted) {.nimcall.}): bool
    {.stackTrace: off.} =
  ## Writes the value and returns true if it is an object of the type that `members` takes.
  when Held is KaitaiStruct:
    if value.isNil or not (KaitaiStruct(value) of Wanted): return false
    walk.line("{ " & $index)
    members(walk, cast[Wanted](value))
    walk.line("}")
    return true

proc follow*(walk: Walk): bool =
  ## Whether to read the next recursive instance.
  result = walk.followed < walk.follow.len and walk.follow[walk.followed] == '1'
  inc walk.followed
  if not result: walk.line("?")

proc writeError*(walk: Walk, error: ref Exception): bool =
  ## Returns false for an error that is not the parser's.
  for name in walk.errors:
    if error.matches(name):
      walk.line("! " & name & " " & $error.name & ": " & error.msg.splitWhitespace.join(" "))
      return true

template withInstance*(walk: Walk, name, read, body: untyped) =
  ## Runs `body` with the value of `read` in `name`, or writes the parser's error.
  var name: typeof(read)
  var hasValue = true
  try:
    name = read
  except Exception as error:
    hasValue = false
    if not writeError(walk, error): raise
  if hasValue: body

proc walkAll*(list: string, errors: seq[string], walkInput: proc (walk: Walk, stream: KaitaiStream) {.nimcall.}) =
  ## Walks each input that the file `list` names.
  for input in lines(list):
    let fields = input.split('\t')
    let walk = Walk(output: open(fields[1], fmWrite), follow: fields[2], errors: errors)
    let data = open(fields[0])
    walkInput(walk, newKaitaiFileStream(data))
    walk.line("end")
    walk.output.close()
    data.close()
