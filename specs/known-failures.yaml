# What Kaitai Struct 0.11 gets wrong in this suite, by job and test. docs/kaitai-bugs.md lists the bugs.
# No entry may depend on Valgrind, or on the version of a toolchain: a listed test that passes fails the run.

# The same cause on several targets.

'*, !compiler-errors':
  SizeOfArray*: The compiler crashes on `_sizeof` of a repeated field.
  ValueWithEnumPath*: The compiler does not resolve a path in the `enum` of a value instance.

'*, !graphviz, !compiler-*, !*-write, !construct, !nim, !perl':
  ValidPlacement.InstanceIsCheckedWhenReadAgain: An instance is cached before it is validated, so a second read returns the invalid value.

cpp_stl_*, csharp, go, rust:
  LazyInstances.FailsAgainWhenReadAgain: An instance is marked as read before it is read, so after an error a second read returns an empty value.

cpp_stl_*, construct, csharp, java, javascript, nim, python, ruby:
  FstringMethod: An f-string becomes a concatenation without parentheses, so a method applies to its last part alone.

cpp_stl_*, go, javascript, lua, nim, perl, php, ruby, rust:
  BitsInTypes.*: The generated code skips to the next byte between a bit field and a user type of bit fields.

java, python:
  InstanceBetweenBits: The seek to an instance drops the bits that are left of the current byte.

cpp_stl_*, java, java-write, python, python-write:
  ReservedWord*: An id that is a keyword of the language is not escaped.

cpp_stl_*, go, java, java-write, javascript, php, rust:
  DocWithCommentMarks*: The `*/` in a `doc` ends the comment that it is put in.

cpp_stl_*, csharp, go, java, nim, perl, php, rust:
  SignedArithmetic.DivisionOfANegative: Integer division rounds toward zero here, and down on the other targets.

javascript, lua, perl:
  SignedArithmetic.ShiftOfANegative: '`>>` is a logical shift here, so a negative number turns positive.'

cpp_stl_*, csharp, java, rust:
  UnsignedArithmetic.SumReachesBit31, UnsignedArithmetic.OrKeepsBit31, WideArithmetic.SumBeyond32Bits: A value instance of any integer arithmetic is a signed 32-bit variable, whatever its operands are.

cpp_stl_*, csharp, go, nim, rust:
  UnsignedArithmetic.DifferenceBelowZero: &operand-type Arithmetic keeps the unsigned type of its operands, so it overflows.

go, nim, rust:
  ByteArrayItems.HighByteInArithmetic, ParentAndRoot.SumBeyondAByte: *operand-type
  OptionalFields.NonePresent: &no-null An absent number is a plain 0, which a caller cannot tell from a 0 that was read.
  NegatedUnsigned: Negation keeps the unsigned type of its operand.

go, nim:
  ShortCircuit.InstanceWithFalseIf: *no-null
  SumOfMixedSigns: No conversion is written between two integer types.

cpp_stl_*, csharp, go, nim:
  SwitchMixedSigns.Signed: &mixed-signs The compiler gives a switch between u1 and s1 the type u1.

csharp, go:
  SwitchMixedSigns.Unsigned: *mixed-signs

java, lua, php, rust:
  ValidUnsigned64.TopBitSet: A u8 is compared as a signed integer, so 2^63 passes a `max` of 1000.

'*, !graphviz, !compiler-*, !*-write, !csharp, !java, !javascript':
  TextAstralLiteral: A character beyond U+FFFF is written as two escapes of surrogates, which only UTF-16 strings join.

cpp_stl_*, go, lua, nim, php, ruby:
  TextLatin1Literal: A character from U+0080 to U+00FF is written as an octal escape, which is a byte or an error here.

cpp_stl_*, lua, nim, php, rust:
  TextMethods.LengthOfAccents, TextMethods.LengthBeyondTheBasicPlane: &utf8-bytes The string method works on the bytes of UTF-8, not on characters.

cpp_stl_*, lua, php:
  TextMethods.ReverseOfAccents: *utf8-bytes

cpp_stl_*, go, lua, nim, rust:
  TextMethods.SubstringOfAccents: *utf8-bytes

csharp, java, javascript:
  TextMethods.LengthBeyondTheBasicPlane: '`length` counts UTF-16 units, not characters.'

csharp, nim, perl:
  TextToNumber.NegativeHex: '`to_i` with a radix is left to a function that takes no minus sign.'

java, javascript, php:
  TerminatorOptions.TerminatorNeverComes, WideTerminator.HalfATerminator: &terminator-error The runtime's error for a missing terminator is not its end-of-stream error.

cpp_stl_*, go:
  WideTerminator.HalfATerminator: *terminator-error

java, lua:
  EnumMembers.UnlistedKeepsItsNumber: &unlisted A number that the enum does not list is read as null, and is lost.

construct, nim, perl:
  Valid*, !ValidNumbers.Lowest, !ValidNumbers.Highest, !*.AllMatch, !*.ContentsCutOff, !*.Member, !*.MemberZero, !*.AbsentFieldIsNotChecked, !*.Matches, !*.AtTheBound: &no-validation The target does not check `valid` or `contents`.

nim, perl:
  ArGnu.DamagedHeader, ArPlain.ThinArchiveIsRefused: *no-validation

java-write, python-write:
  WideTerminator.ZerosAcrossUnits.*: The compiler cannot write a terminator of several bytes yet, and says so.
  SharedTerminator.*: With `include` and without `consume`, the terminator is written twice.
  ZlibStream.StoredBlock.*: Not a bug. The data is compressed anew to fewer bytes, so `size-eos` no longer ends the stream.

construct, perl:
  IndexInCondition: '`_index` is a variable that is never declared.'
  NarrowArgument, ObjectsAsArgument: Parameters are never stored.

cpp_stl_*, csharp, go, java:
  SwitchOfByteOrders: A switch between two byte orders is stored in a 32-bit integer.

cpp_stl_*, csharp, go, java, java-write, javascript, php, ruby, rust:
  IndexInCondition*: '`_index` in `repeat-until` is one too high.'

cpp_stl_*, csharp, go, java, java-write, nim, perl, php:
  ProcessedUntil*: Under `repeat-until`, the raw and the processed bytes are taken for the item.

cpp_stl_*, csharp, go, javascript, lua, nim, perl, php, ruby:
  BitInstanceAfterBits: The seek to an instance keeps the unread bits of the last byte.

cpp_stl_*, csharp, java, java-write:
  AliasOfInnerType*: The instance's type is written without the name of the type around it.

cpp_stl_*, nim:
  SwitchOfNumberOrObject: The language has no type that holds either a number or an object.

csharp, go, java, java-write:
  NarrowArgument*: An argument is not converted to its parameter's integer type.

csharp, go, java, java-write, javascript, lua, nim, perl, php, python, ruby, rust:
  TypesNamedAlike*: Two types get the same class name.

csharp, go, nim, rust:
  AbsentEnum: An absent enum is a plain 0, which a caller cannot tell from the member with that number.

csharp, java, java-write:
  ExprCheckUntil*: '`_` is declared twice.'

csharp, java, java-write, javascript:
  CountWithOperator*: The count is put into the loop's condition without parentheses.

csharp, java, java-write, python:
  TypeNamedAsRuntime*: The type's class hides the runtime's base class.

csharp, java, java-write, rust:
  RotationByU4*: The field is not converted to the integer type that the operation takes.

java, java-write:
  SwitchOnU4*: A `switch` statement is written on a `long`.

lua, nim:
  NegativeSize.MinusOne: The runtime tries to allocate a negative size, and has no error of its own for it.

nim, rust:
  SubstringAtField: The field is not converted to the integer type that the operation takes.

# Causes of one target.

compiler-errors:
  RejectsShiftedFloat: The compiler accepts bitwise operators on floats.

compiler-parity:
  ArBsd, ArGnu, ArPlain: The JVM build orders a format's imports by a hash of their paths.

