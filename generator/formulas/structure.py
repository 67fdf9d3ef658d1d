"""Prove from a formula's tree alone that it is invariant, or that it is real.

This needs no expansion, so it works on any number of qubits. A unitary U on one qubit
conjugates rho by U. It conjugates a matrix that is transposed on that qubit by the
complex conjugate of U. A sum or product of matrices that all transform in the same way
transforms in that way too, so its trace and determinant do not change.

These tests never accept a formula wrongly. If they fail, ``expansion`` has to decide.
"""

from collections.abc import Callable

from generator.algebra.diagrams import SAME_AS_FORMS, Diagram
from generator.formulas.tree import Node, walk


class _Unlike(Exception):
    """A formula combines two matrices that transform differently on a qubit.

    That qubit is ``args[0]``.
    """


def _transposed(node: Node) -> dict[int, bool]:
    """Map each qubit that a matrix depends on to whether it is transposed there."""
    if node.kind == "rho":
        return dict.fromkeys(node.qubits, False)
    found: dict[int, bool] = {}
    for operand in node.operands:
        for qubit, own in _transposed(operand).items():
            if found.setdefault(qubit, own) != own:
                raise _Unlike(qubit)
    if node.kind == "pt":
        found |= {qubit: not found[qubit] for qubit in node.value if qubit in found}
    is_identity = node.kind == "power" and node.value == 0
    return found if node.is_matrix and not is_identity else {}


def doubtful_qubit(tree: Node, n: int) -> int | None:
    """Return a qubit on which the shape does not prove invariance, if there is one."""
    for node in walk(tree):
        if node.kind == "coordinate":
            return int(n - (node.value.bit_length() + 1) // 2)  # its first letter not I
    try:
        _transposed(tree)
    except _Unlike as unlike:
        return int(unlike.args[0])
    return None


def is_one_tensor(row: str) -> bool:
    """Return True if a form's row has at most three non-zero digits.

    It is then all zeros, one delta or one epsilon, so rotations leave it unchanged.
    """
    return len(row) - row.count("0") <= SAME_AS_FORMS


def is_plainly_unitary(tree: Node) -> bool:
    """Return True if a formula's labels show that all local unitaries keep it.

    ``doubtful_qubit`` must have returned None for the formula.
    """
    labels = [node.value for node in walk(tree) if node.kind in ("label", "sym")]
    return all(
        isinstance(each, Diagram) or all(map(is_one_tensor, each.rows))
        for each in labels
    )


def _hermitian_factors(node: Node) -> list[Node] | None:
    """Write a matrix as a real number times Hermitian matrices, if its shape allows."""
    if not node.is_matrix:
        return [] if complex_part(node) is None else None
    if node.kind in ("product", "power", "negative"):
        factors: list[Node] = []
        for operand in node.operands:
            if (own := _hermitian_factors(operand)) is None:
                return None
            factors += own
        return factors * node.value if node.kind == "power" else factors
    return [node] if all(map(_is_hermitian, node.operands)) else None


def _reads_the_same_backwards(factors: list[Node]) -> bool:
    """Return True if the factors form a palindrome, or act on disjoint qubits.

    In both cases, reversing them keeps their product.
    """
    qubits = [qubit for each in factors for qubit in each.qubits]
    return factors == factors[::-1] or len(qubits) == len(set(qubits))


def _is_hermitian(node: Node) -> bool:
    factors = _hermitian_factors(node)
    return factors is not None and _reads_the_same_backwards(factors)


def _has_real_trace(node: Node) -> bool:
    """Return True if the shape of a matrix proves that its trace is real.

    Conjugating a trace reverses its Hermitian factors, and a trace is cyclic.
    """
    if node.kind in ("sum", "negative"):
        return all(map(_has_real_trace, node.operands))
    if (factors := _hermitian_factors(node)) is None:
        return False
    turns = (factors[k:] + factors[:k] for k in range(len(factors)))
    return factors[::-1] in turns or _reads_the_same_backwards(factors)


def complex_part(
    node: Node, confirmed: Callable[[Node], bool] = lambda node: True
) -> Node | None:
    """Return the first trace or determinant that may make a number complex, if any.

    A node for which ``confirmed`` returns False is skipped.
    """
    if node.kind == "tr":
        return node if not _has_real_trace(node.operand) and confirmed(node) else None
    if node.kind == "det":
        is_real = _hermitian_factors(node.operand) is not None
        return node if not is_real and confirmed(node) else None
    operands = () if node.kind in ("re", "im") else node.operands
    return next(filter(None, (complex_part(k, confirmed) for k in operands)), None)
