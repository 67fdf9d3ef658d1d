"""Splitting: one program becomes several, each small enough to compile quickly."""

from generator.program.graph import Node, Program, node_operations, nodes_of

_MOST_OUTPUTS = 128  # each is a vector on the stack


def split(program: Program, operations: int) -> list[Program]:
    """Split a program into smaller ones, each with some of its outputs.

    A part ends once it has reached ``operations``, or has ``_MOST_OUTPUTS`` outputs.
    """
    parts: list[list[str]] = []
    seen: set[Node] = set()
    size = operations
    for name, output in program.outputs.items():
        if size >= operations or len(parts[-1]) == _MOST_OUTPUTS:
            parts.append([])
            seen, size = set(), 0
        parts[-1].append(name)
        size += sum(map(node_operations, nodes_of([output], seen)))
    return list(map(program.only, parts))
