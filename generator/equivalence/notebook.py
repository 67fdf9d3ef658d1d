"""Write gates, rotations, permutations and logical actions in LaTeX, for notebooks."""

from collections.abc import Sequence

from generator.codes.logical import Logicals
from generator.display import latex
from generator.equivalence.unitary.rotations import Rotations, Unitaries, axis_and_angle

_MATRICES = 4  # the most unitaries that are shown


def _move_lines(permutation: Sequence[int], lines: int) -> list[str]:
    moves = [
        (qubit, place) for qubit, place in enumerate(permutation) if qubit != place
    ]
    if not moves:
        return []
    return latex.listing(
        (rf"{qubit} \to {place}" for qubit, place in moves),
        len(moves),
        start=latex.text("then qubits move: "),
        lines=lines,
    )


def operation_lines(
    gates: Sequence[str], permutation: Sequence[int], *, lines: int = latex.MAX_LINES
) -> list[str]:
    """Return LaTeX lines for the gates on each qubit, and then for the permutation."""
    busy = [(qubit, word) for qubit, word in enumerate(gates) if word]
    shown = latex.listing(
        (f"({latex.typed(word)})_{{{qubit}}}" for qubit, word in busy),
        len(busy),
        start=latex.text("gates, first letter first: " if busy else "no gates"),
        lines=lines,
    )
    return shown + _move_lines(permutation, lines)


def _entry(z: complex) -> str:
    return f"{z.real:z.4f} {z.imag:+z.4f}i"


def rotation_lines(
    rotations: Rotations, unitaries: Unitaries, permutation: Sequence[int]
) -> list[str]:
    """Return LaTeX lines for the first few unitaries, and then for the permutation."""
    shown = []
    for qubit, (rotation, unitary) in enumerate(zip(rotations[:_MATRICES], unitaries)):
        axis, angle = axis_and_angle(rotation)
        body = r" \\ ".join(" & ".join(map(_entry, row)) for row in unitary)
        about = ", ".join(f"{each:z.4f}" for each in axis)
        shown.append(
            rf"U_{{{qubit}}} = \left(\begin{{array}}{{rr}} {body} \end{{array}}\right) "
            + r"\quad "
            + latex.text(f"turns by {angle:.4f} about ({about})")
        )
    shown += [r"\vdots"] * (len(rotations) > _MATRICES)
    return shown + _move_lines(permutation, latex.MAX_LINES)


def action_lines(
    logical: Logicals | None, *, lines: int = latex.MAX_LINES
) -> list[str]:
    """Return LaTeX lines for the image of each logical X and Z, if there are any."""
    if logical is None:
        return []
    images = (
        rf"\bar {letter}_{{{j}}} \mapsto {latex.pauli(image)}"
        for j, pair in enumerate(zip(logical.x, logical.z))
        for letter, image in zip("XZ", pair)
    )
    start = latex.text("on the logical qubits: ")
    return latex.listing(images, 2 * len(logical.x), start=start, lines=lines)