cpp_stl_*:
  ByteArrayItems.HighByte*: An item of a byte array is a signed `char`.
  TerminatorOptions.LastRunsToTheEnd: The runtime ignores `eos-error` with a terminator of one byte.
  TextLiterals.Trigraph: '`??!` in a literal is not escaped, so the C++ compiler reads a trigraph.'
  ModuloOfU4: The runtime's `mod` works on 32 signed bits.
  ParentDeclaredLater: A class names its parent's class before that is declared.

csharp:
  BitsInTypes.*, PackedRecord.*: The `int` counter of `repeat-expr` is compared with a bit field, which is a `ulong`.
  HugeLength.Bytes, HugeLength.Substream: &length-refused The runtime refuses a length of 2^31 or more with an error of the language, not with its end-of-stream error.
  TextComparison.CapitalsComeFirst: Strings are ordered with `CompareTo`, which follows the rules of a culture.
  EnumOfExpression: The cast to the enum applies to the first operand alone.
  FieldNamedAsType: The property and the nested class get the same name.
  OrderedConcatenation: The left side of a string ordering loses its parentheses.
  PositionFromU8, ShiftByU4: The field is not converted to the integer type that the operation takes.
  RotationByZero: '`ror(0)` becomes a rotation left by 8, which the runtime refuses.'

go:
  AmiraMesh.LongestBlocks, AmiraMesh.RunsAndLiterals: A custom processor is left out without a warning.
  ImportingLog.IsItsOwnRoot: An imported type is given nil as its `_root`.
  PassedParams.*: An argument is not converted to its parameter's integer type.
  ShortCircuit.AndSkipsItsRightSide: A call that can fail is moved in front of the `and` that guards it.
  SwitchOnNumber.NoCaseMatches: With no matching case, the bytes are left in a private field, and the field is nil.
  TerminatorOptions.LastRunsToTheEnd: The runtime drops the last byte when it meets the end in place of a terminator.
  TernaryArithmetic.*, TernaryLogic.*: A ternary's variable has the type of its first arm, and 456 overflows an int8.
  ExprCheckUntil, RangeCheckUntil: The check takes the item after the last one.
  NumberSwitchInstance, SwitchInstanceWithIf: The instance returns nil in place of a number, which does not compile.
  SwitchOfFloatOrInteger: An integer case is not converted to the float that holds the switch.

java:
  HugeLength.Bytes, HugeLength.Substream: *length-refused
  ValidBytesAndText.BytesNotAnyOf: The message of `any-of` shows the address of a byte array, not its bytes.

java-write:
  EnumMembers.Unlisted*, EnumSwitch.UnlistedNumber.*: *unlisted

javascript:
  BitsWide.*: The runtime reads at most 32 bits into a bit field.
  HugeLength.Bytes, HugeLength.Substream: The runtime cuts a length to a signed 32-bit number before it checks it.
  Int64Limits.LargestInADouble, Int64Limits.NegativeWithSmallLowHalf, Int64Limits.TopBit: A negative s8 is off by 2^32 when bit 31 is clear, because the runtime inverts its low half as a signed number.
  TerminatorOptions.AllTerminated, SharedTerminator: With `include`, the runtime consumes the terminator and one more byte.
  TextCodePages.Dos: The runtime decodes with `TextDecoder`, which has no IBM437.
  UnsignedArithmetic.OrKeepsBit31, WideArithmetic.ShiftBy32: Bitwise operators are JavaScript's, which work on 32 bits.

lua:
  TextCodePages.*, TextUnicode.*, ValidShiftJis.*, WideTerminator.ZerosAcrossUnits: The runtime decodes only ASCII and UTF-8.
  TextLiterals.UnnamedControlCharacter: &octal A control character is written as an octal escape, which the language reads as decimal.
  LiteralFirst, LiteralIndex: An array literal is indexed without parentheses, which is a syntax error.
  WideTerminatorOptions.*, !WideTerminatorOptions.NeverComes, !WideTerminatorOptions.NeverComesInNothing: The runtime decodes only ASCII and UTF-8.

nim:
  AmiraMesh.OtherCodec: *no-validation
  CalculatedEndian.UnknownMark: The byte order is a boolean, so one that no case decides is big-endian.
  FloatArithmetic.*: '`/` is always written as `div`, which takes no floats.'
  HugeLength.Bytes, HugeLength.Substream: &allocates The runtime allocates the whole length before it reads.
  SwitchOnNumber.*: The field of a sized switch is a struct, so the raw bytes of its default case do not compile.
  TerminatorOptions.LastRunsToTheEnd: The runtime ignores `eos-error`.
  TextLiterals.UnnamedControlCharacter: *octal
  ValidNumbers.Lowest, ValidNumbers.Highest: The compiler crashes on `valid/expr`.
  ZlibStream.*: The runtime has no `processZlib`.
  ByteArrayOrder.Same: '`<` is true for two equal byte arrays.'
  ExprCheckOnText, ExprCheckUntil: The compiler crashes on `valid/expr`.

perl:
  AmiraMesh.*: The compiler crashes on a custom processor.
  PassedParams.*, TopLevelParams.*: Parameters are never stored.
  RepeatIndex.*: '`_index` in `repeat: eos` is a variable that is never declared.'
  TernaryInverted: "`~` is Perl's, which gives an unsigned number."
  ComparisonToI: '`to_i` of a comparison loses its parentheses.'
  ExprCheckUntil: The item's index is a variable that is never declared.

php:
  HugeLength.Bytes, HugeLength.Substream: *allocates
  LazyInstances.StartsBeyondTheEnd: &seek A seek beyond the end fails with another error than the end-of-stream one.
  SwitchOnText.SameNumberOtherText, TextComparison.DigitsAreNotNumbers, TextComparison.EqualNumbersAreOtherText: Strings are compared with PHP's loose operators, which compare digits as numbers.

python@mmap:
  LazyInstances.StartsBeyondTheEnd: *seek

rust:
  AmiraMesh.*, ArBsd.*, ArGnu.*, ArPlain.*, ShortCircuit.*, TextToNumber.*: '`to_i` of a string field dereferences the number, not the field, and does not compile.'
  LazyInstances.PositionIsRestored: An object keeps a copy of its stream from before parsing, so `_io.pos` stays at 0.
  TernaryInverted: '`~` is written as it is, and Rust has no such operator.'
  ValidEnumMember.BetweenMembers: '`in-enum` is not checked.'
  WideTerminator.*: A terminator of several bytes is read as one byte.
  AliasOfEnumField: The borrowed enum is assigned without a copy, which does not compile.
  CheckOnRepeatedText: An item of the array is a `str`, and is compared with a `String`.
  ComparedComparison: A comparison as an operand loses its parentheses.
  ComparisonToI, OrderedLiterals: A `&str` is compared with a `String`.
  ExprCheckOnText: '`_` moves the string out of its field, which does not compile.'
  LiteralFirst: '`first` of an array literal is a reference, which is cast to a number.'
  MemberNamedUnknown: The member collides with the variant `Unknown` that the compiler adds.
  RepeatedSwitchInstance, SwitchInsideSwitch: The enum for the cases of the switch is not generated.
  UnnamedSwitches: Each switch without an `id` declares an enum of the same name.
  UntilEnumMember: '`_` is a reference, and is compared with a value.'
  WideTerminatorOptions.*, !WideTerminatorOptions.NeverComesInNothing, !WideTerminatorOptions.OptionalEndOfNothing, !WideTerminatorOptions.SizedStartsWithIt: A terminator of several bytes is read as one byte.

