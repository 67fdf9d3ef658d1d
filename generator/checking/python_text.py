"""Parse a Python module, and compare its fixed text with that of the templates.

This also decides what code a user may add to a generated module.
"""

import ast
import builtins
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

from generator.checking.faults import UnreadableError
from generator.checking.skeleton import GAP, changed_text, match_fixed_text
from generator.errors import excerpt

# Another encoding could hide code in what looks like a comment.
_ENCODING = re.compile(
    r"\A(?:.*\n)??[ \t\f]*#.*?coding[:=][ \t]*+(?!utf-?8|ascii)", re.I
)
_BLOCKS = ("body", "handlers", "orelse", "finalbody")
_OPERAND = r"\(*+(?:t[0-9]++|x_[IXYZ]++)\)*+"
_SUM = rf"t[0-9]++ = {_OPERAND}(?: [-+*] {_OPERAND})*+"
_LOAD = r"x\[(?:0|[1-9][0-9]{0,17})\]"
_LOADS = rf"x_[IXYZ]++(?:, x_[IXYZ]++)*+ = {_LOAD}(?:, {_LOAD})*+"
_PLAIN_LINES = re.compile(rf"((?:\n    (?:{_SUM}|{_LOADS})(?=\n))++)")
_STAND_IN = "_plain_lines"


class PlainLines(ast.Pass):
    """A run of simple assignments, in their generated layout, that is kept as text.

    Such lines are nearly all of a large file, and their syntax trees would take five
    times as long to build and evaluate as their text. Any other layout is left to
    ``ast``.
    """

    def __init__(self, text: str) -> None:
        super().__init__()
        self.lines = text.split("\n    ")[1:]


def _parse(text: str, first_line: int = 1) -> list[ast.stmt]:
    try:
        with warnings.catch_warnings(action="ignore"):  # of odd escapes in strings
            return ast.parse(text).body
    except SyntaxError as error:
        line = first_line + (error.lineno or 1) - 1
        raise UnreadableError(f"line {line} is not Python: {error.msg}") from None
    except (RecursionError, MemoryError):
        raise UnreadableError("a formula is nested too deeply") from None


def _parse_function(text: str) -> list[ast.stmt]:
    """Parse a function and what follows it, but keep its plain lines as text."""
    parts = _PLAIN_LINES.split(text)
    with suppress(UnreadableError):
        nodes = _parse(f"\n    {_STAND_IN}".join(parts[::2]))
        body = nodes[0].body if isinstance(nodes[0], ast.FunctionDef) else []
        names = [k.value if isinstance(k, ast.Expr) else None for k in body]
        places = [j for j, k in enumerate(names) if getattr(k, "id", "") == _STAND_IN]
        # Otherwise some of those lines were in a string, or within brackets.
        if len(places) == len(parts) // 2 and _STAND_IN not in text:
            for place, lines in zip(places, parts[1::2]):
                body[place] = PlainLines(lines)
            return nodes
    return _parse(text)


def statements(text: str, with_sums: tuple[str, ...] = ()) -> Iterator[ast.stmt]:
    """Yield a module's statements, parsing a function at a time to save memory.

    Functions whose names start with one of ``with_sums`` may hold ``PlainLines``.
    """
    if _ENCODING.match(text):
        raise UnreadableError("it names another encoding than UTF-8")
    start, heads = 0, tuple(f"def {name}" for name in with_sums)
    for cut in re.finditer("\n(?=def )", text):
        piece = text[start : cut.end()]
        try:
            yield from (_parse_function if piece.startswith(heads) else _parse)(piece)
        except UnreadableError:  # the cut is in a string, or after a decorator
            break
        start = cut.end()
    yield from _parse(text[start:], text.count("\n", 0, start) + 1)


def is_string(node: ast.AST) -> bool:
    """Return True if a statement is only a string, as a docstring is."""
    value = node.value if isinstance(node, ast.Expr) else None
    return isinstance(value, ast.Constant) and isinstance(value.value, str)


def _spelt(node: Any, imported: dict[str, str]) -> str:
    """Return a tree as text that, unlike ``ast.dump``, is the same in every Python."""
    if isinstance(node, ast.Name):
        return imported.get(node.id, node.id)
    if isinstance(node, ast.JoinedStr):  # in which some versions put empty strings
        node = ["f", *(k for k in node.values if getattr(k, "value", None) != "")]
    if isinstance(node, list):
        return f"[{' '.join([_spelt(each, imported) for each in node])}]"
    if not isinstance(node, ast.AST):
        return repr(node)
    skipped = _BLOCKS if isinstance(node, ast.stmt | ast.ExceptHandler) else ()
    fields = [
        f"{name}={_spelt(value, imported)}"
        for name, value in ast.iter_fields(node)
        if value is not None and value != [] and name not in skipped
    ]
    return f"{type(node).__name__}({' '.join(fields)})"


