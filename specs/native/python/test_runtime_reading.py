"""What a program gets from the runtime beside the values: ways to open and close a file, and the fields of an error."""

import io
import os
import tempfile
import unittest

import kaitaistruct
from testformats.calculated_endian import CalculatedEndian
from testformats.negative_size import NegativeSize
from testformats.terminator_edges import TerminatorEdges
from testformats.valid_enum_member import ValidEnumMember
from testformats.valid_numbers import ValidNumbers


class TestRuntimeReading(unittest.TestCase):
    def file_of(self, content):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        path = os.path.join(folder.name, "sample.bin")
        with open(path, "wb") as file:
            file.write(content)
        return path

    def error_of(self, parser, data):
        with self.assertRaises(kaitaistruct.KaitaiStructError) as caught:
            parser.from_bytes(bytes.fromhex(data))
        return caught.exception

    def test_reads_a_file(self):
        with NegativeSize.from_file(self.file_of(b"\x01A")) as parsed:
            self.assertEqual(parsed.body, b"A")
        with self.assertRaises(EOFError):
            NegativeSize.from_file(self.file_of(b"\x02A"))

    def test_closes_the_stream_at_the_end_of_a_with_block(self):
        for opener in (NegativeSize.from_io, kaitaistruct.KaitaiStream):
            source = io.BytesIO(b"\x01A")
            with opener(source) as opened:
                self.assertIsNotNone(opened)
                self.assertFalse(source.closed)
            self.assertTrue(source.closed)

    def test_seek_drops_unread_bits_and_refuses_a_negative_position(self):
        stream = kaitaistruct.KaitaiStream(io.BytesIO(b"\x12\x34"))
        self.assertEqual((stream.read_bits_int_be(4), stream.pos()), (1, 1))
        stream.seek(0)
        self.assertEqual(stream.read_bits_int_be(4), 1)
        with self.assertRaises(kaitaistruct.InvalidArgumentError):
            stream.seek(-1)

    def test_copies_a_stream_without_moving_in_it(self):
        stream = kaitaistruct.KaitaiStream(io.BytesIO(b"ABC"))
        stream.read_u1()
        self.assertEqual((stream.to_byte_array(), stream.pos()), (b"ABC", 1))

    def test_reads_a_large_block_that_ends_the_stream(self):
        size = 9 << 20
        self.assertEqual(len(kaitaistruct.KaitaiStream(io.BytesIO(bytes(size))).read_bytes(size)), size)

    def test_end_of_stream_errors_say_what_is_missing(self):
        error = self.error_of(NegativeSize, "03 41")
        self.assertEqual((error.bytes_needed, error.bytes_available), (3, 1))
        error = self.error_of(TerminatorEdges, "02 05 06")
        self.assertEqual((error.term, error.bytes_needed, error.bytes_available), (b";", 1, 0))
        self.assertIn("invalid -1", str(self.error_of(NegativeSize, "ff")))

    def test_validation_errors_hold_the_values_and_the_place(self):
        for parser, data, fields in [
            (ValidNumbers, "01 c9", {"expected": 200, "actual": 201, "src_path": "/seq/1"}),
            (ValidNumbers, "01 c8 fa", {"min": -5, "actual": -6}),
            (ValidNumbers, "01 c8 fb 83", {"max": 130, "actual": 131}),
            (ValidNumbers, "01 c8 fb 00 0a 04", {"actual": 4}),
            (ValidNumbers, "01 c8 fb 00 0a 03 01", {"actual": 1}),
            (ValidEnumMember, "02", {"actual": 2}),
        ]:
            error = self.error_of(parser, data)
            self.assertEqual({name: getattr(error, name) for name in fields}, fields)
            self.assertEqual(error.io.pos(), len(data.split()))

    def test_an_undecided_byte_order_says_so(self):
        self.assertIn("endianness", str(self.error_of(CalculatedEndian, "00" * 16)))
