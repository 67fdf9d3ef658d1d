"""The vector routes of expanded C: the kernels of a batch, and the lanes of one state.

The fixed text copies ``x[inputs[k]]`` into slot k, runs the kernels in the order of
their table, and stores their results where ``outputs`` says. For one state, lane l
fills slot k from ``x[places[k][l]]``, and each pick takes one result of one lane.
"""

from itertools import islice

from generator.checking.c_text import CText
from generator.checking.faults import UnreadableError, wrong
from generator.checking.functions import COST, prove_kernel
from generator.checking.statements import WHOLE, Dialect, Scope
from generator.checking.truth import Truth, require_size
from generator.errors import VerificationError

NUMBER = rf"{WHOLE}(?:\.[0-9]{{1,6}})?"
_WIDTHS = (2, 4, 8)  # the lanes are filled in pairs


class Kernels:
    """Cuts the kernels and their tables out of a file, if it has any."""

    def __init__(self, text: CText) -> None:
        name, macro = text.name, text.NAME
        vector = rf"{name}_vector \*{macro}_RESTRICT"
        self._dialect = Dialect(NUMBER, f"{name}_vector ", ";")
        self._kernels = text.cut_list(
            "kernels",
            rf"\n/\* [0-9]+ invariants?: {COST} \*/\n{macro}_WIDE\n"
            rf"static void {name}_kernel_({WHOLE})\(const {vector} x,\n"
            rf"    {vector} p\)\n\{{\n((?:    .*\n)*+)\}}\n",
        )
        self._runs = text.cut_list(
            "runs", rf"^    \{{{name}_kernel_({WHOLE}), ({WHOLE})\}},\n"
        )
        self._sizes = text.macros("KERNELS", "INPUTS", "RESULTS")
        self._sizes |= text.macros(
            "ORDERS", "LEADING", "LEADING_RESULTS", "LEAST_LANES"
        )
        self._inputs, self._outputs = text.numbers("inputs"), text.numbers("outputs")
        self._pick_counts = text.numbers("pick_counts")
        self._picks = text.rows("picks", 4)
        orders = self._sizes.get("ORDERS", 0)
        self._places = text.rows("places", orders) if 0 < orders <= _WIDTHS[-1] else []

    def _require_size(self, macro: str, size: int) -> None:
        require_size(self._sizes[macro], size, f"the macro {macro}")

    def prove(self, truth: Truth) -> None:
        """Prove both routes, once the fixed text is known."""
        if self._kernels:
            results = self._prove_batch(truth)
            if self._picks:
                self._prove_lanes(truth, results)

    def _prove_batch(self, truth: Truth) -> list[list[int]]:
        """Returns the invariant behind each result of each kernel."""
        inputs, size = self._inputs, 4**truth.basis.n
        bodies = {kernel[1]: kernel[2] for kernel in self._kernels}
        if len(bodies) < len(self._kernels) or {r[1] for r in self._runs} - set(bodies):
            raise UnreadableError("it runs a kernel that is not defined exactly once")
        if not all(0 <= k < len(truth.labels) for k in self._outputs):
            raise VerificationError("evaluate_batch stores a result outside of out")
        outputs, results = iter(self._outputs), []
        for run in truth.progress(self._runs, desc="reading kernels"):
            results.append(list(islice(outputs, int(run[2]))))
            require_size(int(run[2]), len(results[-1]), "a kernel's count of results")
            where = f"evaluate_batch, in kernel {run[1]},"
            scope = Scope(truth.ring, self._dialect, inputs)
            owners = dict(enumerate(results[-1]))
            found = prove_kernel(truth, scope, bodies[run[1]], where, owners)
            if unset := set(results[-1]) - set(found):
                raise wrong(truth.labels[min(unset)], f"{where} leaves it out")
        truth.require_all([k for each in results for k in each], "evaluate_batch")
        if len(bodies) > len(results):
            raise UnreadableError("it has a kernel that is never run")
        require_size(sum(map(len, results)), len(truth.labels), "the count of results")
        require_size(len(self._outputs), len(truth.labels), "the count of outputs")
        if len(set(inputs)) < len(inputs) or not all(0 <= k < size for k in inputs):
            raise VerificationError("the kernels' inputs are not different places in x")
        self._require_size("KERNELS", len(results))
        self._require_size("INPUTS", len(inputs))
        self._require_size("RESULTS", max(map(len, results)))
        return results

    def _prove_lanes(self, truth: Truth, results: list[list[int]]) -> None:
        ring, counts, places = truth.ring, self._pick_counts, self._places
        orders, size = self._sizes["ORDERS"], 4**truth.basis.n
        self._require_size("LEADING", len(counts))
        self._require_size("LEADING_RESULTS", max(map(len, results[: len(counts)])))
        self._require_size("INPUTS", len(places))
        require_size(sum(counts), len(self._picks), "the sum of the counts of picks")
        if (
            orders % 2
            or self._sizes["LEAST_LANES"] not in _WIDTHS
            or len(counts) > len(results)
            or min(counts) < 0
            or not all(0 <= k < size for row in places for k in row)
        ):
            raise VerificationError("the lanes of evaluate do not fit their tables")
        # Each result is known to be its invariant of the inputs, so a lane's is that
        # invariant of its places.
        moves = [dict(zip(self._inputs, lane)) for lane in zip(*places)]
        picks = iter(self._picks)
        for leaders, count in zip(
            results, truth.progress(counts, desc="reading lanes")
        ):
            for k, result, lane, sign in islice(picks, count):
                value = ring.number(0)  # which no invariant is
                if 0 <= result < len(leaders) and 0 <= lane < orders:
                    value = ring.number(sign) * truth.value(
                        leaders[result], moves[lane]
                    )
                truth.require_value(k, value, "evaluate, in the lanes of a vector,")
        truth.require_all([k for k, *_ in self._picks], "evaluate")
        require_size(len(self._picks), len(truth.labels), "the count of picks")
