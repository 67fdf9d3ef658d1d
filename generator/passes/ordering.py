"""Ordering: outputs that share work are computed one after the other.

A shared value then waits less long for its last use, so a compiler keeps more values in
registers, and NumPy keeps fewer arrays alive.
"""

from generator.program.graph import Factor, Program, nodes_of

_CANDIDATES = 256  # outputs compared at each step, which keeps the search short


def reorder(program: Program) -> Program:
    """Order the outputs greedily: next is the one whose work is most nearly done."""
    needs: dict[Factor, int] = {}  # a bit for the node, and for each one below it
    for number, node in enumerate(nodes_of(program.outputs.values())):
        needs[node] = 1 << number
        for operand in node.operands:
            needs[node] |= needs.get(operand, 0)
    waiting = []
    for name, (_, factors) in program.outputs.items():
        bits = 0
        for factor in factors:
            bits |= needs.get(factor, 0)
        waiting.append((name, bits, bits.bit_count() + 1))
    names, done = [], 0
    while waiting:
        shares = [(b & done).bit_count() / size for _, b, size in waiting[:_CANDIDATES]]
        name, bits, _ = waiting.pop(shares.index(max(shares)))
        names.append(name)
        done |= bits
    return program.only(names)
