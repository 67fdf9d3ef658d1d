"""The *banner*: the comment that opens a file with its command and what was proved."""

from collections.abc import Sequence
from dataclasses import dataclass

from generator.algebra.basis import Basis, Contents, asked_degrees, title
from generator.algebra.degrees import spell_degrees
from generator.algebra.quantities import Quantities
from generator.algebra.rings.groups import CLIFFORD, UNITARY
from generator.algebra.verification import citation, claims
from generator.formulas.named import NAMED
from generator.promises import MARK, promises, statement, usual_name
from generator.templating import wrap
from generator.version import __version__

CODE = ("python", "c")  # the formats that compute

CITATION = (
    "M. Van den Nest, J. Dehaene and B. De Moor, The invariants of the local Clifford "
    "group, arXiv:quant-ph/0410035"
)
_SOURCES = {
    CLIFFORD: f"After {CITATION}. The signs of odd rows correct that paper.",
    UNITARY: (
        "Deltas and epsilons give all invariants of rotations: H. Weyl, The Classical "
        f"Groups. The forms in which they are checked are after {CITATION}."
    ),
}
_VARIABLES = (
    "x_w = Tr(rho sigma_w), with no factor 2^-n. The digits 0, 1, 2, 3 stand for I, X, "
    "Y, Z, and x[k] is the word that spells k in base 4.",
    "Qubit 0 is the leftmost letter of a word and the leftmost factor of kron.",
)
_FORMS = (
    "A label has a row of digits for each qubit and a column for each factor. Its "
    "invariant sums over the distinct relabellings of 1, 2, 3 in each row; a row with "
    "odd counts carries the sign of its relabelling. No common factor is divided out.",
    "In an index form, each lower-case index runs over X, Y, Z, and eps_XYZ = 1.",
)
_DIAGRAMS = (
    "A label has a row for each qubit and a column for each factor. In a row, 0 is I "
    "and a letter is summed over X, Y, Z. A letter that stands three times is an eps, "
    "in the order of the columns. No common factor is divided out.",
    _FORMS[-1],
)
_LABELS = {CLIFFORD: _FORMS, UNITARY: _DIAGRAMS}
_SYMMETRIC = "Sym[p] sums the distinct images of p under permutations of the qubits."
_PURE = (
    "The invariants were chosen for pure states, rho = |psi><psi|. On mixed states "
    "they are still invariant, but other invariants can tell more."
)
_FORMULAS = (
    "In a formula, rho(0, 2) is the reduced state of those qubits, pt(M, 1) is the "
    "transpose on qubit 1, and flip(M) is Y..Y M^T Y..Y. In a sum or a product, a "
    "matrix has the identity on the qubits that only the others have."
)
_NAMES = (
    "A name such as p_011_101 is the invariant of the label 011/101, u_ marks a "
    "diagram, and sym(p) sums the distinct images of p under permutations of the "
    "qubits."
)


def _defining_lines(quantities: Quantities) -> list[str]:
    """Return the flags that choose some quantities, a definition on each line.

    No definition may stand in the second line of a file. Python would read a name such
    as encoding=... there as the declaration of the file's encoding.
    """
    own = [k for k in quantities if k.label in quantities.defined]
    lines = [f'--define "{each.label}={each.formula}"' for each in own]
    words = ["--quantity", *quantities.names] * bool(quantities.names)
    words += ["--cut", ",".join(map(str, quantities.cut))] * bool(quantities.cut)
    return lines + [" ".join(words)] * bool(words)


def _choosing_flags(basis: Basis) -> list[str]:
    """Return the flags that choose the invariants, apart from their size."""
    words = ["--unitary"] * basis.unitary + ["--pure"] * basis.pure
    words += ["--fundamental"] * basis.fundamental + ["--symmetric"] * basis.symmetric
    return words + ["--select", *basis.labels] * basis.selected


def _conventions(basis: Basis) -> tuple[str, ...]:
    labels = _LABELS[basis.ring.group]
    return _VARIABLES + labels + (_SYMMETRIC,) * basis.symmetric + (_PURE,) * basis.pure


def _about_quantities(quantities: Quantities, language: str) -> dict[str, list[str]]:
    """Return the sections that say what the quantities are, and how to read them."""
    meanings = [
        f"{name} stands for {NAMED[name].meaning} ({NAMED[name].source})."
        for name in quantities.names
    ]
    formulas = " ".join(each.formula for each in quantities)
    conventions = [*_VARIABLES, *[_FORMULAS] * ("rho" in formulas)]
    conventions += [_NAMES] * ("p_" in formulas or "u_" in formulas)
    conventions += _FORMS[:1] * ("p_" in formulas or language not in CODE)
    conventions += _DIAGRAMS[:1] * ("u_" in formulas)
    listed = [*map(statement, quantities), *meanings]
    return {"Quantities": listed, "Conventions": conventions}


@dataclass(frozen=True)
class Job:
    """A basis and the options for writing it, as every back end receives them.

    Its banner states what ``verify`` proves.
    """

    basis: Contents
    custom_name: str | None
    bare: bool
    optimize: bool | None
    line_length: int | None

    @property
    def name(self) -> str:
        return self.custom_name or usual_name(self.basis)

    def _command(self, language: str) -> list[str]:
        """Return the command that writes this file again, in parts that start lines."""
        basis = self.basis
        words = [f"python -m generator --n {basis.n}", f"--format {language}"]
        if isinstance(basis, Basis):
            words.insert(1, f"--r {spell_degrees(asked_degrees(basis))}")
            words += ["--form", "expanded" if basis.expanded else "compact"]
        words += ["--name", self.name] * (self.name != usual_name(basis))
        words += ["--bare"] * (self.bare and language != "json")
        if self.optimize is not None and language in CODE:
            words.append("--optimize" if self.optimize else "--no-optimize")
        if self.line_length is not None and language == "python":
            words += ["--line-length", str(self.line_length)]
        if isinstance(basis, Quantities):
            return [" ".join(words), *_defining_lines(basis)]
        return [" ".join(words + _choosing_flags(basis))]

    def banner(self, language: str) -> list[str]:
        """Return the lines of the banner, with room left for a comment marker."""
        width = 84
        if self.line_length is not None and language == "python":
            width = min(width, self.line_length - len("# "))
        command = [
            line
            for k, part in enumerate(self._command(language))
            for line in wrap(part, width - len(" \\"), "    " if k else "  ", "    ")
        ]
        lines = [
            f"{MARK} {__version__}. The same command overwrites this file:",
            *(line + " \\" for line in command[:-1]),
            command[-1],
            "",
            *wrap(f"{title(self.basis)}.", width),
        ]
        sections: dict[str, Sequence[str]] = {}
        if isinstance(self.basis, Quantities):
            sections |= _about_quantities(self.basis, language)
        else:
            sections["Conventions"] = _conventions(self.basis)
        sections["Verified exactly, in integers"] = claims(self.basis)
        if cited := citation(self.basis):
            sections["Completeness is cited, not proved here"] = [cited]
        reading = "Read back from this text, as `lc-invariants check FILE` does again"
        sections[reading] = promises(self.basis, language, self.optimize)
        for heading, items in sections.items():
            lines += ["", f"{heading}:"]
            lines += [line for item in items for line in wrap(item, width, "- ", "  ")]
        return [*lines, "", *wrap(_SOURCES[self.basis.ring.group], width)]
