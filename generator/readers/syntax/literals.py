"""JSON, and dicts as Python prints them. Nothing is evaluated as code."""

import ast
import json
import re
import warnings
from collections.abc import Callable
from typing import Any

from generator.errors import InputError, excerpt
from generator.readers.foreign import own_errors
from generator.readers.syntax.calls import keeps_content

MAX_PYTHON_LENGTH = 10_000_000  # characters; its parser needs far more room than JSON's
NUMPY_KEY = re.compile(r"np\.str_\('[01]+'\):")

_NAMES = {"true": True, "false": False, "null": None, "nan": "nan", "inf": "inf"}

Maker = Callable[[list[tuple[str, Any]]], Any]  # an object from its keys and values


class Numeral(str):
    """A number as it is written, since its digits show its rounding."""


def _object(pairs: list[tuple[str, Any]]) -> Any:
    found = dict(pairs)
    if len(found) < len(pairs):
        raise InputError("an object has one key twice")
    for keys in (("re", "im"), ("real", "imag")):
        if found.keys() == set(keys) and not isinstance(found[keys[0]], list | dict):
            return Numeral("{}+{}j".format(*(found[key] for key in keys)))
    return found


def json_values(text: str, make: Maker) -> list[Any]:
    """Return the values that follow each other in a text of strict JSON."""
    decoder = json.JSONDecoder(object_pairs_hook=make, parse_float=Numeral)
    values, place = [], 0
    while start := re.compile(r"\S").search(text, place):
        value, place = decoder.raw_decode(text, start.start())
        values.append(value)
    return values


def _python_value(node: ast.AST | None, lines: list[bytes], make: Maker) -> Any:
    def value(child: ast.AST | None) -> Any:
        return _python_value(child, lines, make)

    match node:
        case ast.Dict():
            return make(
                [(str(value(k)), value(v)) for k, v in zip(node.keys, node.values)]
            )
        case ast.List() | ast.Tuple():
            return list(map(value, node.elts))
        case ast.Constant(value=str() | int() | None):
            return node.value
        case ast.Name() if node.id in _NAMES:
            return _NAMES[node.id]
        case ast.Call(args=[content]) if keeps_content(ast.unparse(node.func)) and all(
            each.arg == "dtype" for each in node.keywords
        ):
            return value(content)
        case ast.Constant() | ast.UnaryOp() | ast.BinOp() if (
            node.lineno == node.end_lineno
        ):
            written = lines[node.lineno - 1][node.col_offset : node.end_col_offset]
            return Numeral(written.decode())
    shown = excerpt(ast.unparse(node)) if node else "**"
    raise InputError(f"{shown} is not a plain value")


def _python_values(text: str, make: Maker) -> list[Any]:
    lines = [line.lstrip() for line in text.split("\n")]
    with warnings.catch_warnings(action="ignore"):  # such as of a stray backslash
        statements = ast.parse("\n".join(lines)).body
    encoded = [line.encode() for line in lines]
    return [
        _python_value(
            each.value if isinstance(each, ast.Expr | ast.Assign) else each,
            encoded,
            make,
        )
        for each in statements
    ]


def literals(text: str, make: Maker = _object) -> list[Any]:
    """Return the values that follow each other in a text of JSON or Python literals."""
    with own_errors("it is not JSON"):
        try:
            return json_values(text, make)
        except json.JSONDecodeError as error:
            if len(text) > MAX_PYTHON_LENGTH:
                raise
            try:
                return _python_values(text, make)
            except (SyntaxError, MemoryError):  # the latter, for deep nesting
                raise error from None