construct:
  AmiraMesh.*, ArGnu.*: A method is applied to Construct's `this` expression while the schema is built.
  ArBsd.*, ArPlain.*, ImportingLog.*: An imported format is never imported.
  BitsBigEndian.*, BitsInTypes.*, BitsLittleEndian.*, BitsWide.*, EnumMembers.*, InstanceBetweenBits, PackedRecord.*, NestedSubstreams.*, ZlibStream.*: The compiler writes `???` for a bit field, and for a user type with a `terminator` or a `process`.
  ByteArrayItems.*: The generated code calls `KaitaiStream` without importing it.
  CalculatedEndian.*: The compiler crashes on a calculated byte order.
  LazyInstances.*, RepeatIndex.*: '`_io` and `_index` are names that are never defined.'
  PaddedFields.FullValues, PaddedFields.NothingButPadding, TerminatorOptions.LastRunsToTheEnd: A terminator is always required, even inside a `size` or without `eos-error`.
  PassedParams.*, TopLevelParams.*: Parameters are left out.
  RepeatKinds.HalfAnItemAtTheEnd: '`repeat: eos` becomes `GreedyRange`, which swallows the error of an unfinished item.'
  ShortCircuit.*, TernaryArithmetic.*, TernaryLogic.*: Instances are computed in the order of their names, so one cannot use a later one.
  SizedSubstream.IoEscapesToTheFile, TernaryStream.*: The `io` of an instance is left out.
  XorAndRotate.*: '`process` is left out without a warning.'
  BitInstanceAfterBits, BitsToTheEnd.*, RepeatedFlags, TerminatorEdges.*, WideTerminatorOptions.*: The compiler writes `???` for a bit field.
  ByteArrayOrder.*, EnumOfExpression: The generated code calls `KaitaiStream` without importing it.
  NumberPairs.WholeF4be, NumberPairs.WholeF4le, NumberPairs.WholeF8be, NumberPairs.WholeF8le, NumberPairs.WholeS1, NumberPairs.WholeS2be, NumberPairs.WholeS2le, NumberPairs.WholeS4be, NumberPairs.WholeS4le, NumberPairs.WholeS8be, NumberPairs.WholeS8le, NumberPairs.WholeU1, NumberPairs.WholeU2be, NumberPairs.WholeU2le, NumberPairs.WholeU4be, NumberPairs.WholeU4le, NumberPairs.WholeU8be, NumberPairs.WholeU8le: A ternary on Construct's `this` expression is decided once, while the schema is built.
  ProcessedUntil, RotationByU4: '`process` is left out without a warning.'
  ReadAfterFailedInstance: Every instance is read while parsing.
  InstanceAsSize: Instances are computed after `seq`, so a field cannot use one.
  MethodInCondition: A method is applied to Construct's `this` expression while the schema is built.
  TernaryAsSize: A ternary is evaluated while the schema is built, so it always takes its first arm.

cpp_stl_11:
  ObjectsAsArgument: The field holds owning pointers, and the parameter takes plain ones.

cpp_stl_98:
  LiteralFirst, LiteralIndex: The compiler has no array literals for C++98, and says so.

ruby:
  RepeatedFlags: '`<<` binds more tightly than `!= 0`, so the array gets the number.'

