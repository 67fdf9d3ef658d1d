"""Options and terminal output that several commands share."""

import sys
from argparse import (
    ArgumentParser,
    ArgumentTypeError,
    Namespace,
    RawDescriptionHelpFormatter,
)
from collections.abc import Callable, Collection, Iterable
from textwrap import wrap
from typing import TYPE_CHECKING, NoReturn, TypeVar

from generator.algebra.degrees import ALL, is_all, parse_range
from generator.cli.streams import tell
from generator.cli.suggestions import unknown_choice
from generator.errors import InputError, excerpt
from generator.formulas.named import NAMED, refuse_non_polynomial
from generator.progress import Progress, silent

if TYPE_CHECKING:  # so that --help need not import the algebra
    from generator.algebra.rings.all_states import Ring

BAR_DELAY = 0.3  # seconds; quick work shows no bar

T = TypeVar("T")

_FORMULAS = """\
a formula is a real polynomial in the state, and may use:
  rho, rho(0, 2)      the state, and the reduced state of those qubits
  pt(M, 1)            the partial transpose of M on those qubits
  flip(M)             the spin flip Y..Y M^T Y..Y
  tr(M), det(M)       a trace and a determinant
  re(z), im(z)        the real and the imaginary part
  x_XZ, p_011_101     a Pauli coordinate, and the invariant of a form
  u_aa_aa             the invariant of a diagram
  sym(p_00_11)        a symmetric invariant, summed over qubit permutations
  + - * / ** ^        as usual, with exact numbers; * also multiplies matrices"""


def numbers(text: str) -> list[int]:
    """Read a number or a range, for argparse."""
    try:
        return parse_range(text)
    except InputError as error:
        raise ArgumentTypeError(str(error)) from None


def _degrees(text: str) -> list[int] | str:
    return ALL if is_all(text) else numbers(text)


def _qubits(text: str) -> list[int]:
    """Read a list of qubits. Repeats are kept, so that they can be refused later."""
    return [qubit for part in text.split(",") for qubit in numbers(part)]


def _definition(text: str) -> tuple[str, str]:
    name, equals, formula = text.partition("=")
    if not equals:
        raise ArgumentTypeError(
            f'{excerpt(text)} is not of the kind "NAME=FORMULA"; put each in quotes, '
            'as in "witness=det(pt(rho, 1))"'
        )
    return name.strip(), formula.strip()


def definitions(options: Namespace) -> dict[str, str] | None:
    """Return the formulas of --define by their names, if it was given."""
    found: dict[str, str] = {}
    for name, formula in options.define or ():
        if name in found:
            raise InputError(f"--define gives {excerpt(name)} twice")
        found[name] = formula
    return found or None


def one_of(choices: Collection[str]) -> Callable[[str], str]:
    """Return an argparse type for ``choices`` that suggests the nearest to a typo."""

    def read(text: str) -> str:
        if text not in choices:
            raise ArgumentTypeError(unknown_choice("choice", text, choices))
        return text

    return read


def _quantity(text: str) -> str:
    try:
        refuse_non_polynomial(text)
    except InputError as error:
        raise ArgumentTypeError(str(error)) from None
    return one_of(NAMED)(text)


