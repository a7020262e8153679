## What kstest's generated tests call.

from kaitai_struct_nim_runtime import KaitaiStream, KaitaiStruct, newKaitaiFileStream
from report import mark
import assertions, operations, values
export assertions, operations, values, mark, KaitaiStream, KaitaiStruct

proc open*(path: string): KaitaiStream = newKaitaiFileStream(system.open(path))
