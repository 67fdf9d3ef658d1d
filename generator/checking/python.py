"""Check generated Python modules."""

import ast
import re
from functools import partial
from typing import Any

from generator.algebra.words import reordered
from generator.checking.banner import Banner
from generator.checking.contractions import follow_python, prove_contraction
from generator.checking.faults import UnreadableError
from generator.checking.functions import (
    Pick,
    prove_closed_form,
    prove_results,
    prove_routines,
    require_heading,
    within,
)
from generator.checking.python_text import FixedText, is_string, statements
from generator.checking.statements import PythonScope, subscript, unknown_line
from generator.checking.truth import Truth, require_relabellings, require_size
from generator.errors import VerificationError, excerpt
from generator.memo import Memo
from generator.promises import function_name, has_table
from generator.templating import frame

_CONSTANTS = {"N_QUBITS", "LABELS", "_TABLE", "_RELABELLINGS"}
_CONSTANTS |= {"_ROUTINES", "_ORDERS", "_PICKS", "DEGREES"}
_FUNCTIONS = re.compile(r"([pu]_[0-3a-z_]+|q_\w+)|_(routine|kernel)_[0-9]+|(evaluate)")
_TABLE_LINE = re.compile(r"([0-3/]+)((?: [+-][0-3/]+)*): (.*)")
_LIST = r"list\[Any\]"
_SIGNATURE = re.compile(rf"x(: Coordinates)?(, p: {_LIST})? -> (Any|{_LIST}|None)")
_CHECKED = "x = _checked(x)"


def _kind(node: ast.stmt) -> tuple[str, str] | None:
    """Return the kind and the name of a part of the mathematics, or else None."""
    match node:
        case ast.Assign(targets=[ast.Name(id=name)]) if name in _CONSTANTS:
            # The fixed text computes a basis's degrees, and a compact file's labels.
            return None if isinstance(node.value, ast.Call) else (name, name)
        case ast.FunctionDef(name=name) if found := _FUNCTIONS.fullmatch(name):
            last = node.body[-1]
            if not found[3]:
                return found[2] or "named", name
            if isinstance(last, ast.Return) and ast.unparse(last) == "return p":
                return name, name
    return None


def _body(node: ast.FunctionDef, *first: str, takes_p: bool = False) -> list[ast.stmt]:
    """Return a function's statements, without its docstring and opening lines.

    The signature is checked, and the opening lines must equal ``first``.
    """
    returns = ast.unparse(node.returns) if node.returns else "None"
    signature = _SIGNATURE.fullmatch(f"{ast.unparse(node.args)} -> {returns}")
    if node.decorator_list or not signature or bool(signature[2]) != takes_p:
        raise unknown_line(ast.unparse(node).partition(":\n")[0])
    body = node.body[is_string(node.body[0]) :]
    found = [*map(ast.unparse, body[: len(first)]), *[""] * len(first)]
    for own, wanted in zip(found, first):
        if re.sub("[0-9]+", "0", own) != re.sub("[0-9]+", "0", wanted):
            raise unknown_line(own)
        if own != wanted:
            raise VerificationError(f"{node.name} has {own!r} in place of {wanted!r}")
    return body[len(first) :]


def _rows(value: Any, width: int, name: str) -> list[tuple[int, ...]]:
    rows: list[Any] = value if isinstance(value, list) else [None]
    if not all(type(k) is tuple and list(map(type, k)) == [int] * width for k in rows):
        raise UnreadableError(f"{name} is not a plain list of entries")
    return rows


