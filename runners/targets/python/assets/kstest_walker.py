"""Writes the values that a generated walker visits, a line for each."""

import kstest_support as ks


class Writer:
    def __init__(self, output, follow, errors):
        self.write = output.write
        self.decisions = iter(follow)
        self.errors = errors

    def follow(self):
        if next(self.decisions, "0") == "1":
            return True
        self.write("?\n")
        return False

    def read(self, action):
        """A list of the one value, or an empty list after the parser's error has been written."""
        try:
            return [action()]
        except Exception as error:
            for name, error_type in self.errors:
                if ks.is_expected(error, error_type):
                    self.write("! %s %s: %s\n" % (name, type(error).__name__, " ".join(str(error).split())))
                    return []
            raise

    def value(self, value):
        if value is None:
            self.write("n\n")
        elif isinstance(value, bool):
            self.write("b %d\n" % value)
        elif isinstance(value, int):
            self.write("i %d\n" % value)
        elif isinstance(value, float):
            self.write("f %r\n" % value)
        elif isinstance(value, str):
            self.write("s %s\n" % value.encode("utf-8", "surrogatepass").hex())
        elif isinstance(value, (bytes, bytearray)):
            self.write("x %s\n" % value.hex())
        else:
            self.write("u %s\n" % ks.show(value))

    def items(self, value):
        if isinstance(value, list):
            self.write("[ %d\n" % len(value))
            yield from value
            self.write("]\n")
        else:
            self.value(value)

    def has_type(self, value, struct_type):
        return isinstance(value, struct_type)

    def object(self, value, index, struct_type, walk):
        if struct_type is None or self.has_type(value, struct_type):
            self.write("{ %d\n" % index)
            walk(self, value)
            self.write("}\n")
        else:
            self.value(value)

    def switch(self, value, cases):
        for index, struct_type, walk in cases:
            if self.has_type(value, struct_type):
                return self.object(value, index, struct_type, walk)
        return self.value(value)


def walk_all(test, list_path, errors, parse, walk, writer_type=Writer):
    with open(list_path, encoding="ascii") as lines:
        inputs = [line.rstrip("\n").split("\t") for line in lines]
    for data_path, output_path, follow in inputs:
        with open(output_path, "w", encoding="utf-8", errors="replace", newline="\n") as output:
            writer = writer_type(output, follow, errors)
            file = test.open(data_path)
            for root in writer.read(lambda: parse(file)):
                writer.object(root, 0, None, walk)
            test.doCleanups()
            output.write("end\n")
