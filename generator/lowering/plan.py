"""Choose the passes that a basis goes through, and collect the resulting programs.

Each invariant gets a function of its own. If the basis is expanded, that is a *closed
form*: its polynomial written out in sums and products. A unitary invariant can also be
written as contractions of tensors. A compact form needs neither, as its label is its
formula.

The generated ``evaluate`` computes all the invariants by one *schedule*, a program in
which they share partial results. A large basis gets *routines* instead. These compute
one invariant of each orbit under permutations of the qubits (see ``images``), and are
run once for each order of the qubits.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from generator.algebra.basis import Basis, Contents
from generator.algebra.building import AUTO_MONOMIALS
from generator.algebra.diagrams import supports
from generator.algebra.quantities import Quantities
from generator.log import explain
from generator.lowering.images import Orbits, orbits
from generator.lowering.programs import as_contractions, as_index_sums, as_monomials
from generator.lowering.quantities import Parts
from generator.passes.horner import horner
from generator.passes.lanes import least_width, one_of_each
from generator.passes.ordering import reorder
from generator.passes.scheduling import Search
from generator.passes.sharing import share
from generator.passes.splitting import split
from generator.passes.unrolling import unroll
from generator.program.graph import Program, Term, nodes_of, operations
from generator.program.routines import Image, Order, Routine
from generator.progress import Progress, silent

# The search does about a million steps a second.
DEFAULT_STEPS = 5_000_000
OPTIMIZE_STEPS = 60_000_000
# Up to these sizes, one function computes everything. Past them it would compile
# slowly, and its results would not fit a small stack.
WHOLE_MONOMIALS = AUTO_MONOMIALS
_WHOLE_OUTPUTS = 1024
_ROUTINE_OPERATIONS = 4000
# The number of qubits that routines permute, and the largest n at which they do. Each
# order takes a copy of all 4^n coordinates.
_MOVED, _MOST_QUBITS_TO_MOVE = 4, 8
_MOVED_IN_LANES, _MOST_QUBITS_IN_LANES = 3, 5  # 6 orders fit the widest vector
_WORTH_A_COPY = 0.9  # the most that a schedule may cost, relative to the closed forms


@dataclass(frozen=True)
class Plan:
    """The programs of one basis. Each output is named by its label.

    ``whole`` computes all the invariants at once. If it is None, ``evaluate`` runs the
    ``routines`` instead. If both are present, the routines are for evaluating a single
    state on a processor whose vectors hold ``least_lanes`` doubles or more.
    ``unshared`` has the labels for which ``evaluate`` would save little or no work over
    their closed forms.
    """

    closed_forms: Routine | None = None
    contractions: Program | None = None
    whole: Program | None = None
    routines: list[Routine] = field(default_factory=list)
    least_lanes: int = 1
    unshared: frozenset[str] = frozenset()


def _factored(basis: Basis, images: Orbits, progress: Progress) -> Routine:
    """Return the closed forms of the orbits' leaders, made without a search."""
    leaders = [basis[label] for label in images]
    if basis.ring.group.contracts:
        explain(f"writing out {len(leaders):,} contractions entry by entry")
        return Routine(share(unroll(as_contractions(basis, leaders), progress)), images)
    explain(f"factoring {len(leaders):,} polynomials by Horner's rule")
    return Routine(horner(as_monomials(basis, leaders), progress), images)


def _search(n: int, by_default: bool, optimize: bool | None) -> Search | None:
    """Return a Search with its budget of steps, or None if no search is wanted."""
    if not (by_default if optimize is None else optimize):
        explain("not searching for a schedule")
        return None
    steps = OPTIMIZE_STEPS if optimize else DEFAULT_STEPS
    explain(f"searching for a schedule, for at most {steps:,} steps")
    return Search(n, steps)


def _scheduled(
    basis: Basis, program: Program, search: Search | None, progress: Progress
) -> Program:
    if search:
        sums = as_index_sums(basis, [basis[label] for label in program.outputs])
        program = search.schedule(sums, program, progress)
    return reorder(program)


def _costs(closed_forms: Routine) -> dict[str, int]:
    """Return the number of operations in each invariant's closed form."""
    costs = {k: operations(closed_forms.program.only([k])) for k in closed_forms.images}
    return {each.name: costs[k] for k in costs for each in closed_forms.images[k]}


def _unshared(whole: Program, costs: dict[str, int]) -> Iterable[str]:
    if operations(whole) > _WORTH_A_COPY * sum(costs.values()):
        return costs
    needs = {name: nodes_of([term]) for name, term in whole.outputs.items()}
    users = Counter(node for nodes in needs.values() for node in nodes)
    alone = [name for name in needs if all(users[node] == 1 for node in needs[name])]
    return [name for name in alone if operations(whole.only([name])) >= costs[name]]


