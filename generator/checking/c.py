"""Check generated C: its header, its named functions, and a compact file's tables."""

import re
from functools import partial
from itertools import accumulate

from generator.checking.banner import Banner
from generator.checking.c_0_3 import Kernels, has_old_layout
from generator.checking.c_schedule import Schedule
from generator.checking.c_text import SPACE, CText, tokens
from generator.checking.contractions import follow_c, prove_contraction
from generator.checking.faults import wrong
from generator.checking.functions import (
    prove_closed_form,
    require_heading,
    within,
)
from generator.checking.statements import WHOLE, CScope
from generator.checking.truth import Truth, require_relabellings, require_size
from generator.errors import VerificationError
from generator.promises import has_named_functions, has_table
from generator.templating import frame

_MAX_INNER = 4  # the offsets of a wider tile would not fit their array
_SIZES = ("N_QUBITS", "DEGREE", "COORDINATES", "COUNT")


def _function(text: CText, truth: Truth) -> str:
    letters = r"\w" if truth.initial == "q" else "[0-3a-z_]"
    return rf"{text.name}_{truth.initial}_(?P<name>{letters}+)"


def _signature(text: CText, truth: Truth) -> str:
    return rf"double {_function(text, truth)} \(const double \* x\)"


def _labels(matches: list[re.Match[str]], truth: Truth) -> list[str]:
    return [truth.label_of(match["name"]) for match in matches]


def _expected(template: str, text: CText, truth: Truth, has: set[str]) -> CText:
    """Return the fixed text that a template gives, with a gap for the mathematics."""
    banner, is_empty = text.banner, not (has - set(map(str.lower, _SIZES)))
    sample = "" if is_empty else "mathematics;\n"
    source = frame(template, truth.basis, banner.name, banner.bare, has, sample)
    expected = CText(source, banner)
    expected.part("sample", r"\nmathematics;")
    for macro in _SIZES:
        expected.macro(macro)
    return expected


def read_header(source: str, truth: Truth, banner: Banner) -> None:
    """Prove a header's sizes and declarations."""
    text, basis = CText(source, banner), truth.basis
    declared = text.parts("declarations", rf"\n{_signature(text, truth)};")
    found = [text.macro(macro) for macro in _SIZES]
    expected = partial(_expected, "c/header.h.j2", text, truth, text.has)
    text.require_fixed_text(text.has, expected, may_go_on=False)
    degree = max(invariant.r for invariant in basis)
    sizes = basis.n, degree, 4**basis.n, len(basis)
    for macro, own, size in zip(_SIZES, found, sizes):
        require_size(own, size, f"{text.NAME}_{macro}")
    if declared or has_named_functions(basis):
        truth.require_labels(_labels(declared, truth), "the header")


def _prove_named(text: CText, truth: Truth) -> list[str]:
    """Prove the functions that have a formula of their own, and return their labels."""
    basis = truth.basis
    named = text.parts(
        "functions",
        rf"\n/\*(?P<comment>.*)\*/\n{_signature(text, truth)} \{{\n"
        r"(?P<body>(?:(?!return |/\*).*\n)*+)return (?P<result>.*);\n\}(?=\n)",
    )
    loops = basis.expanded and has_old_layout(text.banner) and not text.banner.bare
    for match in truth.progress(named, desc="reading functions"):
        where = f"the function {truth.initial}_{match['name']}"
        k = truth.number(truth.label_of(match["name"]), where)
        with within(where):
            if basis.ring.group.contracts and (loops or not basis.expanded):
                body = f"{match['body']}return {match['result']};"
                prove_contraction(truth, k, partial(follow_c, body, text), where)
            else:
                scope = CScope(truth.ring, range(4**basis.n))
                scope.run(match["body"], "double")
                value = scope.value_of(match["result"])
                prove_closed_form(truth, k, scope, value, where)
            require_heading(truth, k, match["comment"].replace(SPACE, " "), where)
    return _labels(named, truth)


