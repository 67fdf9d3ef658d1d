"""Parse a formula, without ever running it.

Each error says where in the text it is. The grammar is:

    sum      term, or terms with + or - between them
    term     signed, or several with * or / between them
    signed   + signed, - signed, atom, atom ** signed, or atom ^ signed
    atom     a number, a name, a name with arguments in ( ), or a sum in ( )

Python's ``ast`` does not serve here. It binds ^ more loosely than +, and it overflows
on the sums of thousands of terms that ``decompose`` gives.
"""

import re
from collections.abc import Callable
from dataclasses import replace
from difflib import get_close_matches
from fractions import Fraction
from math import prod
from typing import Any, NamedTuple

from generator.algebra.basis import MAX_DEGREE
from generator.algebra.diagrams import Diagram, Labelled
from generator.algebra.forms import Form
from generator.algebra.sizes import named_qubits, plural, spell
from generator.algebra.unitary.sums import refuse_known_zeros
from generator.algebra.words import check_word, word_index
from generator.errors import InputError, LimitError, excerpt
from generator.formulas.tree import Node, Qubits

MAX_LETTERS = 1_000_000
MAX_QUBITS = 10_000
MAX_DEPTH = 50  # of brackets, signs and powers within each other
MAX_DIGITS = 200  # of a number, which then fits a float with room to spare
_MAX_BITS = (10**MAX_DIGITS).bit_length()

FUNCTIONS = ("tr", "det", "pt", "flip", "re", "im", "sym")
VARIABLE = re.compile(r"[xpu]_[A-Za-z0-9_]*")
_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE](?P<exponent>[-+]?[0-9]+))?"
_TOKEN = re.compile(rf"{_NUMBER}|[A-Za-z_][A-Za-z0-9_]*|\*\*|\S")
_LANGUAGE = (
    f"a formula is a polynomial with rational numbers, in rho, {', '.join(FUNCTIONS)}, "
    "and names such as x_XZ, p_011_101 and u_aa_aa"
)
_IDENTITY = "rho**0 is the identity matrix"
_OTHER_NAMES = {"trace": "tr", "real": "re", "imag": "im", "determinant": "det"}


class _Token(NamedTuple):
    text: str
    start: int
    end: int


def located(text: str, start: int, end: int, cause: str) -> str:
    """Return an error message: the place in the text, and then the cause."""
    if start >= len(text):
        return f"at the end of {excerpt(text)}: {cause}"
    return f"at column {start + 1}, {excerpt(text[start:end], 40)}: {cause}"


def tidy(text: str) -> str:
    """Return a valid formula on one line, with standard spacing.

    A line can then break at any space, and can stand in a comment of any language.

    >>> tidy("-tr( rho(0,1) ** 2 )/ 2+1")
    '-tr(rho(0, 1)**2)/2 + 1'
    """
    text = "".join(text.split())
    pieces, last = [], "("
    for match in _TOKEN.finditer(text):
        between_terms = match[0] in "+-" and last[-1] not in "(+-*/^,"
        pieces.append(f" {match[0]} " if between_terms else match[0])
        pieces.append(" " * (match[0] == ","))
        last = match[0]
    return "".join(pieces)


def qubits_in(text: str) -> int | None:
    """Return the number of qubits that a name such as x_XZ shows, if there is one."""
    for match in _TOKEN.finditer(text[:MAX_LETTERS]):
        if VARIABLE.fullmatch(name := match[0]) and name[2:]:
            return len(name) - 2 if name[0] == "x" else name.count("_")
    return None


def _bits(number: Fraction) -> int:
    return max(number.numerator.bit_length(), number.denominator.bit_length())


def _advice(name: str) -> str:
    """Return what to write in place of an unknown name."""
    if name in ("I", "id", "eye"):
        return _IDENTITY
    if re.fullmatch(r"(?i)(x_?)?[IXYZ]+", name):
        return f"did you mean x_{re.sub(r'^(x_?|X_)(?=.)', '', name).upper()}?"
    if qubits := re.fullmatch(r"rho_?([0-9]{1,9})", name):
        return f"did you mean rho({', '.join(qubits[1])})?"
    if re.fullmatch("[PU]_.+|[pu][0-3a-z]+(_.+)+", name):
        return f"did you mean {name[0].lower()}_{name[1:].lstrip('_')}?"
    known = {each: each for each in ("rho", *FUNCTIONS)} | _OTHER_NAMES
    near = get_close_matches(name.lower()[:40], known, 1)
    return f"did you mean {known[near[0]]}?" if near else _LANGUAGE