$pins:
  AbsentEnum:
    csharp: { status: failed, reason: assertion, assertion: paint, actual: Colour.Black }
    go, rust: { status: failed, reason: assertion, assertion: paint }
    nim: { status: failed, reason: assertion, assertion: paint, actual: AbsentEnum_Colour.black }
  AliasOfEnumField:
    rust: { status: format_build_failed, reason: build_error }
  AliasOfInnerType:
    cpp_stl_11, cpp_stl_98, csharp, java: { status: format_build_failed, reason: build_error }
  AliasOfInnerType.ReadWriteRoundtrip:
    java-write: { status: format_build_failed, reason: build_error }
  AmiraMesh.Header:
    construct, rust: { status: format_build_failed, reason: build_error }
    perl: { status: format_build_failed, reason: compiler_error }
  AmiraMesh.LongestBlocks:
    construct, rust: { status: format_build_failed, reason: build_error }
    go: { status: failed, reason: assertion, assertion: voxels.length, actual: '132' }
    perl: { status: format_build_failed, reason: compiler_error }
  AmiraMesh.OtherCodec:
    construct, rust: { status: format_build_failed, reason: build_error }
    nim: { status: failed, reason: assertion, assertion: parsing, actual: AssertionDefect }
    perl: { status: format_build_failed, reason: compiler_error }
  AmiraMesh.RunsAndLiterals:
    construct, rust: { status: format_build_failed, reason: build_error }
    go: { status: failed, reason: assertion, assertion: voxels, actual: '[04 00 83 01 0a ff 05 02]' }
    perl: { status: format_build_failed, reason: compiler_error }
  AmiraMesh.StreamCutOff:
    construct, rust: { status: format_build_failed, reason: build_error }
    perl: { status: format_build_failed, reason: compiler_error }
  ArBsd:
    compiler-parity: { status: failed, reason: assertion, assertion: (none), actual: '"    define([''exports'', ''kaitai-struct/K… digest 9fc6de260486' }
  ArBsd.LongAndShortNames:
    construct: { status: failed, reason: exception, assertion: (none) }
    rust: { status: format_build_failed, reason: build_error }
  ArBsd.NameCutOff:
    construct: { status: failed, reason: assertion, assertion: parsing }
    rust: { status: format_build_failed, reason: build_error }
  ArBsd.PaddedNames:
    construct: { status: failed, reason: exception, assertion: (none) }
    rust: { status: format_build_failed, reason: build_error }
  ArGnu:
    compiler-parity: { status: failed, reason: assertion, assertion: (none), actual: '"    define([''exports'', ''kaitai-struct/K… digest 9fc6de260486' }
  ArGnu.DamagedHeader:
    construct, rust: { status: format_build_failed, reason: build_error }
    nim: { status: failed, reason: assertion, assertion: parsing, actual: no error }
    perl: { status: failed, reason: assertion, assertion: parsing, actual: no exception }
  ArGnu.LongNames:
    construct, rust: { status: format_build_failed, reason: build_error }
  ArGnu.LongNamesAfterSymbols:
    construct, rust: { status: format_build_failed, reason: build_error }
  ArGnu.ShortNames:
    construct, rust: { status: format_build_failed, reason: build_error }
  ArPlain:
    compiler-parity: { status: failed, reason: assertion, assertion: (none), actual: '"    define([''exports'', ''kaitai-struct/K… digest 9fc6de260486' }
  ArPlain.BodyCutOff:
    construct: { status: failed, reason: assertion, assertion: parsing }
    rust: { status: format_build_failed, reason: build_error }
  ArPlain.DebianPackage:
    construct: { status: failed, reason: exception, assertion: (none) }
    rust: { status: format_build_failed, reason: build_error }
  ArPlain.NoMembers:
    construct: { status: failed, reason: exception, assertion: (none) }
    rust: { status: format_build_failed, reason: build_error }
  ArPlain.ShortNames:
    construct: { status: failed, reason: exception, assertion: (none) }
    rust: { status: format_build_failed, reason: build_error }
  ArPlain.ThinArchiveIsRefused:
    construct: { status: failed, reason: assertion, assertion: parsing }
    nim: { status: failed, reason: assertion, assertion: parsing, actual: no error }
    perl: { status: failed, reason: assertion, assertion: parsing, actual: no exception }
    rust: { status: format_build_failed, reason: build_error }
  BitInstanceAfterBits:
    construct: { status: format_build_failed, reason: build_error }
    cpp_stl_11, cpp_stl_98, csharp, go, javascript, lua, nim, perl, php, ruby: { status: failed, reason: assertion, assertion: second, actual: '35' }
  BitsBigEndian.AcrossBytes:
    construct: { status: format_build_failed, reason: build_error }
  BitsBigEndian.AllOnes:
    construct: { status: format_build_failed, reason: build_error }
  BitsBigEndian.EndsInsideAField:
    construct: { status: format_build_failed, reason: build_error }
  BitsBigEndian.SpareBitsAreDropped:
    construct: { status: format_build_failed, reason: build_error }
  BitsInTypes.ThreePairs:
    construct, csharp: { status: format_build_failed, reason: build_error }
    cpp_stl_11, cpp_stl_98, go, javascript, lua, nim, perl, php, ruby, rust: { status: failed, reason: assertion, assertion: 'pairs[0].high', actual: '0' }
  BitsInTypes.WithinOneByte:
    construct, csharp: { status: format_build_failed, reason: build_error }
    cpp_stl_11, cpp_stl_98, go, javascript, lua, nim, perl, php, ruby, rust: { status: failed, reason: exception, assertion: (none) }
  BitsLittleEndian.AcrossBytes:
    construct: { status: format_build_failed, reason: build_error }
  BitsLittleEndian.AllOnes:
    construct: { status: format_build_failed, reason: build_error }
  BitsLittleEndian.EndsInsideAField:
    construct: { status: format_build_failed, reason: build_error }
  BitsLittleEndian.SpareBitsAreDropped:
    construct: { status: format_build_failed, reason: build_error }
  BitsToTheEnd.BigHalves:
    construct: { status: format_build_failed, reason: build_error }
  BitsToTheEnd.BigNines:
    construct: { status: format_build_failed, reason: build_error }
  BitsToTheEnd.BigWords:
    construct: { status: format_build_failed, reason: build_error }
  BitsToTheEnd.LittleHalves:
    construct: { status: format_build_failed, reason: build_error }
  BitsToTheEnd.LittleNines:
    construct: { status: format_build_failed, reason: build_error }
  BitsToTheEnd.LittleWords:
    construct: { status: format_build_failed, reason: build_error }
  BitsWide.Beyond32Bits:
    construct: { status: format_build_failed, reason: build_error }
    javascript: { status: failed, reason: exception, assertion: (none) }
  BitsWide.SmallValues:
    construct: { status: format_build_failed, reason: build_error }
    javascript: { status: failed, reason: exception, assertion: (none) }
  ByteArrayItems.Extremes:
    construct: { status: failed, reason: exception, assertion: (none) }
  ByteArrayItems.HighByteInAComparison:
    construct: { status: failed, reason: exception, assertion: (none) }
    cpp_stl_11, cpp_stl_98: { status: failed, reason: assertion, assertion: starts_high, actual: 'false' }
  ByteArrayItems.HighByteInArithmetic:
    construct: { status: failed, reason: exception, assertion: (none) }
    cpp_stl_11, cpp_stl_98: { status: failed, reason: assertion, assertion: doubled, actual: '-112' }
    go, nim: { status: failed, reason: assertion, assertion: doubled, actual: '144' }
    rust: { status: failed, reason: exception, assertion: doubled }
  ByteArrayItems.LowBytes:
    construct: { status: failed, reason: exception, assertion: (none) }
  ByteArrayOrder.FirstByteDecides:
    construct: { status: failed, reason: exception, assertion: (none) }
  ByteArrayOrder.LastByteDecides:
    construct: { status: failed, reason: exception, assertion: (none) }
  ByteArrayOrder.LeftIsAPrefix:
    construct: { status: failed, reason: exception, assertion: (none) }
  ByteArrayOrder.RightIsAPrefix:
    construct: { status: failed, reason: exception, assertion: (none) }
  ByteArrayOrder.Same:
    construct: { status: failed, reason: exception, assertion: (none) }
    nim: { status: failed, reason: assertion, assertion: is_less, actual: 'true' }
  CalculatedEndian.Big:
    construct: { status: format_build_failed, reason: compiler_error }
  CalculatedEndian.Little:
    construct: { status: format_build_failed, reason: compiler_error }
  CalculatedEndian.UnknownMark:
    construct: { status: format_build_failed, reason: compiler_error }
    nim: { status: failed, reason: assertion, assertion: parsing, actual: no error }
  CheckOnRepeatedText:
    rust: { status: format_build_failed, reason: build_error }
  ComparedComparison:
    rust: { status: format_build_failed, reason: build_error }
  ComparisonToI:
    perl: { status: failed, reason: assertion, assertion: result, actual: '1' }
    rust: { status: format_build_failed, reason: build_error }
  CountWithOperator:
    csharp, java: { status: format_build_failed, reason: build_error }
    javascript: { status: failed, reason: assertion, assertion: items.size, actual: '3' }
  CountWithOperator.ReadWriteRoundtrip:
    java-write: { status: format_build_failed, reason: build_error }
  DocWithCommentMarks:
    cpp_stl_11, cpp_stl_98, go, java, javascript, php, rust: { status: format_build_failed, reason: build_error }
  DocWithCommentMarks.ReadWriteRoundtrip:
    java-write: { status: format_build_failed, reason: build_error }
  EnumMembers.NegativeAndZero:
    construct: { status: format_build_failed, reason: build_error }
  EnumMembers.Positive:
    construct: { status: format_build_failed, reason: build_error }
  EnumMembers.UnlistedEqualsNoMember:
    construct: { status: format_build_failed, reason: build_error }
  EnumMembers.UnlistedEqualsNoMember.ReadWriteRoundtrip:
    java-write: { status: failed, reason: exception, assertion: (none) }
  EnumMembers.UnlistedKeepsItsNumber:
    construct: { status: format_build_failed, reason: build_error }
    java, lua: { status: failed, reason: exception, assertion: code }
  EnumMembers.UnlistedKeepsItsNumber.ReadWriteRoundtrip:
    java-write: { status: failed, reason: exception, assertion: (none) }
  EnumOfExpression:
    construct: { status: failed, reason: exception, assertion: (none) }
    csharp: { status: format_build_failed, reason: build_error }
  EnumSwitch.UnlistedNumber.ReadWriteRoundtrip:
    java-write: { status: failed, reason: exception, assertion: (none) }
  ExprCheckOnText:
    nim: { status: format_build_failed, reason: compiler_error }
    rust: { status: format_build_failed, reason: build_error }
  ExprCheckUntil:
    csharp, java, perl: { status: format_build_failed, reason: build_error }
    go: { status: failed, reason: exception, assertion: (none) }
    nim: { status: format_build_failed, reason: compiler_error }
  ExprCheckUntil.ReadWriteRoundtrip:
    java-write: { status: format_build_failed, reason: build_error }
  FieldNamedAsType:
    csharp: { status: format_build_failed, reason: build_error }
  FloatArithmetic.Negative:
    nim: { status: format_build_failed, reason: build_error }
  FloatArithmetic.Positive:
    nim: { status: format_build_failed, reason: build_error }
  FstringMethod:
    construct, cpp_stl_11, cpp_stl_98, csharp, java, javascript, nim, python, ruby: { status: failed, reason: assertion, assertion: start, actual: '"ab-ta"' }
  HugeLength.Bytes:
    csharp, java, javascript: { status: failed, reason: assertion, assertion: parsing }
    nim, php: { status: failed, reason: out_of_memory, assertion: (none) }
  HugeLength.Substream:
    csharp, java, javascript: { status: failed, reason: assertion, assertion: parsing }
    nim, php: { status: failed, reason: out_of_memory, assertion: (none) }
  ImportingLog.BringsItsEnum:
    construct: { status: failed, reason: exception, assertion: (none) }
  ImportingLog.IsItsOwnRoot:
    construct: { status: failed, reason: exception, assertion: (none) }
    go: { status: failed, reason: exception, assertion: stamp.own_year }
  ImportingLog.KeepsItsByteOrder:
    construct: { status: failed, reason: exception, assertion: (none) }
  IndexInCondition:
    construct: { status: failed, reason: exception, assertion: (none) }
    cpp_stl_11, cpp_stl_98, csharp, go, java, javascript, php, ruby, rust: { status: failed, reason: assertion, assertion: items.size, actual: '1' }
    perl: { status: format_build_failed, reason: build_error }
  IndexInCondition.ReadWriteRoundtrip:
    java-write: { status: failed, reason: exception, assertion: (none) }
  InstanceAsSize:
    construct: { status: failed, reason: exception, assertion: (none) }
  InstanceBetweenBits:
    construct: { status: format_build_failed, reason: build_error }
    java, python: { status: failed, reason: assertion, assertion: low, actual: '3' }
  Int64Limits.LargestInADouble:
    javascript: { status: failed, reason: assertion, assertion: signed_be, actual: '-9007194959773695' }
  Int64Limits.NegativeWithSmallLowHalf:
    javascript: { status: failed, reason: assertion, assertion: signed_be, actual: '1' }
  Int64Limits.TopBit:
    javascript: { status: failed, reason: assertion, assertion: signed_be, actual: '-9223372032559808512' }
  LazyInstances.EmptyAtTheVeryEnd:
    construct: { status: format_build_failed, reason: build_error }
  LazyInstances.FailsAgainWhenReadAgain:
    construct: { status: format_build_failed, reason: build_error }
    cpp_stl_11, cpp_stl_98, csharp, go: { status: failed, reason: assertion, assertion: name, actual: no exception }
    rust: { status: failed, reason: assertion, assertion: name, actual: no error }
  LazyInstances.FailsOnlyWhenRead:
    construct: { status: format_build_failed, reason: build_error }
  LazyInstances.PositionIsRestored:
    construct: { status: format_build_failed, reason: build_error }
    rust: { status: failed, reason: assertion, assertion: _io.pos, actual: '0' }
  LazyInstances.ReadAfterParsing:
    construct: { status: format_build_failed, reason: build_error }
  LazyInstances.ReadBackwardsAndTwice:
    construct: { status: format_build_failed, reason: build_error }
  LazyInstances.StartsBeyondTheEnd:
    construct: { status: format_build_failed, reason: build_error }
    php: { status: failed, reason: assertion, assertion: name, actual: Kaitai\Struct\Error\KaitaiError }
    python@mmap: { status: failed, reason: assertion, assertion: name }
  LiteralFirst:
    cpp_stl_98: { status: format_build_failed, reason: compiler_error }
    lua, rust: { status: format_build_failed, reason: build_error }
  LiteralIndex:
    cpp_stl_98: { status: format_build_failed, reason: compiler_error }
    lua: { status: format_build_failed, reason: build_error }
  MemberNamedUnknown:
    rust: { status: format_build_failed, reason: build_error }
  MethodInCondition:
    construct: { status: format_build_failed, reason: build_error }
  ModuloOfU4:
    cpp_stl_11, cpp_stl_98: { status: failed, reason: assertion, assertion: result, actual: '1' }
  NarrowArgument:
    construct: { status: failed, reason: exception, assertion: body.narrow }
    csharp, go, java: { status: format_build_failed, reason: build_error }
    perl: { status: failed, reason: assertion, assertion: body.narrow, actual: 'null' }
  NarrowArgument.ReadWriteRoundtrip:
    java-write: { status: format_build_failed, reason: build_error }
  NegatedUnsigned:
    go, nim: { status: failed, reason: assertion, assertion: result, actual: '255' }
    rust: { status: format_build_failed, reason: build_error }
  NegativeSize.MinusOne:
    lua: { status: failed }
    nim: { status: failed, reason: assertion, assertion: parsing, actual: RangeDefect }
  NestedSubstreams.BothEmpty:
    construct: { status: format_build_failed, reason: build_error }
  NestedSubstreams.InnerLargerThanOuter:
    construct: { status: format_build_failed, reason: build_error }
  NestedSubstreams.UnreadBytesAreSkipped:
    construct: { status: format_build_failed, reason: build_error }
  NumberPairs.WholeF4be:
    construct: { status: failed, reason: exception, assertion: (none) }
  NumberPairs.WholeF4le:
    construct: { status: failed, reason: exception, assertion: (none) }
  NumberPairs.WholeF8be:
    construct: { status: failed, reason: exception, assertion: (none) }
  NumberPairs.WholeF8le:
    construct: { status: failed, reason: exception, assertion: (none) }
  NumberPairs.WholeS1:
    construct: { status: failed, reason: exception, assertion: (none) }
  NumberPairs.WholeS2be:
    construct: { status: failed, reason: exception, assertion: (none) }
  NumberPairs.WholeS2le:
    construct: { status: failed, reason: exception, assertion: (none) }
  NumberPairs.WholeS4be:
    construct: { status: failed, reason: exception, assertion: (none) }
  NumberPairs.WholeS4le:
    construct: { status: failed, reason: exception, assertion: (none) }
  NumberPairs.WholeS8be:
    construct: { status: failed, reason: exception, assertion: (none) }
  NumberPairs.WholeS8le:
    construct: { status: failed, reason: exception, assertion: (none) }
  NumberPairs.WholeU1:
    construct: { status: failed, reason: exception, assertion: (none) }
  NumberPairs.WholeU2be:
    construct: { status: failed, reason: exception, assertion: (none) }
  NumberPairs.WholeU2le:
    construct: { status: failed, reason: exception, assertion: (none) }
  NumberPairs.WholeU4be:
    construct: { status: failed, reason: exception, assertion: (none) }
  NumberPairs.WholeU4le:
    construct: { status: failed, reason: exception, assertion: (none) }
  NumberPairs.WholeU8be:
    construct: { status: failed, reason: exception, assertion: (none) }
  NumberPairs.WholeU8le:
    construct: { status: failed, reason: exception, assertion: (none) }
  NumberSwitchInstance:
    go: { status: format_build_failed, reason: build_error }
  ObjectsAsArgument:
    construct, perl: { status: failed, reason: exception, assertion: 'user.given[0].number' }
    cpp_stl_11: { status: format_build_failed, reason: build_error }
  OptionalFields.NonePresent:
    go, nim, rust: { status: failed, reason: assertion, assertion: number, actual: '0' }
  OrderedConcatenation:
    csharp: { status: format_build_failed, reason: build_error }
  OrderedLiterals:
    rust: { status: format_build_failed, reason: build_error }
  PackedRecord.Gaps:
    construct, csharp: { status: format_build_failed, reason: build_error }
  PackedRecord.TextFillsItsSize:
    construct, csharp: { status: format_build_failed, reason: build_error }
  PackedRecord.UnalignedSamples:
    construct, csharp: { status: format_build_failed, reason: build_error }
  PaddedFields.FullValues:
    construct: { status: failed, reason: exception, assertion: (none) }
  PaddedFields.NothingButPadding:
    construct: { status: failed, reason: exception, assertion: (none) }
  ParentAndRoot.SumBeyondAByte:
    go, nim: { status: failed, reason: assertion, assertion: 'rows[0].first_cell.address', actual: '44' }
    rust: { status: failed, reason: exception, assertion: 'rows[0].first_cell.address' }
  ParentDeclaredLater:
    cpp_stl_11, cpp_stl_98: { status: format_build_failed, reason: build_error }
  PassedParams.Index:
    construct, perl: { status: failed, reason: exception, assertion: (none) }
    go: { status: format_build_failed, reason: build_error }
  PassedParams.Object:
    construct, perl: { status: failed, reason: exception, assertion: (none) }
    go: { status: format_build_failed, reason: build_error }
  PositionFromU8:
    csharp: { status: format_build_failed, reason: build_error }
  ProcessedUntil:
    construct, perl, php: { status: failed, reason: assertion, assertion: 'items[0].number', actual: '3' }
    cpp_stl_11, cpp_stl_98, csharp, go, java, nim: { status: format_build_failed, reason: build_error }
  ProcessedUntil.ReadWriteRoundtrip:
    java-write: { status: format_build_failed, reason: build_error }
  RangeCheckUntil:
    go: { status: failed, reason: exception, assertion: (none) }
  ReadAfterFailedInstance:
    construct: { status: failed, reason: exception, assertion: (none) }
  RejectsShiftedFloat:
    compiler-errors: { status: failed, reason: assertion, assertion: what the compiler says, actual: accepted without a word }
  RepeatIndex.SizesFromATable:
    construct, perl: { status: format_build_failed, reason: build_error }
  RepeatIndex.SizesFromTheIndex:
    construct, perl: { status: format_build_failed, reason: build_error }
  RepeatKinds.HalfAnItemAtTheEnd:
    construct: { status: failed, reason: assertion, assertion: parsing, actual: no error }
  RepeatedFlags:
    construct: { status: format_build_failed, reason: build_error }
    ruby: { status: failed, reason: assertion, assertion: 'flags[0]', actual: '1' }
  RepeatedSwitchInstance:
    rust: { status: format_build_failed, reason: build_error }
  ReservedWord:
    cpp_stl_11, cpp_stl_98, java, python: { status: format_build_failed, reason: build_error }
  ReservedWord.ReadWriteRoundtrip:
    java-write, python-write: { status: format_build_failed, reason: build_error }
  RotationByU4:
    construct: { status: failed, reason: assertion, assertion: body, actual: '[81]' }
    csharp, java, rust: { status: format_build_failed, reason: build_error }
  RotationByU4.ReadWriteRoundtrip:
    java-write: { status: format_build_failed, reason: build_error }
  RotationByZero:
    csharp: { status: failed, reason: exception, assertion: (none) }
  SharedTerminator:
    javascript: { status: failed, reason: exception, assertion: (none) }
  SharedTerminator.ReadWriteRoundtrip:
    java-write, python-write: { status: failed, reason: exception, assertion: (none) }
  ShiftByU4:
    csharp: { status: format_build_failed, reason: build_error }
  ShortCircuit.AndSkipsItsRightSide:
    construct: { status: failed, reason: exception, assertion: (none) }
    go: { status: failed, reason: exception, assertion: is_five }
    rust: { status: format_build_failed, reason: build_error }
  ShortCircuit.GuardHolds:
    construct: { status: failed, reason: exception, assertion: (none) }
    rust: { status: format_build_failed, reason: build_error }
  ShortCircuit.InstanceWithFalseIf:
    construct: { status: failed, reason: exception, assertion: (none) }
    go, nim: { status: failed, reason: assertion, assertion: first_digit, actual: '0' }
    rust: { status: format_build_failed, reason: build_error }
  ShortCircuit.TernarySkipsTheOtherArm:
    construct: { status: failed, reason: exception, assertion: (none) }
    rust: { status: format_build_failed, reason: build_error }
  SignedArithmetic.DivisionOfANegative:
    cpp_stl_11, cpp_stl_98, csharp, go, java, nim, perl, php, rust: { status: failed, reason: assertion, assertion: quotient, actual: '-1' }
  SignedArithmetic.ShiftOfANegative:
    javascript: { status: failed, reason: assertion, assertion: shifted, actual: '536870904' }
    lua, perl: { status: failed, reason: assertion, assertion: shifted, actual: '2305843009213693944' }
  SizeOfArray:
    compiler-parity, construct, cpp_stl_11, cpp_stl_98, csharp, go, graphviz, java, javascript, lua, nim, perl, php, python, ruby, rust: { status: format_build_failed, reason: compiler_error }
  SizeOfArray.ReadWriteRoundtrip:
    java-write, python-write: { status: format_build_failed, reason: compiler_error }
  SizedSubstream.IoEscapesToTheFile:
    construct: { status: failed, reason: assertion, assertion: body.second_byte_of_file, actual: '11' }
  SubstringAtField:
    nim, rust: { status: format_build_failed, reason: build_error }
  SumOfMixedSigns:
    go, nim: { status: format_build_failed, reason: build_error }
  SwitchInsideSwitch:
    rust: { status: format_build_failed, reason: build_error }
  SwitchInstanceWithIf:
    go: { status: format_build_failed, reason: build_error }
  SwitchMixedSigns.Signed:
    cpp_stl_11, cpp_stl_98, nim: { status: failed, reason: assertion, assertion: amount < 0, actual: 'false' }
    csharp, go: { status: format_build_failed, reason: build_error }
  SwitchMixedSigns.Unsigned:
    csharp, go: { status: format_build_failed, reason: build_error }
  SwitchOfByteOrders:
    cpp_stl_11, cpp_stl_98, java: { status: failed, reason: assertion, assertion: number, actual: '2' }
    csharp, go: { status: format_build_failed, reason: build_error }
  SwitchOfFloatOrInteger:
    go: { status: format_build_failed, reason: build_error }
  SwitchOfNumberOrObject:
    cpp_stl_11, cpp_stl_98: { status: format_build_failed, reason: compiler_error }
    nim: { status: format_build_failed, reason: build_error }
  SwitchOnNumber.FirstCase:
    nim: { status: format_build_failed, reason: build_error }
  SwitchOnNumber.NoCaseMatches:
    go: { status: failed, reason: assertion, assertion: body.as<bytes>, actual: 'null' }
    nim: { status: format_build_failed, reason: build_error }
  SwitchOnNumber.TagAbove127:
    nim: { status: format_build_failed, reason: build_error }
  SwitchOnText.SameNumberOtherText:
    php: { status: failed, reason: assertion, assertion: after, actual: '2' }
  SwitchOnU4:
    java: { status: format_build_failed, reason: build_error }
  SwitchOnU4.ReadWriteRoundtrip:
    java-write: { status: format_build_failed, reason: build_error }
  TerminatorEdges.BetweenBitFields:
    construct: { status: format_build_failed, reason: build_error }
  TerminatorEdges.IncludedAndNotConsumed:
    construct: { status: format_build_failed, reason: build_error }
  TerminatorEdges.IncludedAtTheEnd:
    construct: { status: format_build_failed, reason: build_error }
  TerminatorEdges.IncludedInTheMiddle:
    construct: { status: format_build_failed, reason: build_error }
  TerminatorEdges.NeverComes:
    construct: { status: format_build_failed, reason: build_error }
  TerminatorEdges.NothingToInclude:
    construct: { status: format_build_failed, reason: build_error }
  TerminatorOptions.AllTerminated:
    javascript: { status: failed, reason: assertion, assertion: left_in_stream, actual: '"hree"' }
  TerminatorOptions.LastRunsToTheEnd:
    construct, cpp_stl_11, cpp_stl_98, nim: { status: failed, reason: exception, assertion: (none) }
    go: { status: failed, reason: assertion, assertion: optional_end, actual: '"res"' }
  TerminatorOptions.TerminatorNeverComes:
    java, javascript: { status: failed, reason: assertion, assertion: parsing }
    php: { status: failed, reason: assertion, assertion: parsing, actual: Kaitai\Struct\Error\NoTerminatorFoundError }
  TernaryArithmetic.NarrowArm:
    construct: { status: failed, reason: exception, assertion: (none) }
    go: { status: format_build_failed, reason: build_error }
  TernaryArithmetic.WideArm:
    construct: { status: failed, reason: exception, assertion: (none) }
    go: { status: format_build_failed, reason: build_error }
  TernaryAsSize:
    construct: { status: failed, reason: assertion, assertion: body, actual: '[07 08]' }
  TernaryInverted:
    perl: { status: failed, reason: assertion, assertion: inverted, actual: '18446744073709551159' }
    rust: { status: format_build_failed, reason: build_error }
  TernaryLogic.FirstArm:
    construct: { status: failed, reason: exception, assertion: (none) }
    go: { status: format_build_failed, reason: build_error }
  TernaryLogic.SecondArm:
    construct: { status: failed, reason: exception, assertion: (none) }
    go: { status: format_build_failed, reason: build_error }
  TernaryStream.FirstArm:
    construct: { status: failed, reason: assertion, assertion: second_byte, actual: '10' }
  TernaryStream.SecondArm:
    construct: { status: failed, reason: assertion, assertion: second_byte, actual: '10' }
  TextAstralLiteral:
    construct, python: { status: failed, reason: assertion, assertion: clef, actual: '"𝄞"' }
    cpp_stl_11, cpp_stl_98, go, ruby, rust: { status: format_build_failed, reason: build_error }
    lua: { status: failed, reason: assertion, assertion: clef, actual: '"\xed\xa0\xb4\xed\xb4\x9e"' }
    nim: { status: failed, reason: assertion, assertion: clef, actual: '"������"' }
    perl: { status: failed, reason: assertion, assertion: clef, actual: '"\x{d834}\x{dd1e}"' }
    php: { status: failed, reason: assertion, assertion: clef, actual: '"\355\240\264\355\264\236"' }
  TextCodePages.Cyrillic:
    lua: { status: failed, reason: exception, assertion: cyrillic }
  TextCodePages.Dos:
    javascript, lua: { status: failed, reason: exception, assertion: dos }
  TextCodePages.Japanese:
    lua: { status: failed, reason: exception, assertion: japanese }
  TextCodePages.Latin1:
    lua: { status: failed, reason: exception, assertion: latin1 }
  TextComparison.CapitalsComeFirst:
    csharp: { status: failed, reason: assertion, assertion: is_before, actual: 'false' }
  TextComparison.DigitsAreNotNumbers:
    php: { status: failed, reason: assertion, assertion: is_before, actual: 'false' }
  TextComparison.EqualNumbersAreOtherText:
    php: { status: failed, reason: assertion, assertion: is_equal, actual: 'true' }
  TextLatin1Literal:
    cpp_stl_11, cpp_stl_98: { status: failed, reason: assertion, assertion: word, actual: '"caf�"' }
    go: { status: failed, reason: assertion, assertion: word, actual: '"caf\xe9"' }
    lua, nim: { status: format_build_failed, reason: build_error }
    php: { status: failed, reason: assertion, assertion: word, actual: '"caf\351"' }
    ruby: { status: failed, reason: assertion, assertion: word, actual: '"caf\xE9"' }
  TextLiterals.Trigraph:
    cpp_stl_11, cpp_stl_98: { status: failed, reason: assertion, assertion: trigraph, actual: '"what|"' }
  TextLiterals.UnnamedControlCharacter:
    lua, nim: { status: failed, reason: assertion, assertion: unit_separator, actual: '"%"' }
  TextMethods.LengthBeyondTheBasicPlane:
    cpp_stl_11, cpp_stl_98, lua, nim, php, rust: { status: failed, reason: assertion, assertion: num_chars, actual: '7' }
    csharp, java, javascript: { status: failed, reason: assertion, assertion: num_chars, actual: '5' }
  TextMethods.LengthOfAccents:
    cpp_stl_11, cpp_stl_98, lua, nim, php, rust: { status: failed, reason: assertion, assertion: num_chars, actual: '7' }
  TextMethods.ReverseOfAccents:
    cpp_stl_11, cpp_stl_98: { status: failed, reason: assertion, assertion: backwards, actual: '"ev��l��"' }
    lua: { status: failed, reason: assertion, assertion: backwards, actual: '"ev\xa8\xc3l\xa9\xc3"' }
    php: { status: failed, reason: assertion, assertion: backwards, actual: '"ev\250\303l\251\303"' }
  TextMethods.SubstringOfAccents:
    cpp_stl_11, cpp_stl_98: { status: failed, reason: assertion, assertion: middle, actual: '"�l"' }
    go, lua: { status: failed, reason: assertion, assertion: middle, actual: '"\xa9l"' }
    nim: { status: failed, reason: assertion, assertion: middle, actual: '"\xA9l"' }
    rust: { status: failed, reason: exception, assertion: middle }
  TextToNumber.EachRadix:
    rust: { status: format_build_failed, reason: build_error }
  TextToNumber.HexInEitherCase:
    rust: { status: format_build_failed, reason: build_error }
  TextToNumber.LeadingZeroIsNotOctal:
    rust: { status: format_build_failed, reason: build_error }
  TextToNumber.NegativeDecimal:
    rust: { status: format_build_failed, reason: build_error }
  TextToNumber.NegativeHex:
    csharp, nim: { status: failed, reason: exception, assertion: base16 }
    perl: { status: failed, reason: assertion, assertion: base16, actual: '0' }
    rust: { status: format_build_failed, reason: build_error }
  TextUnicode.Ascii:
    lua: { status: failed, reason: exception, assertion: (none) }
  TextUnicode.BeyondTheBasicPlane:
    lua: { status: failed, reason: exception, assertion: (none) }
  TextUnicode.Empty:
    lua: { status: failed, reason: exception, assertion: (none) }
  TextUnicode.NulInside:
    lua: { status: failed, reason: exception, assertion: (none) }
  TextUnicode.TwoAndThreeBytes:
    lua: { status: failed, reason: exception, assertion: (none) }
  TopLevelParams.WithScore:
    construct: { status: failed, reason: exception, assertion: (none) }
    perl: { status: failed, reason: assertion, assertion: name, actual: '""' }
  TopLevelParams.WithoutScore:
    construct: { status: failed, reason: exception, assertion: (none) }
    perl: { status: failed, reason: assertion, assertion: len_name, actual: 'null' }
  TypeNamedAsRuntime:
    csharp, java: { status: format_build_failed, reason: build_error }
    python: { status: failed, reason: exception, assertion: (none) }
  TypeNamedAsRuntime.ReadWriteRoundtrip:
    java-write: { status: format_build_failed, reason: build_error }
  TypesNamedAlike:
    csharp, go, java, nim, php, rust: { status: format_build_failed, reason: build_error }
    javascript, lua, perl, python, ruby: { status: failed, reason: assertion, assertion: narrow.number, actual: '258' }
  TypesNamedAlike.ReadWriteRoundtrip:
    java-write: { status: format_build_failed, reason: build_error }
  UnnamedSwitches:
    rust: { status: format_build_failed, reason: build_error }
  UnsignedArithmetic.DifferenceBelowZero:
    cpp_stl_11, cpp_stl_98, csharp, go, nim: { status: failed, reason: assertion, assertion: is_negative, actual: 'false' }
    rust: { status: failed, reason: exception, assertion: is_negative }
  UnsignedArithmetic.OrKeepsBit31:
    cpp_stl_11, cpp_stl_98, csharp, java, javascript, rust: { status: failed, reason: assertion, assertion: merged > 0, actual: 'false' }
  UnsignedArithmetic.SumReachesBit31:
    cpp_stl_11, cpp_stl_98, csharp, java, rust: { status: failed, reason: assertion, assertion: total > 0, actual: 'false' }
  UntilEnumMember:
    rust: { status: format_build_failed, reason: build_error }
  ValidBytesAndText.BytesDiffer:
    construct, nim: { status: failed, reason: assertion, assertion: parsing, actual: no error }
    perl: { status: failed, reason: assertion, assertion: parsing, actual: no exception }
  ValidBytesAndText.BytesNotAnyOf:
    construct, nim: { status: failed, reason: assertion, assertion: parsing, actual: no error }
    java: { status: failed, reason: assertion, assertion: parsing }
    perl: { status: failed, reason: assertion, assertion: parsing, actual: no exception }
  ValidBytesAndText.ContentsDiffer:
    construct, nim: { status: failed, reason: assertion, assertion: parsing, actual: no error }
    perl: { status: failed, reason: assertion, assertion: parsing, actual: no exception }
  ValidBytesAndText.TextDiffers:
    construct, nim: { status: failed, reason: assertion, assertion: parsing, actual: no error }
    perl: { status: failed, reason: assertion, assertion: parsing, actual: no exception }
  ValidEnumMember.BetweenMembers:
    construct, nim, rust: { status: failed, reason: assertion, assertion: parsing, actual: no error }
    perl: { status: failed, reason: assertion, assertion: parsing, actual: no exception }
  ValidNumbers.AboveMax:
    construct: { status: failed, reason: assertion, assertion: parsing, actual: no error }
    nim: { status: format_build_failed, reason: compiler_error }
    perl: { status: failed, reason: assertion, assertion: parsing, actual: no exception }
  ValidNumbers.AboveRange:
    construct: { status: failed, reason: assertion, assertion: parsing, actual: no error }
    nim: { status: format_build_failed, reason: compiler_error }
    perl: { status: failed, reason: assertion, assertion: parsing, actual: no exception }
  ValidNumbers.BareValueDiffers:
    construct: { status: failed, reason: assertion, assertion: parsing, actual: no error }
    nim: { status: format_build_failed, reason: compiler_error }
    perl: { status: failed, reason: assertion, assertion: parsing, actual: no exception }
  ValidNumbers.BelowMin:
    construct: { status: failed, reason: assertion, assertion: parsing, actual: no error }
    nim: { status: format_build_failed, reason: compiler_error }
    perl: { status: failed, reason: assertion, assertion: parsing, actual: no exception }
  ValidNumbers.BelowRange:
    construct: { status: failed, reason: assertion, assertion: parsing, actual: no error }
    nim: { status: format_build_failed, reason: compiler_error }
    perl: { status: failed, reason: assertion, assertion: parsing, actual: no exception }
  ValidNumbers.EqDiffers:
    construct: { status: failed, reason: assertion, assertion: parsing, actual: no error }
    nim: { status: format_build_failed, reason: compiler_error }
    perl: { status: failed, reason: assertion, assertion: parsing, actual: no exception }
  ValidNumbers.ExprIsFalse:
    construct: { status: failed, reason: assertion, assertion: parsing, actual: no error }
    nim: { status: format_build_failed, reason: compiler_error }
    perl: { status: failed, reason: assertion, assertion: parsing, actual: no exception }
  ValidNumbers.Highest:
    nim: { status: format_build_failed, reason: compiler_error }
  ValidNumbers.Lowest:
    nim: { status: format_build_failed, reason: compiler_error }
  ValidNumbers.NotAnyOf:
    construct: { status: failed, reason: assertion, assertion: parsing, actual: no error }
    nim: { status: format_build_failed, reason: compiler_error }
    perl: { status: failed, reason: assertion, assertion: parsing, actual: no exception }
  ValidPlacement.FirstItemIsChecked:
    construct, nim: { status: failed, reason: assertion, assertion: parsing, actual: no error }
    perl: { status: failed, reason: assertion, assertion: parsing, actual: no exception }
  ValidPlacement.InstanceIsCheckedWhenRead:
    construct, nim: { status: failed, reason: assertion, assertion: lazy, actual: no error }
    perl: { status: failed, reason: assertion, assertion: lazy, actual: no exception }
  ValidPlacement.InstanceIsCheckedWhenReadAgain:
    construct, javascript, nim, python, rust: { status: failed, reason: assertion, assertion: lazy, actual: no error }
    cpp_stl_11, cpp_stl_98, csharp, go, java, lua, perl, php, ruby: { status: failed, reason: assertion, assertion: lazy, actual: no exception }
  ValidPlacement.PresentFieldIsChecked:
    construct, nim: { status: failed, reason: assertion, assertion: parsing, actual: no error }
    perl: { status: failed, reason: assertion, assertion: parsing, actual: no exception }
  ValidShiftJis.Differs:
    construct, nim: { status: failed, reason: assertion, assertion: parsing, actual: no error }
    lua: { status: failed, reason: assertion, assertion: parsing, actual: '"Encoding Shift_JIS not supported"' }
    perl: { status: failed, reason: assertion, assertion: parsing, actual: no exception }
  ValidShiftJis.Matches:
    lua: { status: failed, reason: exception, assertion: (none) }
  ValidUnsigned64.TopBitSet:
    construct, nim, rust: { status: failed, reason: assertion, assertion: parsing, actual: no error }
    java, lua, perl, php: { status: failed, reason: assertion, assertion: parsing, actual: no exception }
  ValueWithEnumPath:
    compiler-parity, construct, cpp_stl_11, cpp_stl_98, csharp, go, graphviz, java, javascript, lua, nim, perl, php, python, ruby, rust: { status: format_build_failed, reason: compiler_error }
  ValueWithEnumPath.ReadWriteRoundtrip:
    java-write, python-write: { status: format_build_failed, reason: compiler_error }
  WideArithmetic.ShiftBy32:
    javascript: { status: failed, reason: assertion, assertion: high_half, actual: '7' }
  WideArithmetic.SumBeyond32Bits:
    cpp_stl_11, cpp_stl_98, csharp, java, rust: { status: failed, reason: assertion, assertion: next_offset > 0x300000000, actual: 'false' }
  WideTerminator.HalfATerminator:
    cpp_stl_11, cpp_stl_98: { status: failed, reason: assertion, assertion: parsing, actual: std::runtime_error }
    go, java, javascript: { status: failed, reason: assertion, assertion: parsing }
    php: { status: failed, reason: assertion, assertion: parsing, actual: Kaitai\Struct\Error\NoTerminatorFoundError }
    rust: { status: failed, reason: assertion, assertion: parsing, actual: no error }
  WideTerminator.ZerosAcrossUnits:
    lua: { status: failed, reason: exception, assertion: (none) }
    rust: { status: failed, reason: assertion, assertion: text, actual: '"�"' }
  WideTerminator.ZerosAcrossUnits.ReadWriteRoundtrip:
    java-write, python-write: { status: format_build_failed, reason: compiler_error }
  WideTerminatorOptions.BetweenBitFields:
    construct: { status: format_build_failed, reason: build_error }
    lua: { status: failed, reason: exception, assertion: (none) }
    rust: { status: failed, reason: assertion, assertion: after_bit, actual: '"�"' }
  WideTerminatorOptions.Included:
    construct: { status: format_build_failed, reason: build_error }
    lua: { status: failed, reason: exception, assertion: (none) }
    rust: { status: failed, reason: assertion, assertion: included.length, actual: '1' }
  WideTerminatorOptions.LeftInStream:
    construct: { status: format_build_failed, reason: build_error }
    lua: { status: failed, reason: exception, assertion: (none) }
    rust: { status: failed, reason: assertion, assertion: left_in_stream, actual: '"�"' }
  WideTerminatorOptions.NeverComes:
    construct: { status: format_build_failed, reason: build_error }
    rust: { status: failed, reason: assertion, assertion: parsing, actual: no error }
  WideTerminatorOptions.NeverComesInNothing:
    construct: { status: format_build_failed, reason: build_error }
  WideTerminatorOptions.OptionalEndIsMissing:
    construct: { status: format_build_failed, reason: build_error }
    lua: { status: failed, reason: exception, assertion: (none) }
    rust: { status: failed, reason: assertion, assertion: optional_end, actual: '"�"' }
  WideTerminatorOptions.OptionalEndIsThere:
    construct: { status: format_build_failed, reason: build_error }
    lua: { status: failed, reason: exception, assertion: (none) }
    rust: { status: failed, reason: assertion, assertion: optional_end, actual: '"�"' }
  WideTerminatorOptions.OptionalEndOfNothing:
    construct: { status: format_build_failed, reason: build_error }
    lua: { status: failed, reason: exception, assertion: (none) }
  WideTerminatorOptions.SizedEndsEarly:
    construct: { status: format_build_failed, reason: build_error }
    lua: { status: failed, reason: exception, assertion: (none) }
    rust: { status: failed, reason: assertion, assertion: sized, actual: '"�"' }
  WideTerminatorOptions.SizedIncludesIt:
    construct: { status: format_build_failed, reason: build_error }
    lua: { status: failed, reason: exception, assertion: (none) }
    rust: { status: failed, reason: assertion, assertion: sized_included.length, actual: '1' }
  WideTerminatorOptions.SizedIsFull:
    construct: { status: format_build_failed, reason: build_error }
    lua: { status: failed, reason: exception, assertion: (none) }
    rust: { status: failed, reason: assertion, assertion: sized, actual: '"�"' }
  WideTerminatorOptions.SizedStartsWithIt:
    construct: { status: format_build_failed, reason: build_error }
    lua: { status: failed, reason: exception, assertion: (none) }
  WideTerminatorOptions.SizedZeroBeforeIt:
    construct: { status: format_build_failed, reason: build_error }
    lua: { status: failed, reason: exception, assertion: (none) }
    rust: { status: failed, reason: assertion, assertion: sized, actual: '""' }
  WideTerminatorOptions.SizedZerosAcrossUnits:
    construct: { status: format_build_failed, reason: build_error }
    lua: { status: failed, reason: exception, assertion: (none) }
    rust: { status: failed, reason: assertion, assertion: sized, actual: '"�"' }
  XorAndRotate.RotateLeft:
    construct: { status: failed, reason: assertion, assertion: left, actual: '[81 07]' }
  XorAndRotate.RotateRight:
    construct: { status: failed, reason: assertion, assertion: right, actual: '[81 07]' }
  XorAndRotate.TypeReadsTheResult:
    construct: { status: failed, reason: assertion, assertion: hidden.amount, actual: '65277' }
  XorAndRotate.XorWithAField:
    construct: { status: failed, reason: assertion, assertion: one_byte_key, actual: '[0f ff]' }
  XorAndRotate.XorWithALongKey:
    construct: { status: failed, reason: assertion, assertion: long_key, actual: '[10 10 10 10 10]' }
  ZlibStream.LargerThanABuffer:
    construct, nim: { status: format_build_failed, reason: build_error }
  ZlibStream.StoredBlock:
    construct, nim: { status: format_build_failed, reason: build_error }
  ZlibStream.StoredBlock.ReadWriteRoundtrip:
    java-write, python-write: { status: failed, reason: exception, assertion: (none) }
