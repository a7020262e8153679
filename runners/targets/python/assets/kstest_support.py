"""Assertions for generated tests, and the few operations that Python spells otherwise than Kaitai."""

import enum
import io
import json
import math
import mmap
import os
import traceback
import unittest

from kstest_settings import FORMATS, STREAM

ABSOLUTE_TOLERANCE = 1e-6
RELATIVE_TOLERANCE = 1e-5

# unittest leaves the frames of such a module out of a failure's stack.
__unittest = True


_journal = open(os.environ["KSTEST_JOURNAL"], "ab", buffering=0) if "KSTEST_JOURNAL" in os.environ else None


def mark(assertion):
    """Tells kstest which assertion is about to be evaluated."""
    if _journal:
        _journal.write(b'{"check": "%s"}\n' % assertion.encode())


def present(value):
    if value is None:
        raise TypeError("an operand is absent")
    return value


def optional(struct, name):
    return getattr(present(struct), name, None)


def at(items, index):
    if index < 0:
        raise IndexError("index %d is negative" % index)
    return items[index]


def compare(left, right):
    return (left > right) - (left < right)


def _is_number(value):
    return isinstance(value, (int, float)) and not isinstance(value, (bool, enum.Enum))


def _floats_match(first, second):
    if first == second or (math.isnan(first) and math.isnan(second)):
        return True
    difference = abs(first - second)
    return difference <= ABSOLUTE_TOLERANCE and difference <= RELATIVE_TOLERANCE * max(abs(first), abs(second))


def matches(actual, expected, floats=False):
    """Stricter than `==`, to which 1, True and an enum member are all the same."""
    if isinstance(expected, list):
        return isinstance(actual, list) and len(actual) == len(expected) and all(map(matches, actual, expected))
    if isinstance(expected, (bytes, bytearray)):
        return isinstance(actual, (bytes, bytearray)) and actual == expected
    if _is_number(expected) and (floats or isinstance(expected, float)):
        return _is_number(actual) and _floats_match(actual, expected)
    return type(actual) is type(expected) and actual == expected


def show(value):
    if value is None:
        return "null"
    if isinstance(value, enum.Enum):
        return "%s.%s (%s)" % (type(value).__name__, value.name, value.value)
    if isinstance(value, (bool, str)):
        return json.dumps(value, ensure_ascii=False)
    if isinstance(value, (bytes, bytearray)):
        return "[%s]" % " ".join("%02x" % byte for byte in value)
    if isinstance(value, list):
        return "[%s]" % ", ".join(map(show, value))
    return repr(value) if _is_number(value) else "an object of type " + type(value).__name__


def raised_by_parser(error):
    """Not by a test's own code, not for a limit, and not for a name that the generated code failed to import."""
    if isinstance(error, (MemoryError, RecursionError, ImportError, NameError, SyntaxError)):
        return False
    packages = [frame.f_globals.get("__name__", "").split(".")[0] for frame, _ in traceback.walk_tb(error.__traceback__)]
    return FORMATS in packages or "construct" in packages


def is_expected(error, error_type):
    if error_type is Exception:
        return raised_by_parser(error)
    # Much else derives from ValueError, such as a failure to decode text.
    return type(error) is ValueError if error_type is ValueError else isinstance(error, error_type)


class TestCase(unittest.TestCase):
    def open(self, path):
        file = open(path, "rb")
        self.addCleanup(file.close)
        # An empty file cannot be mapped.
        if STREAM == "file" or (STREAM == "mmap" and os.path.getsize(path) == 0):
            return file
        if STREAM == "bytes":
            return io.BytesIO(file.read())
        mapped = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        self.addCleanup(mapped.close)
        return mapped

    def mismatch(self, label, expected, actual):
        self.fail("%s\n  expected: %s\n  actual:   %s" % (label, expected, actual))

    def check_equal(self, label, actual, expected, floats=False):
        if not matches(actual, expected, floats):
            self.mismatch(label, show(expected), show(actual))

    def check_raises(self, label, action, name, error_type, message=None):
        expected = name if message is None else "%s %s" % (name, show(message))
        try:
            action()
        except MemoryError:
            raise
        except Exception as error:
            if not is_expected(error, error_type) or (message is not None and str(error) != message):
                self.mismatch(label, expected, "%s %s" % (type(error).__name__, show(str(error))))
        else:
            self.mismatch(label, expected, "no error")