class _Parser:
    def __init__(self, text: str, n: int) -> None:
        self._text, self._n, self._depth = text, n, 0
        self._tokens = (_Token(k[0], *k.span()) for k in _TOKEN.finditer(text))
        self._last = self._next = _Token("", 0, 0)
        self._take()

    def _error(
        self, where: Node | _Token, cause: str, kind: type[InputError] = InputError
    ) -> InputError:
        return kind(located(self._text, where.start, where.end, cause))

    def _take(self) -> _Token:
        end = _Token("", len(self._text), len(self._text))
        self._last, self._next = self._next, next(self._tokens, end)
        return self._last

    def _accept(self, *choices: str) -> _Token | None:
        return self._take() if self._next.text in choices else None

    def _expect(self, text: str, cause: str) -> None:
        if not self._accept(text):
            raise self._error(self._next, cause)

    def _node(self, kind: str, start: int, *operands: Node, **fields: Any) -> Node:
        """Return a node that ends at the last token, if it is within the limits."""
        joined = sum if kind == "product" else max
        own: dict[str, Any] = {
            "qubits": tuple(sorted(set().union(*(each.qubits for each in operands)))),
            "degree": joined([0, *(each.degree for each in operands)]),
            "bits": joined([0, *(each.bits for each in operands)]),
        }
        node = Node(kind, operands, start=start, end=self._last.end, **own | fields)
        if node.degree > MAX_DEGREE:
            cause = f"this has degree {spell(node.degree)}, and the limit is"
            raise self._error(node, f"{cause} {MAX_DEGREE}", LimitError)
        if node.bits > _MAX_BITS:
            raise self._too_large(node)
        return node

    def _too_large(self, where: Node | _Token) -> InputError:
        cause = f"this needs numbers of over {MAX_DIGITS} digits, which is the limit"
        return self._error(where, cause, LimitError)

    def _folded(self, node: Node, compute: Callable[..., Any]) -> Node:
        """Return the node, with ``constant`` set if all its operands are constants."""
        constants = [each.constant for each in node.operands]
        if None in constants:
            return node
        value = Fraction(compute(*constants))
        if _bits(value) > _MAX_BITS:
            raise self._too_large(node)
        return replace(node, constant=value, bits=_bits(value))

    def _negative(self, start: int, operand: Node) -> Node:
        return self._folded(self._node("negative", start, operand), lambda v: -v)

    def formula(self) -> Node:
        tree = self._sum()
        self._expect("", "this does not belong in a formula here")
        if tree.is_matrix:
            cause = "this is a matrix, and a formula must be a number; use tr or det"
            raise self._error(tree, cause)
        return tree

    def _sum(self) -> Node:
        start, terms = self._next.start, [self._term()]
        while sign := self._accept("+", "-"):
            term = self._term()
            if term.is_matrix != terms[0].is_matrix:
                cause = f"a number and a matrix cannot be added; {_IDENTITY}"
                raise self._error(term, cause)
            terms.append(self._negative(sign.start, term) if sign.text == "-" else term)
        if len(terms) == 1:
            return terms[0]
        return self._folded(self._node("sum", start, *terms), lambda *v: sum(v))

    def _term(self) -> Node:
        start, factors = self._next.start, [self._signed()]
        while sign := self._accept("*", "/"):
            factor = self._signed()
            if sign.text == "/":
                if factor.constant is None:
                    cause = "a formula is a polynomial, so it divides only by a number"
                    raise self._error(factor, cause)
                if factor.constant == 0:
                    raise self._error(factor, "this divides by zero")
                inverse = self._node("inverse", sign.start, factor)
                factor = self._folded(inverse, lambda v: 1 / v)
            factors.append(factor)
        if self._next.text[:1].isalnum() and self._next.text.isascii():
            cause = "a * or another operator is missing before this"
            raise self._error(self._next, cause)
        if len(factors) == 1:
            return factors[0]
        return self._folded(self._node("product", start, *factors), lambda *v: prod(v))

    def _signed(self) -> Node:
        start = self._next.start
        self._depth += 1
        if self._depth > MAX_DEPTH:
            cause = f"the formula is nested over {MAX_DEPTH} deep, which is the limit"
            raise self._error(self._next, cause, LimitError)
        if sign := self._accept("+", "-"):
            node = self._signed()
            node = self._negative(start, node) if sign.text == "-" else node
        else:
            node = self._atom()
            if self._accept("**", "^"):
                node = self._power(start, node, self._signed())
        self._depth -= 1
        return node

    def _power(self, start: int, base: Node, exponent: Node) -> Node:
        value = exponent.constant
        if value is None or value.denominator != 1:
            raise self._error(exponent, "an exponent must be a whole number")
        if value < 0 and not base.constant:
            cause = "only a number other than 0 can have a negative exponent"
            raise self._error(exponent, cause)
        times = abs(int(value))
        # The limits come first, so that no huge power is ever computed. A power 0
        # counts as degree 1, or powers of it could grow without any bound.
        degree = 0 if base.constant is not None else max(base.degree, 1) * max(times, 1)
        bits = max(base.bits - 1, 0 if base.constant is None else 1) * times
        node = self._node(
            "power", start, base, value=int(value), degree=degree, bits=bits
        )
        return self._folded(node, lambda v: v**value)

    def _atom(self) -> Node:
        token = self._take()
        if token.text == "(":
            inner = self._sum()
            self._expect(")", f"the bracket at column {token.start + 1} is not closed")
            return inner
        if number := re.fullmatch(_NUMBER, token.text):
            if len(token.text) > MAX_DIGITS or len(number["exponent"] or "") > 4:
                raise self._too_large(token)
            node = self._node("number", token.start, value=Fraction(token.text))
            return self._folded(node, lambda: node.value)
        if token.text == "rho":
            kept = self._qubits() if self._accept("(") else tuple(range(self._n))
            return self._node("rho", token.start, value=kept, qubits=kept, degree=1)
        if token.text in FUNCTIONS:
            self._expect("(", f"{token.text} needs its argument in round brackets")
            return self._call(token)
        if VARIABLE.fullmatch(token.text):
            return self._variable(token, symmetric=False)
        if token.text.isascii() and token.text.isidentifier():
            raise self._error(token, f"unknown name; {_advice(token.text)}")
        cause = "a number, a name or a bracket is missing"
        if token.text not in ("", "**", *"*/^),"):
            cause = f"unknown sign; {_LANGUAGE}"
        raise self._error(token, cause)

    def _qubits(self, matrix: Node | None = None) -> Qubits:
        """Read a list of qubits and its closing bracket.

        If ``matrix`` is given, it must act on all of them.
        """
        found: set[int] = set()
        while not found or self._accept(","):
            token = self._take()
            if not re.fullmatch("[0-9]{1,9}", token.text):
                cause = "the number of a qubit belongs here, counted from 0"
                raise self._error(token, cause)
            qubit = int(token.text)
            if qubit >= self._n:
                size = f"the state has {plural(self._n, 'qubit')}, counted from 0"
                raise self._error(token, f"qubit {qubit} is out of range; {size}")
            if qubit in found:
                raise self._error(token, f"qubit {qubit} is named twice")
            if matrix and qubit not in matrix.qubits:
                own = f"it acts on {named_qubits(matrix.qubits[:20])}"
                raise self._error(token, f"the matrix has no qubit {qubit}; {own}")
            found.add(qubit)
        self._expect(")", "a comma or a closing bracket belongs here")
        return tuple(sorted(found))

    def _call(self, token: _Token) -> Node:
        name, start = token.text, token.start
        if name == "sym":
            if not re.match("[pu]_", self._next.text):
                cause = "sym takes one name, such as p_00_11 or u_00_aa"
                raise self._error(self._next, cause)
            node = self._variable(self._take(), symmetric=True)
            self._expect(")", "sym takes one name, so a closing bracket belongs here")
            return replace(node, start=start, end=self._last.end)
        inner = self._sum()
        if inner.is_matrix == (name in ("re", "im")):
            kinds = ("number", "matrix")[:: 1 if inner.is_matrix else -1]
            raise self._error(inner, "{} takes a {}, not a {}".format(name, *kinds))
        if name == "pt":
            self._expect(",", "pt needs the qubits to transpose, as in pt(rho, 1)")
            return self._node(name, start, inner, value=self._qubits(inner))
        self._expect(")", f"{name} takes one argument, and then a closing bracket")
        if name == "flip":
            return self._node(name, start, inner)
        rows = 2 ** len(inner.qubits) if name == "det" else 1
        sizes = {"degree": inner.degree * rows, "bits": inner.bits * rows}
        return self._node(name, start, inner, qubits=(), **sizes)

    def _variable(self, token: _Token, *, symmetric: bool) -> Node:
        letter, rest = token.text[0], token.text[2:]
        try:
            if letter == "x":
                size = len(check_word(rest))
            else:
                read = Diagram.parse if letter == "u" else Form.parse
                label: Labelled = read(rest.replace("_", "/"))
                refuse_known_zeros([label], symmetric)
                size = label.n
        except InputError as error:
            spelt = letter == "x" and not rest.upper().strip("IXYZ") and rest
            advice = f"; did you mean x_{rest.upper()}?" if spelt else ""
            raise self._error(token, f"{error}{advice}") from None
        if size != self._n:
            cause = f"this is on {plural(size, 'qubit')}, but the state has {self._n}"
            raise self._error(token, cause)
        if letter == "x" and rest.strip("I"):
            return self._node(
                "coordinate", token.start, value=word_index(rest), degree=1
            )
        if letter == "x":  # the trace is an invariant by itself
            label = Form(("0",) * size)
        kind = "sym" if symmetric else "label"
        return self._node(kind, token.start, value=label, degree=label.r)


def parse(text: str, n: int) -> Node:
    """Return the tree of a formula on n qubits.

    >>> parse("tr(rho(0)**2)", 2).degree
    2
    >>> parse("tr(rho(2))", 2)
    Traceback (most recent call last):
    generator.errors.InputError: at column 8, '2': qubit 2 is out of range; ...
    """
    if len(text) > MAX_LETTERS:
        raise LimitError(
            f"the formula has {len(text):,} characters, over the limit of "
            f"{MAX_LETTERS:,}"
        )
    if n > MAX_QUBITS:
        raise LimitError(f"the limit for a formula is {MAX_QUBITS:,} qubits")
    if not text.strip():
        raise InputError("the formula is empty")
    return _Parser(text, n).formula()
