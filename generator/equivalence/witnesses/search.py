"""Find an invariant that differs on two states, of as low a degree as limits allow.

The invariants are those of M. Van den Nest, J. Dehaene and B. De Moor, *The invariants
of the local Clifford group* (arXiv:quant-ph/0410035). Inequivalent states differ on
some of them, but their number grows so fast that only the first few degrees can be
searched in full. So the search goes up the degrees, and in each tries these in turn:

1. The whole degree, if it is quick and all those below it were. Only this can show that
   a witness of a higher degree is the lowest.
2. For two codes under permutation, counts of low-weight stabilizers (``low_weight``).
3. Forms that the states themselves suggest (``guesses``).

Last come the codes' own forms, and under permutation their whole weight enumerators.

Whole degrees and weight enumerators are limited by their size. The other methods share
one budget of work. Two codes that may not be permuted always differ on an own form, so
that is evaluated whatever has been spent. A witness is checked before it is given out.

``dense_pair`` and ``code_pair`` say whether an invariant differs, and at what cost.
"""

from collections.abc import Iterable
from math import inf
from typing import NamedTuple

from generator.algebra.canonical import canonicalise
from generator.algebra.diagrams import SAME_AS_FORMS
from generator.algebra.fields import unchecked
from generator.algebra.forms import Form
from generator.algebra.sizes import plural
from generator.algebra.symmetric import image_count
from generator.attempts import attempt
from generator.costs import witnesses as costs
from generator.costs.budget import Budget
from generator.costs.units import spell_cost
from generator.equivalence.witnesses.checking import check_witness
from generator.equivalence.witnesses.code_pair import CodePair, code_degree_is_quick
from generator.equivalence.witnesses.dense_pair import DensePair, dense_degree_is_quick
from generator.equivalence.witnesses.difference import Difference, evaluated
from generator.equivalence.witnesses.guesses import (
    code_guesses,
    dense_guesses,
    marginal_guesses,
    misfit_forms,
    own_forms,
)
from generator.equivalence.witnesses.low_weight import (
    LowWeightForms,
    enumerator_difference,
    enumerator_in_reach,
)
from generator.equivalence.witnesses.witness import Witness
from generator.log import as_detail, explain
from generator.progress import Progress, silent
from generator.states.dense import DenseState, State, to_dense
from generator.states.group import Group
from generator.states.stabilizer import StabilizerState
from generator.values.degree_tables import degree_table
from generator.values.evaluation import Value, evaluate

TUPLE_DEGREE = 5  # the highest degree in which tuples of stabilizers are counted
SYMMETRIC_QUBITS = 16  # past this, a guess on two codes has too many images to try
MAX_DEGREE = 12  # the last degree that is searched; a code's own form may exceed it
_OWN = "from all the generators of a code"


class Findings(NamedTuple):
    """An invariant that differs, if one was found, and what the low degrees showed."""

    found: Difference | None
    unsearched: int  # the first degree that was not searched in full
    unequal: int  # all lower degrees agree, up to floating-point error


def whole_degree(state: State, r: int, symmetric: bool) -> dict[str, Value] | None:
    """Return the values of degree r, or None if too slow. Zeros may be left out."""
    if isinstance(state, DenseState):
        if not dense_degree_is_quick(state.n, r):
            return None
        with as_detail():
            table = degree_table(state.n, r, symmetric)
        return dict(zip(table.labels, table.values(state.x).tolist()))
    if code_degree_is_quick(state.group, r, symmetric):
        with as_detail(), attempt(f"the whole of degree {r}"):
            return evaluate(state, r, symmetric=symmetric, nonzero=True)
    return None


def outcome(found: object) -> str:
    """Say for the log whether a method found a witness."""
    return "found one" if found else "found none"


