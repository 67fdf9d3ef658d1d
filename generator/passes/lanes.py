"""Vector lanes for a single state: each lane holds it with its qubits in one order.

Permuting qubits permutes the outputs, up to sign. So one output of each orbit, computed
in all the lanes at once, gives the whole orbit.
"""

from math import ceil

from generator.memo import Memo
from generator.program.graph import Program, node_operations, nodes_of, operations
from generator.program.routines import Routine

_WIDTHS = (2, 4, 8)  # the doubles in a vector
_MOVE = 2  # the operations that it costs to put one number into a lane, or take it out
# The lanes must take less than this share of the work, to be worth a second copy.
_WORTHWHILE = 0.75


def one_of_each(program: Program, orbits: list[list[str]]) -> Program:
    """Keep the output of each orbit that adds the least work to those before it."""
    needs = {name: nodes_of([term]) for name, term in program.outputs.items()}
    work = Memo(node_operations)  # which falls to 0 once a node is computed

    def new_work(name: str) -> int:
        return sum(map(work.__getitem__, needs[name]))

    kept = []
    for orbit in sorted(orbits, key=lambda each: -min(map(new_work, each))):
        kept.append(min(orbit, key=new_work))
        work.update(dict.fromkeys(needs[kept[-1]], 0))
    return program.only(kept)


def least_width(routine: Routine, whole: Program) -> int | None:
    """Return the narrowest vector in which a routine beats the whole program."""
    orders, work = len(routine.runs()), operations(routine.program)
    moves = _MOVE * (orders * 4**whole.n + len(whole.outputs))
    most = _WORTHWHILE * operations(whole)
    for width in _WIDTHS:
        if ceil(orders / width) * work + moves < most:
            return width
    return None
