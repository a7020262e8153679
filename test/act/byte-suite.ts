/** A suite of one format, and Python runtimes for it that need no package. */
import type { Files } from '../scratch.js';

/** As much of a Python runtime as the format below needs. */
export const RUNTIME = `from io import BytesIO
API_VERSION = (0, 11)
class KaitaiStream:
    def __init__(self, io): self._io = io
    def close(self): self._io.close()
    def read_u1(self): return self._io.read(1)[0]
class KaitaiStruct:
    def __init__(self, io): self._io = io
    def __enter__(self): return self
    def __exit__(self, *args): self.close()
    def close(self): self._io.close()
    @classmethod
    def from_file(cls, path): return cls(KaitaiStream(open(path, 'rb')))
`;
export const SIGNED_RUNTIME = RUNTIME.replace(
  'self._io.read(1)[0]',
  "int.from_bytes(self._io.read(1), 'big', signed=True)",
);

export const byteTest = (byte: number, expected = byte) =>
  `id: byte\ndata: {hex: '${byte.toString(16).padStart(2, '0')}'}\nasserts:\n  - actual: value\n    expected: ${expected}\n`;

export const SUITE: Files = {
  'suite/byte.ksy': 'meta: {id: byte}\nseq: [{id: value, type: u1}]\n',
  'suite/low.kst': byteTest(1),
  'suite/middle.kst': byteTest(100),
  'suite/high.kst': byteTest(200),
};