class Parser(ArgumentParser):
    """An argument parser that raises InputError for a bad option."""

    def __init__(self, *, prog: str, description: str | None, epilog: str | None):
        # Abbreviations would stop working whenever a later release adds a flag.
        super().__init__(
            prog=prog,
            description=description,
            epilog=epilog,
            allow_abbrev=False,
            formatter_class=RawDescriptionHelpFormatter,
        )

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")

    @property
    def flags(self) -> dict[str, bool]:
        """A dict from each flag to True if it takes a value."""
        return {
            flag: action.nargs != 0
            for action in self._actions
            for flag in action.option_strings
        }

    def flag(self, name: str, help: str) -> None:
        """Add an option that is off unless given."""
        self.add_argument(name, action="store_true", help=help)

    def size(self, *, required: bool) -> None:
        """Add --n and --r."""
        self.add_argument("--n", type=int, required=required, help="number of qubits")
        self.degrees(required=required)

    def degrees(self, *, required: bool) -> None:
        """Add --r."""
        self.add_argument(
            "--r",
            type=_degrees,
            required=required,
            help="degree or degrees, such as 3, 1-6 or 2,4",
        )

    def select(self) -> None:
        """Add --select."""
        self.add_argument(
            "--select",
            nargs="+",
            action="extend",
            metavar="LABEL",
            help="take only these invariants, such as 011/101 or p_011_101; @FILE "
            "reads the labels from a file",
        )

    def _add_to_epilog(self, text: str) -> None:
        self.epilog = "\n\n".join(filter(None, [self.epilog, text]))

    def explain_formulas(self) -> None:
        """End the help with the language of formulas."""
        self._add_to_epilog(_FORMULAS)

    def quantities(self) -> None:
        """Add --quantity, --define and --cut, and list the named quantities."""
        self.add_argument(
            "--quantity",
            nargs="+",
            action="extend",
            type=_quantity,
            metavar="NAME",
            help="take these quantities, from the list below, in place of --r",
        )
        self.add_argument(
            "--define",
            nargs="+",
            action="extend",
            type=_definition,
            metavar="NAME=FORMULA",
            help='define your own quantities, such as "witness=det(pt(rho, 1))"',
        )
        self.add_argument(
            "--cut",
            action="extend",
            type=_qubits,
            metavar="QUBITS",
            help="the qubits that pt_moments transposes, counted from 0, such as 2,3",
        )
        lines = ["quantities:"]
        for name, each in NAMED.items():
            keys = ", ".join([*each.formulas(each.qubits or 2, "1"), *each.derived])
            keys = "sector_0 to sector_n" if name == "sectors" else keys
            text = f"{each.meaning} ({each.source}). It gives {keys}"
            first, *others = wrap(text, 65, break_on_hyphens=False)
            lines += [f"  {name:<12}{first}", *(" " * 14 + line for line in others)]
        self._add_to_epilog("\n".join(lines))
        self.explain_formulas()

    def on(self) -> None:
        """Add --on."""
        self.add_argument(
            "--on",
            action="extend",
            type=_qubits,
            metavar="QUBITS",
            help="keep only these qubits, in this order and counted from 0, such as "
            "0,3,4 or 0-3",
        )

    def symmetric(self) -> None:
        """Add --symmetric."""
        self.flag(
            "--symmetric",
            "take the invariants that qubit permutations also leave unchanged",
        )

    def unitary(self) -> None:
        """Add --unitary."""
        self.flag(
            "--unitary", "take the invariants of all local unitaries, such as aabb/abab"
        )

    def pure(self) -> None:
        """Add --pure."""
        self.flag("--pure", "keep only invariants that are independent on pure states")

    def fundamental(self, *, takes_all: bool = True) -> None:
        """Add --fundamental."""
        every = "; --r all gives them all, if their highest degree is known" * takes_all
        self.flag(
            "--fundamental", f"keep only the minimal generators of each degree{every}"
        )

    def output(self, *formats: str) -> None:
        """Add flags that each choose a format for standard output."""
        names = {
            "latex": "LaTeX",
            "json": "JSON",
            "csv": "CSV",
            "stim": "the gates as a Stim circuit",
            "labels": "only the separating labels, for --select",
        }
        group = self.add_mutually_exclusive_group()
        for each in formats:
            group.add_argument(
                f"--{each}", action="store_true", help=f"print {names[each]}"
            )

    def no_limit(self) -> None:
        """Add --no-limit."""
        self.flag(
            "--no-limit",
            "lift the limits that guard against long runs and high memory use",
        )


def chosen_ring(options: Namespace) -> "Ring":
    """Return the ring that a command's flags choose. Not every command has them all."""
    from generator.algebra.rings.choice import ring_of

    flags = vars(options)
    return ring_of(**{keyword: flags.get(keyword) for keyword in ring_of().keywords})


def note(options: Namespace, text: str) -> None:
    """Tell the user something on standard error, unless --quiet."""
    if not options.quiet:
        tell(text)


def _bar(items: Iterable[T], /, *, desc: str, total: int | None = None) -> Iterable[T]:
    from tqdm import tqdm

    tqdm.monitor_interval = 0  # its thread would keep the generator from forking
    bar: Iterable[T] = tqdm(items, desc=desc, total=total, leave=False, delay=BAR_DELAY)
    return bar


def has_bars(options: Namespace) -> bool:
    """Return True if standard error is a terminal and --quiet is off."""
    return sys.stderr.isatty() and not options.quiet


def progress(options: Namespace) -> Progress:
    """Return the function that draws progress bars, or one that draws nothing."""
    return _bar if has_bars(options) else silent