class _Module:
    """Proves a module's functions in turn, and keeps what later checks need."""

    def __init__(self, truth: Truth, bare: bool) -> None:
        self._truth, self._bare, self._size = truth, bare, 4**truth.basis.n
        self.constants: dict[str, Any] = {}
        self.labels: list[str] = []
        self.routines: dict[str, PythonScope] = {}
        self.kernels: dict[str, list[int]] = {}  # version 0.3.0 had these
        self.called: set[str] = set()
        self.results: list[int] = []

    def _run(self, body: list[ast.stmt]) -> PythonScope:
        scope = PythonScope(self._truth.ring, range(self._size))
        scope.has_divide = self._truth.initial == "q" and not self._bare
        scope.run(body)
        return scope

    def _named(self, node: ast.FunctionDef, where: str) -> None:
        truth = self._truth
        self.labels.append(truth.label_of(node.name[2:]))
        k = truth.number(self.labels[-1], where)
        body = _body(node, f"assert len(x) == {self._size}" if self._bare else _CHECKED)
        *steps, last = body or [node]
        returns = [each for each in body if isinstance(each, ast.Return)]
        if returns != [last] or not returns[0].value or node.name[0] != truth.initial:
            raise unknown_line(ast.unparse(last))
        if truth.basis.ring.group.contracts and not self._bare:
            prove_contraction(truth, k, partial(follow_python, body), where)
        else:
            scope = self._run(steps)
            prove_closed_form(truth, k, scope, scope.evaluate(returns[0].value), where)
        require_heading(truth, k, ast.get_docstring(node) or "", where)

    def _evaluate(self, node: ast.FunctionDef) -> None:
        truth, first = self._truth, [_CHECKED, "p: list[Any] = [None] * len(LABELS)"]
        if self._bare:
            refusal = "raise ValueError('x must hold 4**n coordinates')"
            first = [f"if len(x) != {self._size}:\n    {refusal}"]
            first.append(f"p = [0 * x[0]] * {len(truth.labels)}")
        scope = self._run([])
        for line in _body(node, *first)[:-1]:
            match line:
                case ast.Expr(ast.Call(ast.Name(id=name))):
                    self.called.add(name)
                    expected = f"{name}(x, p)"
                case ast.Assign([target], ast.Call(ast.Name(id=name))) if (
                    name != "_divide"
                ):
                    k, initial = subscript(target, "p"), truth.initial
                    expected = f"p[{k}] = {initial}_{name[2:]}(x)"
                    j = truth.number(truth.label_of(name[2:]), "evaluate")
                    scope.results.append((k or 0, truth.value(j)))
                case _:
                    scope.run([line])
                    continue
            if ast.unparse(line) != expected:
                raise unknown_line(ast.unparse(line))
        self.results = prove_results(truth, scope, "evaluate")

    def _routine(self, node: ast.FunctionDef) -> None:
        targets = [k.targets[0] for k in node.body if isinstance(k, ast.Assign)]
        count = len([each for each in targets if isinstance(each, ast.Subscript)])
        *body, last = _body(node, f"p: list[Any] = [None] * {count}") or [node]
        scope = self.routines[node.name] = self._run(body)
        if ast.unparse(last) != "return p" or any(j >= count for j, _ in scope.results):
            raise unknown_line(ast.unparse(last))

    def read(self, kind: str, node: Any) -> None:
        """Record one constant of the module, or prove one function."""
        if kind == "_ROUTINES":
            self.constants[kind] = ast.unparse(node.value)
        elif kind in _CONSTANTS:
            try:
                self.constants[kind] = ast.literal_eval(node.value)
            except (ValueError, TypeError):
                raise UnreadableError(f"{kind} is not a plain constant") from None
        else:
            where = "evaluate" if kind == "evaluate" else f"the function {node.name}"
            with within(where):
                if kind == "named":
                    self._named(node, where)
                elif kind == "evaluate":
                    self._evaluate(node)
                elif kind == "routine":
                    self._routine(node)
                else:
                    scope = self._run(_body(node, takes_p=True))
                    self.kernels[node.name] = prove_results(self._truth, scope, where)


