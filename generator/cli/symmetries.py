"""Print the automorphism group of a stabilizer state or code, and its logical gates.

example: echo XZZXI,IXZZX,XIXZZ,ZXIXZ | lc-invariants symmetries - --permute
"""

import json
import warnings
from argparse import Namespace
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING

from generator.cli.options import Parser, progress
from generator.cli.paths import state_path
from generator.cli.reading import add_reading_options, read_files, report_reading
from generator.errors import InputWarning, LimitError

if TYPE_CHECKING:
    from generator.codes.logical import Logicals
    from generator.equivalence.symmetry_group import Symmetries, Symmetry

MAX_JSON_LETTERS = 1_000_000_000  # in the logical actions of all generators
_DENSE = 40  # on more qubits, a Pauli string is shown as in X0*Z5


def configure(parser: Parser) -> None:
    parser.add_argument(
        "file",
        type=state_path,
        metavar="FILE",
        help="a state file, or - for standard input",
    )
    parser.flag("--permute", "allow permutations of the qubits too")
    parser.output("json", "stim")
    add_reading_options(parser)
    parser.no_limit()


@lru_cache(maxsize=1 << 13)  # most images are the same from generator to generator
def _numbered(word: str) -> str:
    letters = (f"{letter}{k}" for k, letter in enumerate(word[1:]) if letter != "I")
    return word[0].strip("+") + "*".join(letters)


def _named(logicals: "Logicals") -> Iterator[tuple[str, str]]:
    for k, (x, z) in enumerate(zip(logicals.x, logicals.z)):
        yield from ((f"X{k}", x), (f"Z{k}", z))


def _cycles(permutation: Sequence[int]) -> str:
    left, cycles = dict(enumerate(permutation)), []
    for qubit in range(len(permutation)):
        cycle = []
        while qubit in left:
            cycle.append(str(qubit))
            qubit = left.pop(qubit)
        cycles += [f"({' '.join(cycle)})"] * (len(cycle) > 1)
    return "".join(cycles) or "none"


def _gates(words: Sequence[str]) -> str:
    places = defaultdict(list)
    for qubit, word in enumerate(words):
        places[word].append(str(qubit))
    named = (f"{word} on {' '.join(places[word])}" for word in sorted(places) if word)
    return "; ".join(named) or "none"


def _logical_lines(symmetry: "Symmetry") -> list[str]:
    if not symmetry.logical:
        return []
    images = ((name, _numbered(word)) for name, word in _named(symmetry.logical))
    changes = ", ".join(f"{name} -> {image}" for name, image in images if name != image)
    return [f"logical  {changes or 'identity'}"]


def _lines(group: "Symmetries", *, permute: bool, stim: bool) -> Iterator[str]:
    mark = "# " * stim
    bound = "" if group.complete else "at least "
    yield f"{mark}order {bound}{group.order}, not counting Pauli gates"
    for name, word in _named(group.logical_basis) if group.logical_basis else ():
        shown = word[1:] if len(word) <= _DENSE + 1 else _numbered(word)
        yield f"{mark}logical {name} = {shown}"
    for k, each in enumerate(group.generators):
        yield f"\n{mark}generator {k}"
        facts = [f"gates    {_gates(each.gates)}"]
        facts += [f"moves    {_cycles(each.permutation)}"] * permute
        yield from (
            f"{mark}  {fact}" for fact in facts * (not stim) + _logical_lines(each)
        )
        if stim:
            yield str(each.to_stim())


def _check_json(group: "Symmetries") -> None:
    """Raise LimitError if the JSON would be too long.

    It spells out the image of every logical operator, even of one that does not change.
    """
    logical_qubits = len(group.logical_basis.x) if group.logical_basis else 0
    letters = 2 * logical_qubits**2 * len(group.generators)
    if letters > MAX_JSON_LETTERS:
        raise LimitError(
            f"the JSON would hold {letters:,} letters, over the limit of "
            f"{MAX_JSON_LETTERS:,}; leave out --json, or pass --no-limit"
        )


def _print_json(group: "Symmetries") -> None:
    """Print the group as JSON, one generator at a time to save memory."""
    print(f'{{"order": {group.order}, "generators": [', end="")
    for k, each in enumerate(group.generators):
        print(", " * (k > 0) + json.dumps(each, default=vars), end="")
    rest = {"complete": group.complete, "logical_basis": group.logical_basis}
    print("], " + json.dumps(rest, default=vars).removeprefix("{"))


def run(options: Namespace) -> None:
    from generator.equivalence.symmetry import symmetries

    files = read_files(options, [options.file])
    group = symmetries(
        files[0][0],
        permute=options.permute,
        no_limit=options.no_limit,
        progress=progress(options),
    )
    if options.json and not options.no_limit:
        _check_json(group)
    report_reading(options, [options.file], files)
    if not group.complete:
        text = "the order is only a lower bound; --no-limit searches on"
        warnings.warn(text, InputWarning, stacklevel=1)
    if options.json:
        _print_json(group)
    else:
        print(*_lines(group, permute=options.permute, stim=options.stim), sep="\n")
