"""Check the functions that compute an invariant by contracting tensors.

Each statement, in Python or in C, is replayed in a ``Networks``.
"""

import ast
import re
from collections.abc import Callable

from generator.algebra.invariant import diagrams_of
from generator.checking.banner import Request
from generator.checking.c_0_3 import ARRAY, INDEX, NAME, by_loops, has_old_layout
from generator.checking.c_text import CText
from generator.checking.faults import wrong
from generator.checking.networks import BrokenError, Networks
from generator.checking.statements import unknown_line
from generator.checking.truth import Truth

_RESULT = "the result"  # the name under which a function's value is kept
_INTEGER = re.compile(r"(0|[1-9][0-9]{0,8})(?:\.0)?")

# These match a statement as `ast.unparse` spells it.
_PYTHON_LINE = re.compile(rf"(?:({NAME}) =|return) (.*)")
_PYTHON_LOAD = re.compile(r"_tensor\(x, '([IP]+)'\)")
_PYTHON_STEP = re.compile(
    rf"_contract\('({INDEX}+),({INDEX}+)->({INDEX}*)', ({NAME}), ({NAME})"
    rf"(?:, eps='({INDEX}{{3}}(?: {INDEX}{{3}})*)')?\)"
)

_C_NUMBER = re.compile(rf"(?:double ({NAME}) =|return) ([^{{]*)")
_C_ARRAY = re.compile(rf"double ({NAME})(?:\[([1-9][0-9]{{0,17}})\])?")
_C_TENSOR = re.compile(rf'TENSOR \(({NAME}), "([IP]*P[IP]*)"\)')
_C_CONTRACT = re.compile(
    rf'CONTRACT \(((?:& )?{NAME}), "({INDEX}*)", ({NAME}), "({INDEX}+)", '
    rf'({NAME}), "({INDEX}+)", "((?:{INDEX}{{3}})*)"\)'
)


def _scalar(networks: Networks, name: str, text: str, call: str = "") -> None:
    """Record a sum of products of scalars as the value of ``name``.

    A newline in ``text`` stands for the scalar that is named ``call``.
    """
    terms = []
    for term in text.replace(" - ", " + -").split(" + "):
        coefficient, names = -1 if term[:1] == "-" else 1, []
        for factor in term.removeprefix("-").lstrip(" ").split(" * "):
            if number := _INTEGER.fullmatch(factor):
                coefficient *= int(number[1])
            elif re.fullmatch(NAME, factor):
                names.append(factor)
            elif factor == "\n":
                names.append(call)
            else:
                raise unknown_line(text)
        terms.append((coefficient, names))
    networks.add(name, terms)


def follow_python(body: list[ast.stmt], networks: Networks) -> None:
    """Replay the statements of a Python function in ``networks``."""
    for line in map(ast.unparse, body):
        if not (match := _PYTHON_LINE.fullmatch(line)):
            raise unknown_line(line)
        name, text = match[1] or _RESULT, match[2]
        if load := _PYTHON_LOAD.fullmatch(text):
            networks.load(name, load[1])
        elif step := _PYTHON_STEP.search(text):
            left, right, result, u, v, epsilons = step.groups("")
            own = name if step[0] == text else f"the call in {name}"
            networks.contract(own, result, [(u, left), (v, right)], epsilons.split())
            if own != name:
                _scalar(networks, name, text.replace(step[0], "\n"), own)
        else:
            _scalar(networks, name, text)


def _by_call(array: re.Match[str], call: str, networks: Networks) -> None:
    """Check an array's declaration and the call that fills it, and record it."""
    name, size = array.groups()
    if match := _C_TENSOR.fullmatch(call):
        target, rank = match[1], match[2].count("P")
        networks.load(name, match[2])
    elif match := _C_CONTRACT.fullmatch(call):
        target, result, u, left, v, right, epsilons = match.groups()
        rank = len(result)
        factors = [(u, left), (v, right)]
        networks.contract(name, result, factors, re.findall("...", epsilons))
    else:
        raise unknown_line(call)
    if (target, size) != ((name, str(3**rank)) if rank else (f"& {name}", None)):
        raise BrokenError(f"does not declare {name} to fit its indices")


def follow_c(body: str, file: CText, networks: Networks) -> None:
    """Replay the statements of a C function in ``networks``."""
    declaration, request = _C_ARRAY, file.banner.request
    fill: Callable[[re.Match[str], str, Networks], None] = _by_call
    if not has_old_layout(file.banner):
        # Version 0.3.0 made the same calls through two macros.
        if macro := re.search("TENSOR|CONTRACT", body):
            raise unknown_line(macro[0])
        body = re.sub(rf"\b{file.name}_tensor (\(.*), x\);", r"TENSOR \1);", body)
        body = re.sub(rf"\b{file.name}_contract ", "CONTRACT ", body)
    elif isinstance(request, Request) and request.form == "expanded":
        declaration, fill = ARRAY, by_loops
    statements = iter(body.replace("\n", "").split(";")[:-1])
    for text in statements:
        if array := declaration.fullmatch(text):
            fill(array, next(statements, ""), networks)
        elif not (match := _C_NUMBER.fullmatch(text)):
            raise unknown_line(text)
        elif match[1] and match[2] == "x[0]":
            networks.load(match[1], "I" * request.n)
        else:
            _scalar(networks, match[1] or _RESULT, match[2])


def prove_contraction(
    truth: Truth, k: int, follow: Callable[[Networks], None], where: str
) -> None:
    """Prove that the statements of a named function contract its diagrams."""
    basis, invariant = truth.basis, truth.invariant(k)
    summands = len(diagrams_of(invariant, symmetric=basis.symmetric))
    networks = Networks(basis.n, invariant.form.r, summands)
    try:
        follow(networks)
        truth.require_diagrams(k, networks.diagrams(_RESULT), where)
    except BrokenError as error:
        raise wrong(truth.labels[k], f"{where} {error}") from None
