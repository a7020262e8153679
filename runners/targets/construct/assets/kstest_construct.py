"""What tests on Construct need beyond those on Python: its own forms of an enum and of an object."""

import importlib

import construct

import kstest_support
import kstest_walker
from kstest_settings import FORMATS

__unittest = True


def enum_number(value, module, name):
    """A member that was parsed knows its number. One from a literal is a plain string."""
    if type(value) is str:
        return getattr(importlib.import_module(FORMATS + "." + module), name)[value].value
    return int(value)


def _plain(value):
    if isinstance(value, list):
        return [_plain(item) for item in value]
    if isinstance(value, construct.EnumIntegerString):
        return str(value)
    return int(value) if isinstance(value, construct.EnumInteger) else value


class TestCase(kstest_support.TestCase):
    def check_equal(self, label, actual, expected, floats=False):
        super().check_equal(label, _plain(actual), _plain(expected), floats)


class Writer(kstest_walker.Writer):
    """A container has no class of its own, so a type is given as the names of its members."""

    def has_type(self, value, struct_type):
        return isinstance(value, construct.Container) and all(name in value for name in struct_type)

    def switch(self, value, cases):
        if isinstance(value, construct.Container):
            names = {name for name in dict.keys(value) if not name.startswith("_")}
            cases = [case for case in cases if set(case[1]) == names]
            if len(cases) != 1:
                return self.write("?\n")
        return super().switch(value, cases)
