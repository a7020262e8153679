## A stand-in for Kaitai's Nim runtime, written from what the generated code calls. It has only what kstest's own
## tests need, so that they can run on a machine without the real one.

type
  KaitaiStream* = ref object
    bytes: seq[byte]
    position: int
    spareBits: int ## How many bits of the byte before `position` are still unread.
  KaitaiStruct* = ref object of RootObj
    io*: KaitaiStream
    root*: KaitaiStruct
  KaitaiError* = object of CatchableError

proc newKaitaiStream*(bytes: seq[byte]): KaitaiStream = KaitaiStream(bytes: bytes)

proc newKaitaiFileStream*(file: File): KaitaiStream =
  result = KaitaiStream()
  for character in readAll(file): result.bytes.add byte(character)

proc newKaitaiFileStream*(path: string): KaitaiStream = newKaitaiFileStream(open(path))

proc size*(stream: KaitaiStream): int = stream.bytes.len
proc pos*(stream: KaitaiStream): int = stream.position
proc isEof*(stream: KaitaiStream): bool = stream.position >= stream.size and stream.spareBits == 0
proc alignToByte*(stream: KaitaiStream) = stream.spareBits = 0

proc seek*(stream: KaitaiStream, position: int) =
  stream.position = position
  stream.alignToByte()

proc readBytes*(stream: KaitaiStream, count: int): seq[byte] =
  if stream.position + count > stream.size: raise newException(IOError, "the stream has ended")
  result = stream.bytes[stream.position ..< stream.position + count]
  stream.seek(stream.position + count)

proc readBytesFull*(stream: KaitaiStream): seq[byte] = stream.readBytes(stream.size - stream.position)

proc readBytesTerm*(stream: KaitaiStream, terminator: byte, keep, consume, required: bool): seq[byte] =
  while required or not stream.isEof:
    let next = stream.readBytes(1)[0]
    if next != terminator or keep: result.add next
    if next == terminator:
      if not consume: dec stream.position
      break

proc readUnsigned(stream: KaitaiStream, count: int, order: Endianness): uint64 =
  for index, part in stream.readBytes(count):
    let place = if order == littleEndian: index else: count - 1 - index
    result = result or (uint64(part) shl (8 * place))

template numberReaders(big, little: untyped, Number, Bits: typedesc) =
  proc big*(stream: KaitaiStream): Number = cast[Number](Bits(readUnsigned(stream, sizeof(Number), bigEndian)))
  proc little*(stream: KaitaiStream): Number = cast[Number](Bits(readUnsigned(stream, sizeof(Number), littleEndian)))

proc readU1*(stream: KaitaiStream): uint8 = stream.readBytes(1)[0]
proc readS1*(stream: KaitaiStream): int8 = cast[int8](stream.readU1())
numberReaders(readU2be, readU2le, uint16, uint16)
numberReaders(readS2be, readS2le, int16, uint16)
numberReaders(readU4be, readU4le, uint32, uint32)
numberReaders(readS4be, readS4le, int32, uint32)
numberReaders(readU8be, readU8le, uint64, uint64)
numberReaders(readS8be, readS8le, int64, uint64)
numberReaders(readF4be, readF4le, float32, uint32)
numberReaders(readF8be, readF8le, float64, uint64)

proc readBit(stream: KaitaiStream, order: Endianness): uint64 =
  if stream.spareBits == 0:
    discard stream.readU1()
    stream.spareBits = 8
  dec stream.spareBits
  let shift = if order == bigEndian: stream.spareBits else: 7 - stream.spareBits
  uint64(stream.bytes[stream.position - 1] shr shift) and 1

proc readBitsIntBe*(stream: KaitaiStream, count: int): uint64 =
  for _ in 0 ..< count: result = (result shl 1) or stream.readBit(bigEndian)

proc readBitsIntLe*(stream: KaitaiStream, count: int): uint64 =
  for place in 0 ..< count: result = result or (stream.readBit(littleEndian) shl place)

proc processXor*(bytes: seq[byte], key: byte): seq[byte] =
  for each in bytes: result.add(each xor key)

proc encode*(bytes: seq[byte], encoding: string): string =
  ## Takes every encoding as UTF-8, and lets invalid bytes through.
  for each in bytes: result.add char(each)
