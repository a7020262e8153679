## Tells kstest which assertion is being evaluated, and how a test ended.

import std/[os, strutils]

# kstest starts the program like this to see whether its shared libraries load, which comes before any module's code.
if paramCount() == 1 and paramStr(1) == "--load-only": quit(0)

var journal: File

proc mark*(assertion: string) =
  ## Call this before an assertion is evaluated, and with an empty mark after the last one.
  if journal.isNil and existsEnv("KSTEST_JOURNAL"): journal = open(getEnv("KSTEST_JOURNAL"), fmAppend)
  if journal.isNil: return
  journal.write("{\"check\": \"" & assertion & "\"}\n")
  journal.flushFile()

proc json(text: string): string =
  for character in text:
    result.add(if character < ' ' or character in {'"', '\\'}: "\\u" & toHex(ord(character), 4) else: $character)
  result = '"' & result & '"'

proc runIfNamed*(name: string, run: proc () {.nimcall.}) =
  ## Runs the test if the program's argument names it, and prints its result for kstest's journal.
  if paramCount() != 1 or paramStr(1) != name: return
  var fields = "\"status\": \"passed\""
  try:
    run()
  except Exception as error:
    let message = if $error.name == "CheckFailed": error.msg else: error.msg & " [" & $error.name & "]"
    fields = "\"status\": \"failed\", \"message\": " & json(message) & ", \"trace\": " & json(error.getStackTrace)
  echo "\nkstest-result {", fields, "}"