class _Search:
    """The search on one pair of states, with its budget and what it has found out."""

    def __init__(
        self,
        a: State,
        b: State,
        pair: DensePair | CodePair,
        symmetric: bool,
        top: float,
    ) -> None:
        self._states, self._pair, self._symmetric = (a, b), pair, symmetric
        self.budget = Budget(costs.SEARCH)
        self._tried: set[Form] = set()
        self._top = top  # the highest degree that a witness may have
        self.unsearched = self.unequal = 2  # as in `Findings`

    def degrees(self, progress: Progress) -> Iterable[int]:
        """Return the degrees to try, from 2 upwards."""
        last = int(min(MAX_DEGREE, self._top))
        return progress(range(2, last + 1), desc="seeking a witness")

    def whole_degree(self, r: int) -> Difference | None:
        """Search all of degree r, if that is quick and all lower degrees are done."""
        if self.unsearched != r:
            return None
        result = None
        if self._pair.is_quick(r):
            with as_detail(), attempt(f"the whole of degree {r}"):
                result = self._pair.in_degree(r)
        if result is None:
            explain(f"witness: from degree {r} on, a whole degree is too large")
            return None
        explain(f"witness: all invariants of degree {r}; {outcome(result.difference)}")
        self.unsearched += 1
        if result.equal and self.unequal == r:
            self.unequal += 1
        return result.difference

    def _canonical(self, form: Form) -> Form | None:
        """Return a guess in canonical form.

        Return None if its invariant is zero, or if its degree is too high.
        """
        if form.r > self._top:
            return None
        with attempt("the canonical form of a guess"):
            least = canonicalise(form, symmetric=self._symmetric)
            return least.form if least.sign else None
        # A plain value is right under any label, but images need canonical forms.
        return None if self._symmetric else form

    def _first_evaluated(self, forms: Iterable[Form]) -> Difference | None:
        """Return the first form that differs on two codes, skipping costly ones."""
        for form in filter(None, map(self._canonical, forms)):
            with attempt("evaluating a form"):
                found = evaluated(self._states, form, self._symmetric)
                if found.values[0] != found.values[1]:
                    return found
        return None

    def low_weight(self, forms: LowWeightForms, r: int) -> Difference | None:
        """Compare the counts of low-weight stabilizers, or of their tuples."""
        found = None
        with as_detail(), attempt(f"low-weight stabilizers in degree {r}"):
            found = self._first_evaluated(forms.differing(r))
        counts = f"degree {r} from the low-weight stabilizers in reach"
        explain(f"witness: {counts}; {outcome(found)}")
        return found

    def _try_guess(self, guess: Form, budget: Budget) -> Difference | None:
        symmetric = self._symmetric
        budget.spend(costs.canonical_form(guess.n, guess.r, symmetric))
        form = self._canonical(guess)
        if form is None or form in self._tried:
            return None
        copies = image_count(form) if symmetric else 1
        listing = costs.listing_images(copies, form.n)
        cost = listing + self._pair.guess_cost(form, copies)
        if cost > costs.GUESS_SHARE * budget.left:
            return None
        self._tried.add(form)
        budget.spend(listing)
        return self._pair.try_guess(form, budget)

    def guess(
        self, guesses: Iterable[Form], budget: Budget, source: str
    ) -> Difference | None:
        """Return the first guess that separates the states within budget, or None."""
        before, found = len(self._tried), None
        with as_detail():
            for guess in guesses if budget.left > 0 else ():
                with attempt("a guessed invariant"):
                    found = self._try_guess(guess, budget)
                if found or budget.left <= 0:
                    break
        if count := len(self._tried) - before:
            tried = plural(count, "invariant")
            explain(f"witness: {tried} {source}; {outcome(found)}")
        return found

    def misfits(self, a: Group, b: Group) -> Difference | None:
        """Evaluate the forms of generators of one code that do not fit the other."""
        with as_detail():
            found = self._first_evaluated(misfit_forms(a, b, self.budget))
        explain(f"witness: the codes' own invariants; {outcome(found)}")
        return found

    def enumerators(self, a: Group, b: Group) -> Difference | None:
        """Compare the weight enumerators, if they were not quick and are in reach."""
        if self.unsearched > 2:
            return None
        if not (enumerator_in_reach(a) and enumerator_in_reach(b)):
            explain("witness: the whole weight enumerators are out of reach")
            return None
        found = enumerator_difference(a, b)
        verdict = "differ" if found else "agree"
        explain(f"witness: the whole weight enumerators; they {verdict}")
        return found


