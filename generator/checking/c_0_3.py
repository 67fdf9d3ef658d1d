"""Check the parts of the C that only version 0.3.0 and earlier versions wrote.

These are *kernels*, which are functions that compute some invariants on vectors of
doubles, and contractions that are written as loops over indices.

The fixed text copies ``x[inputs[k]]`` into slot k, runs the kernels in the order of
their table, and stores their results where ``outputs`` says. For a single state, lane l
of a vector fills slot k from ``x[places[k][l]]``, and each *pick* takes one result of
one lane as the value of an invariant.
"""

import re
from itertools import islice

from generator.checking.banner import Banner
from generator.checking.c_text import CText, tokens
from generator.checking.faults import UnreadableError, wrong
from generator.checking.functions import Pick, prove_images, prove_results, within
from generator.checking.networks import BrokenError, Networks
from generator.checking.statements import WHOLE, CScope, unknown_line
from generator.checking.truth import Truth, require_size
from generator.errors import VerificationError

_WIDTHS = (2, 4, 8)  # the lanes are filled in pairs
_MACROS = "KERNELS INPUTS RESULTS ORDERS LEADING LEADING_RESULTS LEAST_LANES"

NAME = "(?:t[0-9]+|x_[IP]+)"
INDEX = "[a-wyzA-HJ-Z]"  # in C, x is taken, and I may be
ARRAY = re.compile(rf"double ({NAME})((?:\[3\])*)(?: = (\{{*)0 ?(\}}*))?")
_TRIPLE = rf"\({INDEX}, {INDEX}, {INDEX}\)"
_ENTRY = rf"({NAME})((?:\[{INDEX}\])*)"
_LOOPS = rf"((?:DISTINCT {_TRIPLE} )*)((?:EACH \({INDEX}\) )*)"
_LOAD = re.compile(rf"{_LOOPS}{_ENTRY} = x\[(.*)\]")
_STEP = re.compile(
    rf"{_LOOPS}{_ENTRY} \+= ((?:EPS {_TRIPLE} \* )*){_ENTRY} \* {_ENTRY}"
)


def has_old_layout(banner: Banner) -> bool:
    """Return True if a version from 0.1 to 0.3 wrote the file."""
    return banner.version.startswith(("0.1.", "0.2.", "0.3."))


