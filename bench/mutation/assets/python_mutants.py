"""Prints every mutant of the Python source on standard input, as JSON. See `Mutant` in mutants.ts."""

import ast
import json
import re
import sys

OTHER_OPERATORS = {
    "+": ["-"], "-": ["+"], "*": ["+"], "//": ["*"], "%": ["//"],
    "<<": [">>"], ">>": ["<<"], "&": ["|"], "|": ["&"], "^": ["|"], "and": ["or"], "or": ["and"],
}
OTHER_OPERATORS.update({name + "=": [other + "=" for other in others] for name, others in OTHER_OPERATORS.items()})
OTHER_OPERATORS.update({
    "<": ["<=", ">"], "<=": ["<", ">="], ">": [">=", "<"], ">=": [">", "<="],
    "==": ["!="], "!=": ["=="], "is": ["is not"], "is not": ["is"], "in": ["not in"], "not in": ["in"],
})
CAN_BE_DROPPED = (ast.Assign, ast.AugAssign, ast.Expr, ast.Return, ast.Raise, ast.Delete, ast.Assert, ast.Continue)

source = sys.stdin.buffer.read().decode("utf-8")
lines = source.split("\n")


def offset(line, utf8_column):
    column = len(lines[line - 1].encode("utf-8")[:utf8_column].decode("utf-8"))
    return sum(len(text) + 1 for text in lines[: line - 1]) + column


def span(node):
    return offset(node.lineno, node.col_offset), offset(node.end_lineno, node.end_col_offset)


def is_text(node):
    return isinstance(node, ast.Constant) and isinstance(node.value, str)


def operands(node):
    # `%` on a string fills in a message, and is no arithmetic.
    if isinstance(node, ast.BinOp) and not is_text(node.left):
        return [node.left, node.right]
    if isinstance(node, ast.AugAssign):
        return [node.target, node.value]
    if isinstance(node, ast.Compare):
        return [node.left, *node.comparators]
    return node.values if isinstance(node, ast.BoolOp) else []


def changes(node):
    """Yields a span of the source, and the texts to replace it with."""
    parts = operands(node)
    for left, right in zip(parts, parts[1:]):
        # The tree has no position for an operator, so look between its operands.
        gap = re.compile(r"(?:[\s()]|#.*)*(is not|not in|[^\s()]+)").match(source, span(left)[1], span(right)[0])
        yield gap.span(1), OTHER_OPERATORS.get(gap.group(1), [])
    if isinstance(node, ast.Constant) and isinstance(node.value, bool):
        yield span(node), [str(not node.value)]
    elif isinstance(node, ast.Constant) and isinstance(node.value, int):
        yield span(node), ["(%d)" % (node.value + 1), "(%d)" % (node.value - 1)]
    elif isinstance(node, (ast.If, ast.IfExp)):
        yield span(node.test), ["True", "False"]
    elif isinstance(node, CAN_BE_DROPPED) and not (isinstance(node, ast.Expr) and is_text(node.value)):
        yield span(node), ["pass"]


def mutants(node, within, statement):
    statement = node if isinstance(node, ast.stmt) else statement
    for (start, end), replacements in changes(node) if within else []:
        place = dict(start=start, end=end, line=source.count("\n", 0, start) + 1, column=start - source.rfind("\n", 0, start))
        for replacement in replacements:
            yield dict(place, replacement=replacement, statementLine=statement.lineno, within=within)
    for child in ast.iter_child_nodes(node):
        yield from mutants(child, node.name if isinstance(node, ast.FunctionDef) else within, statement)


json.dump(list(mutants(ast.parse(source), None, None)), sys.stdout)