class _Named:
    """The parts of a file with a formula in each named function."""

    def __init__(self, text: CText, truth: Truth) -> None:
        self._labels = _prove_named(text, truth)
        name, function = text.name, _function(text, truth)
        if text.banner.bare:
            start = tokens(f"void {name}_evaluate(const double *x, double *out) {{")
            self._entry = rf"out\[(?P<k>{WHOLE})\] = {function} \(x\);\n"
            self._list = text.part("calls", rf"\n{start}((?:{self._entry})+)\}}")
        else:
            pointers = f"(*const {name}_functions[{text.NAME}_COUNT])(const double *)"
            start = tokens(f"static double {pointers} = {{")
            self._entry = rf"{function}(?P<k>)(?:, | (?=\}}))"
            self._list = text.part("pointers", rf"\n{start}((?:{self._entry})+\}})\n;")
        self._is_needed = not text.banner.bare

    def prove(self, truth: Truth, has_evaluate: bool) -> None:
        truth.require_labels(self._labels, "the list of functions")
        if self._list or self._is_needed or not has_evaluate:
            calls = list(re.finditer(self._entry, self._list[1] if self._list else ""))
            truth.require_labels(_labels(calls, truth), "the list of calls")
            for k, call in enumerate(calls):
                if call["k"] not in ("", str(k)):
                    cause = f"evaluate puts it into out[{call['k']}]"
                    raise wrong(truth.labels[k], cause)


class _Table:
    """The parts of a file that sums each form at run time."""

    def __init__(self, text: CText, truth: Truth) -> None:
        name, count = text.name, f"{text.NAME}_COUNT"
        self._wrappers = text.parts(
            "wrappers",
            rf"\n{_signature(text, truth)} \{{\n"
            rf"return {name}_invariant \((?P<k>{WHOLE}), x\);\n\}}",
        )
        self._images = text.table(
            "relabellings",
            [int] * 4,
            f"static const unsigned char {name}_relabellings[6][4]",
        )
        self._summands = text.table(
            "summands",
            [str, int, int],
            "static const struct { const char *form; int sign; "
            f"unsigned long invariant; }} {name}_summands[]",
        )
        self._starts = text.table(
            "starts", int, f"static const unsigned long {name}_starts[{count} + 1]"
        )
        self._inner, self._lowest = text.macro("INNER"), text.macro("LOWEST_DEGREE")
        text.has.add("table")

    def _prove_sums(self, truth: Truth) -> None:
        counts = [len(truth.invariant(k).summands) for k in range(len(truth.labels))]
        ends = list(accumulate(counts))
        for k, (count, end) in enumerate(zip(counts, ends)):
            own = self._summands[end - count : end]
            truth.require_forms(k, [(sign, form) for form, sign, _ in own], "the table")
            owners = {j for _, _, j in own}
            if self._starts[k : k + 2] != [end - count, end] or owners != {k}:
                cause = "the tables give its forms to another invariant"
                raise wrong(truth.labels[k], cause)
        require_size(len(self._summands), ends[-1], "the number of summands")
        require_size(len(self._starts), len(ends) + 1, "the number of starts")

    def prove(self, truth: Truth, has_evaluate: bool) -> None:
        basis = truth.basis
        if self._wrappers or has_named_functions(basis):
            truth.require_labels(
                _labels(self._wrappers, truth), "the list of functions"
            )
        for k, wrapper in enumerate(self._wrappers):
            if int(wrapper["k"]) != k:
                cause = f"its function gives invariant {wrapper['k']}"
                raise wrong(truth.labels[k], cause)
        if basis.symmetric or self._summands:
            self._prove_sums(truth)
        # The fixed text gives the first three the sign +1.
        images = ["".join(map(str, row)) for row in self._images]
        require_relabellings(
            [(row, 1 if k < 3 else -1) for k, row in enumerate(images)]
        )
        lowest = min(invariant.r for invariant in basis)
        require_size(self._lowest, lowest, "the lowest degree")
        if not 1 <= (self._inner or 0) <= min(basis.n, _MAX_INNER):
            raise VerificationError(f"a tile cannot have {self._inner} qubits")


def read_c(source: str, truth: Truth, banner: Banner) -> None:
    """Prove a source file, given that its header is right."""
    text, basis = CText(source, banner), truth.basis
    single = (_Table if has_table(basis) else _Named)(text, truth)
    labels = text.table(
        "labels", str, f"const char *const {text.name}_labels[{text.NAME}_COUNT]"
    )
    together = Kernels(text) if has_old_layout(banner) else Schedule(text, basis.n)
    expected = partial(_expected, "c/source.c.j2", text, truth, text.has)
    text.require_fixed_text(text.has, expected, may_go_on=True)
    truth.require_labels(labels, "the table of labels")
    single.prove(truth, has_evaluate=bool(text.has & {"schedule", "routines"}))
    together.prove(truth)