class Kernels:
    """Cuts the kernels and their tables out of a file, if it has any."""

    def __init__(self, text: CText) -> None:
        name, macro = text.name, text.NAME
        self._vector = f"{name}_vector"
        pointer = f"{self._vector} *{macro}_RESTRICT"
        self._kernels = text.parts(
            "kernels",
            rf"\n{macro}_WIDE static void {name}_kernel_({WHOLE}) "
            rf"{tokens(f'(const {pointer} x, {pointer} p) {{')}([^{{}}]*)\}}",
        )
        self._runs = text.parts(
            "runs", rf"\{{\n{name}_kernel_({WHOLE}), ({WHOLE}) \}}\n,? ?"
        )
        text.text = re.sub("(\0mathematics\0)+", r"\1", text.text)
        self._sizes = {each: text.macro(each) for each in _MACROS.split()}
        self._inputs, self._outputs = text.table("inputs", int), text.table(
            "outputs", int
        )
        self._pick_counts = text.table("pick_counts", int)
        self._picks = text.table("picks", [int] * 4)
        self._orders = min(self._sizes["ORDERS"] or 0, _WIDTHS[-1] + 1)
        self._places = text.table("places", [int] * self._orders)

    def _require_size(self, macro: str, size: int) -> None:
        require_size(self._sizes[macro], size, f"the macro {macro}")

    def prove(self, truth: Truth) -> None:
        """Prove the code for batches and for single states, after the fixed text."""
        if self._kernels:
            results = self._prove_batch(truth)
            if self._picks:
                self._prove_lanes(truth, results)

    def _prove_batch(self, truth: Truth) -> list[dict[int, int]]:
        """Prove the kernels, and return which invariant each result of each one is."""
        inputs, size = self._inputs, 4**truth.basis.n
        bodies = {kernel[1]: kernel[2] for kernel in self._kernels}
        if len(bodies) < len(self._kernels) or {r[1] for r in self._runs} - set(bodies):
            raise UnreadableError("it runs a kernel that is not defined exactly once")
        if not all(0 <= k < len(truth.labels) for k in self._outputs):
            raise VerificationError("evaluate_batch stores a result outside of out")
        outputs, results = iter(self._outputs), []
        for run in truth.progress(self._runs, desc="reading kernels"):
            results.append(dict(enumerate(islice(outputs, int(run[2])))))
            require_size(int(run[2]), len(results[-1]), "a kernel's count of results")
            where = f"evaluate_batch, in kernel {run[1]},"
            scope = CScope(truth.ring, inputs)
            with within(where):
                scope.run(bodies[run[1]], self._vector)
            found = prove_results(truth, scope, where, results[-1])
            if unset := set(results[-1].values()) - set(found):
                raise wrong(truth.labels[min(unset)], f"{where} leaves it out")
        truth.require_all([k for j in results for k in j.values()], "evaluate_batch")
        if len(bodies) > len(results):
            raise UnreadableError("it has a kernel that is never run")
        require_size(sum(map(len, results)), len(truth.labels), "the count of results")
        require_size(len(self._outputs), len(truth.labels), "the count of outputs")
        if len(set(inputs)) < len(inputs) or not all(0 <= k < size for k in inputs):
            raise VerificationError("the kernels' inputs repeat, or lie outside x")
        self._require_size("KERNELS", len(results))
        self._require_size("INPUTS", len(inputs))
        self._require_size("RESULTS", max(map(len, results)))
        return results

    def _prove_lanes(self, truth: Truth, results: list[dict[int, int]]) -> None:
        counts, places = self._pick_counts, self._places
        self._require_size("LEADING", len(counts))
        self._require_size("LEADING_RESULTS", max(map(len, results[: len(counts)])))
        self._require_size("INPUTS", len(places))
        require_size(sum(counts), len(self._picks), "the sum of the counts of picks")
        if (
            self._orders % 2
            or self._sizes["LEAST_LANES"] not in _WIDTHS
            or len(counts) > len(results)
            or min(counts) < 0
            or not all(0 <= k < 4**truth.basis.n for row in places for k in row)
        ):
            raise VerificationError("the lanes of evaluate do not fit their tables")
        kernels = [kernel for kernel, count in enumerate(counts) for _ in range(count)]
        picks = [
            Pick(k, kernel, lane, result, sign)
            for kernel, (k, result, lane, sign) in zip(kernels, self._picks)
        ]
        moves = [dict(zip(self._inputs, lane)) for lane in zip(*places)]
        prove_images(truth, results, moves, picks)


def _indices(text: str) -> str:
    return "".join(re.findall(rf"\b{INDEX}\b", text))


def _triples(text: str) -> list[str]:
    return list(map(_indices, re.findall(_TRIPLE, text)))


def _load(name: str, indices: str, place: str, networks: Networks) -> None:
    """Check that a loop reads a tensor from the right places in x, and record it.

    Each index must step through the digit of one qubit, starting at X.
    """
    support = name.removeprefix("x_")
    strides = [4**k for k, letter in enumerate(support[::-1]) if letter == "P"][::-1]
    steps = [f"{k} * {a}".removeprefix("1 * ") for k, a in zip(strides, indices)]
    if not re.fullmatch(rf"{WHOLE}(?: \+ (?:{WHOLE} \* )?{INDEX})*", place):
        raise unknown_line(place)
    found, wanted = sorted(place.split(" + ")), sorted([str(sum(strides)), *steps])
    if len(strides) != len(indices) or found != wanted:
        raise BrokenError(f"does not read {name} from its places in x")
    networks.load(name, support)


def by_loops(array: re.Match[str], loop: str, networks: Networks) -> None:
    """Check an array's declaration and the loops that fill it, and record it."""
    name, rank = array[1], array[2].count("[")
    if not (match := _LOAD.fullmatch(loop) or _STEP.fullmatch(loop)):
        raise unknown_line(loop)
    distinct, each, target, result, *rest = match.groups()
    running, own = _indices(distinct + each), _indices(result)
    if match.re is _LOAD:
        fits = not distinct and array[3] is None and running == own
    else:
        epsilons, u, left, v, right = rest
        fits = (
            (array[3], array[4]) == ("{" * rank, "}" * rank)  # it starts at zero
            and _triples(distinct) == _triples(epsilons)
            and set(running) == set(own + _indices(epsilons + left + right))
        )
    if (
        not fits
        or (target, len(own)) != (name, rank)
        or len(set(running)) < len(running)
    ):
        raise BrokenError(f"has loops that do not fit the indices of {name}")
    if match.re is _LOAD:
        _load(name, own, rest[0], networks)
    else:
        factors = [(u, _indices(left)), (v, _indices(right))]
        networks.contract(name, own, factors, _triples(epsilons))