def _prove_table(constants: dict[str, Any], truth: Truth) -> None:
    table, signs = constants.get("_TABLE"), constants.get("_RELABELLINGS")
    if not isinstance(table, str) or not isinstance(signs, dict):
        raise UnreadableError("it lacks its table, or its relabellings")
    entries = []
    for line in table.splitlines():
        if not (match := _TABLE_LINE.fullmatch(line)):
            raise UnreadableError(f"{excerpt(line)} is no line of its table")
        entries.append(match.groups())
    truth.require_labels([label for label, _, _ in entries], "the table")
    for k, entry in enumerate(truth.progress(entries, desc="reading the table")):
        label, images, formula = entry
        forms = [(-1 if form[0] == "-" else 1, form[1:]) for form in images.split()]
        truth.require_forms(k, [(1, label), *forms], "the table")
        truth.require_index_form(k, formula, "the table")
    if not all(type(k) is str and type(sign) is int for k, sign in signs.items()):
        raise UnreadableError("its relabellings are not strings with signs")
    require_relabellings(list(signs.items()))


def _prove_routines(module: _Module, truth: Truth) -> None:
    n, constants = truth.basis.n, module.constants
    if constants.get("_ROUTINES") != f"[{', '.join(module.routines)}]":
        raise UnreadableError("it does not list each routine just once")
    orders = _rows(constants.get("_ORDERS"), n, "_ORDERS")
    same = list(range(n))
    if orders[:1] != [tuple(same)] or any(sorted(each) != same for each in orders):
        raise VerificationError(
            "_ORDERS must list permutations of the qubits, with the identity first"
        )
    rows = _rows(constants.get("_PICKS"), 4, "_PICKS")
    picks = [Pick(k, *row) for k, row in enumerate(rows)]
    moves = [Memo(partial(reordered, order)) for order in orders]
    prove_routines(truth, list(module.routines.values()), moves, picks)


def _expected(truth: Truth, banner: Banner, has: set[str]) -> FixedText:
    text = frame("python/module.py.j2", truth.basis, "", banner.bare, has, "LABELS = 0")
    fixed = FixedText()
    for node in statements(text):
        fixed.add_gap() if _kind(node) else fixed.add(node)
    return fixed


def read_python(text: str, truth: Truth, banner: Banner) -> None:
    """Prove that a generated Python module computes the verified invariants."""
    basis, fixed, module = truth.basis, FixedText(), _Module(truth, banner.bare)
    kinds: dict[str, str] = {}
    named = {function_name(basis, label) for label in truth.labels}
    with_sums: tuple[str, ...] = ("p_", "q_", "evaluate", "_routine_", "_kernel_")
    if banner.bare:
        with_sums += ("u_",)
    for node in truth.progress(statements(text, with_sums), desc="reading Python"):
        kind, name = _kind(node) or ("", "")
        # A function of the user's own, further down, may have a name like p_value.
        if not kind or (kind == "named" and "N_QUBITS" in kinds and name not in named):
            fixed.add(node)
            continue
        if name in kinds:
            raise UnreadableError(f"it defines {name} twice")
        kinds[name] = kind
        fixed.add_gap()
        module.read(kind, node)
    if has_table(basis):
        _prove_table(module.constants, truth)
    has = {"table"} if has_table(basis) else set()
    has |= {"evaluate"} & kinds.keys() | ({"routines"} if module.routines else set())
    names = {*kinds, *named}
    fixed.require(banner.version, has, names, partial(_expected, truth, banner, has))

    require_size(repr(module.constants.get("N_QUBITS")), str(basis.n), "N_QUBITS")
    if not has_table(basis) or module.labels:
        labels = module.constants.get("LABELS")
        truth.require_labels(labels if isinstance(labels, tuple) else (), "LABELS")
        truth.require_labels(module.labels, "the list of functions")
    if truth.initial == "q" and not banner.bare:
        degrees = repr(tuple(each.r for each in basis))
        require_size(repr(module.constants.get("DEGREES")), degrees, "DEGREES")
    if module.called != module.kernels.keys():
        raise UnreadableError("the kernels that evaluate calls are not those defined")
    if "evaluate" in kinds or banner.bare:
        more = [k for results in module.kernels.values() for k in results]
        truth.require_all(module.results + more, "evaluate")
    if module.routines:
        _prove_routines(module, truth)
