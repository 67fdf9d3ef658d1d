"""Check the C macros that compute all the invariants, and the tables that run them.

The fixed text puts ``x[places[order][k]]`` into slot k of a macro's x. A file without
``places`` passes x as it is. A *pick* says which invariant a result of a routine is.
Two neighbouring entries of ``first_picks`` give the range of the picks for one routine
in one order of the qubits.
"""

from itertools import pairwise

from generator.checking.c_text import END, CText
from generator.checking.faults import UnreadableError
from generator.checking.functions import Pick, prove_results, prove_routines, within
from generator.checking.statements import WHOLE, CScope
from generator.checking.truth import Truth, require_size
from generator.errors import VerificationError


class Schedule:
    """Cuts the schedule, the routines and their tables out of a file, if it has any."""

    def __init__(self, text: CText, n: int) -> None:
        name, macro, self._size = text.name, text.NAME, 4**n
        define = rf"\n# define \(\) {macro}"
        body = rf" \(number, x, p\) (?P<body>[^{END}]*){END}"
        self._whole = text.part("schedule", f"{define}_SCHEDULE{body}")
        self._routines = text.parts("routines", f"{define}_ROUTINE_({WHOLE}){body}")
        self._each = text.part("list", rf"{define}_EACH_ROUTINE \(apply\) (.*) {END}")
        self._inputs, self._orders = text.macro("INPUTS"), text.macro("ORDERS")
        self._results, self._least = text.macro("RESULTS"), text.macro("LEAST_LANES")
        self._picks = text.table(
            "picks",
            [int] * 3,
            "static const struct { unsigned invariant, result; double sign; } "
            f"{name}_picks[{macro}_COUNT]",
        )
        self._firsts = text.table(
            "first_picks", int, f"static const unsigned {name}_first_picks[]"
        )
        self._places = text.table(
            "places",
            [int] * min(self._inputs or 0, len(text.text)),
            f"static const unsigned {name}_places[][{macro}_INPUTS]",
        )
        if self._inputs == self._size:
            text.has.add("all inputs")

    def _slots(self) -> range | list[int]:
        """Return the position in x of each slot, in the first order."""
        places, size = self._places, self._size
        if self._inputs in (None, size):
            # A batch then copies whole states, and moves their slots for each order.
            fits = not places or places[0] == list(range(size))
        else:
            fits = len(places) == 1
        if not fits or not all(0 <= k < size for row in places for k in row):
            raise VerificationError("the places of the inputs do not fit x")
        return places[0] if places else range(size)

    def _follow(self, body: str, truth: Truth) -> CScope:
        scope = CScope(truth.ring, self._slots())
        with within("evaluate"):
            scope.run(body, "number")
        return scope

    def _prove_routines(self, truth: Truth) -> None:
        count, orders = len(self._routines), len(self._places)
        calls = " ".join(f"apply ({k})" for k in range(count))
        if [int(each[1]) for each in self._routines] != list(range(count)) or (
            not self._each or self._each[1] != calls
        ):
            raise UnreadableError("it does not define and list each routine just once")
        require_size(self._orders, orders, "the number of orders")
        firsts = self._firsts
        ends = [0, len(self._picks)], count * orders + 1
        if (firsts[:1] + firsts[-1:], len(firsts)) != ends or firsts != sorted(firsts):
            raise VerificationError("the table first_picks does not fit the picks")
        picks = [
            Pick(invariant, run // orders, run % orders, result, sign)
            for run, (first, end) in enumerate(pairwise(firsts))
            for invariant, result, sign in self._picks[first:end]
        ]
        routines = truth.progress(self._routines, desc="reading routines")
        scopes = [self._follow(each["body"], truth) for each in routines]
        moves = [dict(zip(self._places[0], row)) for row in self._places]
        prove_routines(truth, scopes, moves, picks)
        most = max(j for scope in scopes for j, _ in scope.results) + 1
        require_size(self._results, most, "the most results of a routine")

    def prove(self, truth: Truth) -> None:
        """Prove the schedule and the routines, once the fixed text is checked."""
        if self._whole:
            scope = self._follow(self._whole["body"], truth)
            truth.require_all(prove_results(truth, scope, "evaluate"), "evaluate")
        if self._routines:
            self._prove_routines(truth)
        elif self._inputs is not None and not self._whole:
            raise UnreadableError("it has inputs, but nothing that reads them")
        if (self._least is None) == bool(self._whole and self._routines):
            raise UnreadableError("it does not say which lanes the routines need")
