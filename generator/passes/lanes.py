"""Speed up the evaluation of a single state with the processor's vector operations.

A vector holds several doubles, its *lanes*. Each lane gets the state with its qubits in
a different order. Permuting qubits permutes the outputs, up to sign. So computing one
output of an orbit in all the lanes at once gives the whole orbit.
"""

from math import ceil

from generator.memo import Memo
from generator.program.graph import Program, node_operations, nodes_of, operations
from generator.program.routines import Routine

_WIDTHS = (2, 4, 8)  # the doubles in a vector
_MOVE = 2  # the operations that it costs to put one number into a lane, or take it out
# The code for lanes is added only if it takes less than this fraction of the work.
_WORTHWHILE = 0.75


def one_of_each(program: Program, orbits: list[list[str]]) -> Program:
    """Keep one output of each orbit: that which adds least work to those kept."""
    needs = {name: nodes_of([term]) for name, term in program.outputs.items()}
    work = Memo(node_operations)  # a node's work is set to 0 once it is computed

    def new_work(name: str) -> int:
        return sum(map(work.__getitem__, needs[name]))

    kept = []
    for orbit in sorted(orbits, key=lambda each: -min(map(new_work, each))):
        kept.append(min(orbit, key=new_work))
        work.update(dict.fromkeys(needs[kept[-1]], 0))
    return program.only(kept)


def least_width(routine: Routine, whole: Program) -> int | None:
    """Return the fewest lanes with which a routine clearly beats ``whole``, or None."""
    orders, work = len(routine.runs()), operations(routine.program)
    moves = _MOVE * (orders * 4**whole.n + len(whole.outputs))
    most = _WORTHWHILE * operations(whole)
    for width in _WIDTHS:
        if ceil(orders / width) * work + moves < most:
            return width
    return None