def _from_generators(r: int) -> str:
    return f"of degree {r} from stabilizer generators"


def _between_dense(
    search: _Search, a: State, b: State, symmetric: bool, progress: Progress
) -> Difference | None:
    dense = to_dense(a), to_dense(b)
    small, large = map(search.budget.share, (costs.MARGINALS, costs.DENSE_GUESSES))
    for r in search.degrees(progress):
        found = search.whole_degree(r)
        if not found and r >= search.unsearched:
            forms = marginal_guesses(a.n, r, symmetric)
            found = search.guess(forms, small, f"of degree {r} on small marginals")
        if not found and r >= search.unsearched:
            forms = dense_guesses(*dense, r)
            found = search.guess(forms, large, f"of degree {r} from large coordinates")
        if found:
            return found
    groups = [state.group for state in (a, b) if isinstance(state, StabilizerState)]
    return search.guess(own_forms(groups), large, _OWN)


def _between_codes(
    search: _Search, a: Group, b: Group, progress: Progress
) -> Difference | None:
    share = search.budget.share(costs.CODE_GUESSES)
    for r in search.degrees(progress):
        found = search.whole_degree(r)
        if not found and r >= search.unsearched:
            found = search.guess(code_guesses(a, b, r), share, _from_generators(r))
        if found:
            return found
    return search.misfits(a, b)


def _between_permuted_codes(
    search: _Search, a: StabilizerState, b: StabilizerState, progress: Progress
) -> Difference | None:
    low_weight = LowWeightForms(a, b, search.budget)
    groups = a.group, b.group
    share = search.budget.share(costs.CODE_GUESSES)
    guessing = a.n <= SYMMETRIC_QUBITS
    for r in search.degrees(progress):
        found = search.whole_degree(r)
        if not found and search.unsearched <= r <= TUPLE_DEGREE:
            found = search.low_weight(low_weight, r)
        if not found and r >= search.unsearched and guessing:
            found = search.guess(code_guesses(*groups, r), share, _from_generators(r))
        if found:
            return found
    if guessing and (found := search.guess(own_forms(groups), share, _OWN)):
        return found
    return search.enumerators(*groups)


def climb(
    a: State,
    b: State,
    tolerance: float,
    *,
    symmetric: bool,
    unitary: bool = False,
    progress: Progress,
) -> Findings:
    """Search the degrees in turn for a form that differs on two states.

    With ``unitary``, only the degrees whose forms are local unitary invariants count.
    """
    top = SAME_AS_FORMS if unitary else inf
    if isinstance(a, StabilizerState) and isinstance(b, StabilizerState):
        search = _Search(a, b, CodePair(a, b, symmetric), symmetric, top)
        if symmetric:
            found = _between_permuted_codes(search, a, b, progress)
        else:
            found = _between_codes(search, a.group, b.group, progress)
    else:
        pair = DensePair(a, b, tolerance, symmetric, unitary=unitary)
        search = _Search(a, b, pair, symmetric, top)
        found = _between_dense(search, a, b, symmetric, progress)
    if found is None:
        explain(f"witness: none, after about {spell_cost(search.budget.spent)} of work")
    return Findings(found, search.unsearched, search.unequal)


def certified(
    found: Difference, a: State, b: State, symmetric: bool, unequal: int
) -> Witness:
    """Turn a difference into a checked ``Witness``.

    The states must be known to agree in every degree below ``unequal``.
    """
    witness = unchecked(
        Witness,
        label=found.form.label,
        degree=found.form.r,
        values=found.values,
        symmetric=symmetric,
        lowest=found.form.r <= unequal,
    )
    check_witness(witness, a, b)
    return witness


def find_witness(
    a: State,
    b: State,
    tolerance: float,
    *,
    symmetric: bool,
    progress: Progress = silent,
) -> Witness | None:
    """Return a checked invariant that separates two states, if one is found."""
    found, _, unequal = climb(a, b, tolerance, symmetric=symmetric, progress=progress)
    return certified(found, a, b, symmetric, unequal) if found else None
