"""Matrices of checks whose files do not show which axis is the qubits.

MacKay's alist gives the columns first, and the packages ldpc and bposd give the rows
first. Nothing in the file tells the two apart, so both ways are tried.
"""

from collections.abc import Callable, Sequence

from generator.errors import InputError
from generator.readers.arrays import Table
from generator.readers.notes import Guess, noted
from generator.readers.options import Options
from generator.spelling import reading_option
from generator.states.stabilizer import StabilizerState


def _turned(table: Table) -> Table:
    if not table.either_way:
        return table
    return Table.of(table.values.T)


def _is_wide(tables: Sequence[Table]) -> bool:
    """Return True if the matrices have one width, and no more rows than columns."""
    heights, widths = zip(*(table.values.shape for table in tables))
    return len(set(widths)) == 1 and max(heights) <= widths[0]


def oriented(
    tables: Sequence[Table], read: Callable[..., StabilizerState], options: Options
) -> StabilizerState:
    """Read some matrices as they stand or transposed, whichever gives a code."""
    if not any(table.either_way for table in tables):
        return read(*tables, options)
    ways = {"columns first": tables, "rows first": list(map(_turned, tables))}
    states, errors = {}, {}
    for way in sorted(ways, key=lambda way: not _is_wide(ways[way])):
        try:
            states[way] = read(*ways[way], options)
        except InputError as error:
            errors[way] = error
    likelier = next(iter(errors), "")
    if not states:
        cause = f"with the alist's {likelier}, {errors[likelier]}"
        errors[likelier].args = (f"{cause}; the other way it is no code either",)
        raise errors[likelier]
    (way, state), *others = states.items()
    settled = bool(options.qubits) and not others
    note = f"the alist is read with its {way}"
    if others and (other := others[0][1]) != state:
        settles = (
            reading_option("qubits") if other.n != state.n else "another format of file"
        )
        note = Guess(f"{note}, but is a code the other way too; {settles} settles it")
    elif any(_is_wide(ways[each]) > _is_wide(ways[way]) for each in errors):
        note = Guess(
            f"{note}, though it then has more checks than columns; the other way, "
            f"{errors[likelier]}"
        )
    return noted(state, [str(note) if settled else note])
