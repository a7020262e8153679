"""What a round trip cannot show: objects that were changed, and streams that are too small."""

import io
import unittest

import kaitaistruct
from testwrite.negative_size import NegativeSize


def blank(size):
    return kaitaistruct.KaitaiStream(io.BytesIO(bytes(size)))


def record(length, body):
    made = NegativeSize()
    made.len_body, made.body = length, body
    return made


class TestRuntimeWriting(unittest.TestCase):
    def test_new_object(self):
        made, stream = record(2, b"AB"), blank(3)
        made._check()
        made._write(stream)
        self.assertEqual(stream.to_byte_array(), b"\x02AB")

    def test_own_stream(self):
        made = NegativeSize(blank(2))
        made.len_body, made.body = 1, b"A"
        made._check()
        made._write()
        self.assertEqual(made._io.to_byte_array(), b"\x01A")

    def test_unchecked_change(self):
        for name, value in [("body", b"B"), ("_parent", None), ("_root", None)]:
            made = record(1, b"A")
            made._check()
            setattr(made, name, value)
            with self.assertRaises(kaitaistruct.ConsistencyNotCheckedError):
                made._write(blank(2))

    def test_inconsistent_length(self):
        with self.assertRaises(kaitaistruct.ConsistencyError) as caught:
            record(3, b"AB")._check()
        error = caught.exception
        self.assertEqual((error.id, error.expected, error.actual), ("body", 3, 2))
        self.assertIn("body", str(error))

    def test_bytes_past_the_end(self):
        made = record(2, b"AB")
        made._check()
        with self.assertRaises(kaitaistruct.EndOfStreamError) as caught:
            made._write(blank(2))
        self.assertEqual((caught.exception.bytes_needed, caught.exception.bytes_available), (2, 1))

    def test_bits_past_the_end(self):
        """The write that does not fit must fail, and not a later one that flushes its bits."""
        for order in ("be", "le"):
            for used in range(17):
                stream = blank(2)
                write = getattr(stream, "write_bits_int_" + order)
                write(used, 0)
                with self.assertRaises(kaitaistruct.EndOfStreamError):
                    write(17 - used, 0)
                write(16 - used, 0)

    def test_bits_that_do_not_fit_their_field(self):
        for order, expected in [("be", b"\x07"), ("le", b"\x70")]:
            stream = blank(1)
            for width, value in [(4, 0), (3, 0xFB if order == "be" else 0xFF), (1, 1 if order == "be" else 0)]:
                getattr(stream, "write_bits_int_" + order)(width, value)
            self.assertEqual(stream.to_byte_array(), expected)

    def test_close_writes_the_last_bits(self):
        class Kept(io.BytesIO):
            def close(self):
                pass

        target = Kept(bytes(1))
        with kaitaistruct.KaitaiStream(target) as stream:
            stream.write_bits_int_be(3, 5)
        self.assertEqual(target.getvalue(), b"\xa0")