def _with_lanes(basis: Basis, plan: Plan, whole: Program) -> Plan:
    moved = min(basis.n, _MOVED_IN_LANES) if basis.n <= _MOST_QUBITS_IN_LANES else 1
    groups = [[k.name for k in each] for each in orbits(basis, moved, basis).values()]
    if len(groups) == len(basis):
        return plan
    leaders = reorder(one_of_each(whole, groups))
    images = orbits(basis, moved, [basis[label] for label in leaders.outputs])
    routine = Routine(leaders, images)
    # If two labels have the same polynomial, the new leaders may give other orbits.
    covers = len(images) == len(groups) and sum(map(len, images.values())) == len(basis)
    if covers and (width := least_width(routine, whole)):
        return replace(plan, routines=[routine], least_lanes=width)
    return plan


def _small(basis: Basis, search: Search | None, progress: Progress) -> Plan:
    closed_forms = _factored(basis, orbits(basis, 1, basis), progress)
    whole = _scheduled(basis, closed_forms.program, search, progress)
    explain(f"evaluate takes {operations(whole):,} operations")
    unshared = frozenset(_unshared(whole, _costs(closed_forms)))
    return _with_lanes(basis, Plan(closed_forms, whole=whole, unshared=unshared), whole)


def _large(basis: Basis, search: Search | None, progress: Progress) -> Plan:
    # Invariants with the same supports read the same variables, so they can share sums.
    candidates = sorted(basis, key=lambda k: sorted(supports(k.form.rows))[::-1])
    moved = min(basis.n, _MOVED) if basis.n <= _MOST_QUBITS_TO_MOVE else 1
    leaders = _factored(basis, orbits(basis, moved, candidates), progress)
    alike: defaultdict[tuple[Order, ...], list[str]] = defaultdict(list)
    for label, images in leaders.images.items():
        alike[tuple(image.order for image in images)].append(label)
    parts = [
        part
        for labels in alike.values()
        for part in split(leaders.program.only(labels), _ROUTINE_OPERATIONS)
    ]
    routines = [
        Routine(
            _scheduled(basis, part, search, silent),
            {k: leaders.images[k] for k in part.outputs},
        )
        for part in progress(parts, desc="optimizing" if search else "ordering")
    ]
    work = sum(operations(each.program) * len(each.runs()) for each in routines)
    explain(f"evaluate takes {work:,} operations, in {len(routines):,} routines")
    saves = work <= _WORTH_A_COPY * sum(_costs(leaders).values())
    unshared = frozenset(() if saves else basis.labels)
    return Plan(leaders, routines=routines, unshared=unshared)


def _of_quantities(
    quantities: Quantities, optimize: bool | None, progress: Progress
) -> Plan:
    """Return the plan for a user's quantities.

    Each quantity's own function is its closed form, or the part of the schedule that it
    needs if that has fewer operations.
    """
    parts, n = Parts(quantities, progress), quantities.n
    small = parts.monomials <= WHOLE_MONOMIALS
    search = _search(n, small, optimize)
    programs = [parts.program(None), *([parts.program(search)] if search else [])]
    outputs: dict[str, Term] = {}
    for label in quantities.labels:
        outputs |= min((k.only([label]) for k in programs), key=operations).outputs
    images = {label: [Image(label, tuple(range(n)), 1)] for label in outputs}
    closed_forms = Routine(Program(n, outputs), images)
    if not (small or search):  # a second copy would double the time to compile
        return Plan(closed_forms, unshared=frozenset(outputs))
    whole = reorder(programs[-1])
    explain(f"evaluate takes {operations(whole):,} operations")
    unshared = frozenset(_unshared(whole, _costs(closed_forms)))
    return Plan(closed_forms, whole=whole, unshared=unshared)


def make_plan(basis: Contents, optimize: bool | None, progress: Progress) -> Plan:
    """Return the programs that compute a basis, after all their passes."""
    if isinstance(basis, Quantities):
        return _of_quantities(basis, optimize, progress)
    plan = Plan()
    if basis.expanded or optimize:
        small = basis.monomials <= WHOLE_MONOMIALS and len(basis) <= _WHOLE_OUTPUTS
        by_default = basis.expanded and basis.monomials <= AUTO_MONOMIALS
        search = _search(basis.n, by_default, optimize)
        plan = (_small if small else _large)(basis, search, progress)
        if search and search.missed:
            explain(f"the search did not reach {search.missed:,} of the invariants")
    if not basis.expanded:
        plan = replace(plan, closed_forms=None, unshared=frozenset())
    if basis.ring.group.contracts:
        plan = replace(plan, contractions=as_contractions(basis, basis))
    return plan