def _lines(
    node: ast.AST, imported: dict[str, str], place: str = ""
) -> Iterator[tuple[str, ast.AST]]:
    """Yield a line for a statement and for each one inside it, except docstrings."""
    yield place + _spelt(node, imported), node
    for block in _BLOCKS:
        for inner in getattr(node, block, ()):
            if not is_string(inner):
                yield from _lines(inner, imported, f"{place}{block} ")


def _bound(node: ast.AST) -> set[str]:
    """Return the names that a statement assigns to, and those of its arguments."""
    inner = list(ast.walk(node))
    names = [k for k in inner if isinstance(k, ast.Name) and type(k.ctx) is ast.Store]
    return {k.id for k in names} | {k.arg for k in inner if isinstance(k, ast.arg)}


def _added_names(node: ast.stmt) -> list[str]:
    """Return the names that a statement added by the user defines.

    Raise UnreadableError if the statement could run code when the module is imported.
    """
    match node:
        case ast.If(orelse=[]) if ast.unparse(node.test) == "__name__ == '__main__'":
            return []
        case ast.Assign(targets=[ast.Name(id=name)], value=ast.Constant()):
            return [name]
        case ast.FunctionDef(decorator_list=[]):
            head = [node.args, *filter(None, [node.returns])]
            inner = [each for part in head for each in ast.walk(part)]
            if not any(isinstance(each, ast.Call | ast.NamedExpr) for each in inner):
                return [node.name]
    raise UnreadableError(
        f"it runs {excerpt(ast.unparse(node), 60)} on import, which could change the "
        'results; put such code in a function, or under if __name__ == "__main__"'
    )


class FixedText:
    """The statements of a module that are not its mathematics."""

    def __init__(self) -> None:
        self._nodes: list[ast.stmt | None] = []  # None is a gap
        self._imported: dict[str, str] = {}  # each name, and where it comes from

    def add_gap(self) -> None:
        """Note that a part of the mathematics stands here."""
        self._nodes += [None] * (self._nodes[-1:] != [None])

    def add(self, node: ast.stmt) -> None:
        """Take the next statement. Imports may come in any order."""
        if not isinstance(node, ast.Import | ast.ImportFrom):
            self._nodes += [node] * (not is_string(node))
        elif getattr(node, "module", "") == "__future__":
            self._nodes.append(node)
        else:
            for alias in node.names:
                name = alias.asname or alias.name.partition(".")[0]
                origin = f"<{alias.name if alias.asname else name}>"
                if isinstance(node, ast.ImportFrom):
                    origin = f"<{node.level} {node.module} {alias.name}>"
                if name == "*" or self._imported.setdefault(name, origin) != origin:
                    raise changed_text(ast.unparse(node))

    def lines(self) -> list[tuple[str, ast.AST | None]]:
        """Return a line for each statement, with imported names by their origins."""
        found: list[tuple[str, ast.AST | None]] = []
        for node in self._nodes:
            own = _bound(node) if node else set()
            imported = {k: v for k, v in self._imported.items() if k not in own}
            found += _lines(node, imported) if node else [(GAP, None)]
        return found

    def require(
        self,
        version: str,
        has: set[str],
        names: set[str],
        expected: Callable[[], "FixedText"],
    ) -> None:
        """Raise UnreadableError unless this is the expected fixed text.

        A user may add imports, and definitions at the end, if they do not reuse a name
        of the generated code. ``names`` are the names that the mathematics defines.
        """
        kinds = " ".join(sorted(has))
        lines, nodes = zip((kinds, None), *self.lines())

        def show(k: int) -> str:
            return ast.unparse(nodes[k]).partition("\n")[0] if nodes[k] else "..."

        def ours() -> list[str]:
            return [kinds, *(line for line, _ in expected().lines())]

        end = match_fixed_text(list(lines), version, ours, show)
        if end < len(nodes) and (None in nodes[end:] or nodes[end] not in self._nodes):
            raise changed_text(show(end))
        taken, added = {*dir(builtins), *names}, []
        for node in filter(None, self._nodes):
            if node in nodes[end:]:
                added += _added_names(node)
            elif isinstance(node, ast.FunctionDef | ast.ClassDef):
                taken.add(node.name)
            else:
                targets = getattr(node, "targets", [])
                taken |= {name for target in targets for name in _bound(target)}
        used = {k for k in self._imported if self._imported[k] in "".join(lines[:end])}
        if clashes := (used & set(added)) | (taken & {*added, *self._imported}):
            raise UnreadableError(f"it gives the name {min(clashes)} another meaning")
