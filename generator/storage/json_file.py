"""Read a generated JSON file, of any schema version."""

import json
from itertools import chain
from os import PathLike
from pathlib import Path
from typing import Any

from generator.algebra.basis import Basis, Contents, check_basis
from generator.algebra.degrees import check_degrees
from generator.algebra.fields import unchecked
from generator.algebra.forms import Form
from generator.algebra.invariant import Invariant
from generator.algebra.polynomials import Polynomial
from generator.algebra.quantities import Quantities
from generator.algebra.rings.choice import ring_of
from generator.algebra.rings.groups import Group
from generator.algebra.selection import parse_selection
from generator.checking.quantities import require_entry
from generator.errors import InputError, VerificationError, excerpt
from generator.formulas.building import build_quantities, choose_quantities
from generator.progress import silent
from generator.promises import JSON_FLAGS

SCHEMA_VERSIONS = (1, 2, 3, 4, 5, 6)


def _integer(value: Any) -> int:
    if type(value) is not int and not (type(value) is float and value.is_integer()):
        raise InputError(f"{excerpt(str(value))} stands where an integer belongs")
    return int(value)


def _invariant(entry: dict[str, Any], n: int, group: Group) -> Invariant:
    polynomial = None
    if entry["terms"] is not None:
        terms = [(tuple(map(_integer, m)), _integer(c)) for c, m in entry["terms"]]
        polynomial = Polynomial.collect(n, terms)
    return Invariant(
        group.read(entry["label"]),
        tuple((_integer(sign), Form.parse(label)) for sign, label in entry["forms"]),
        _integer(entry["monomials"]),
        polynomial,
    )


def _quantities(
    entries: list[dict[str, Any]], n: int, r: int, no_limit: bool
) -> Quantities:
    """Rebuild the quantities from their formulas, and check each entry against them."""
    define = {entry["label"]: str(entry["formula"]) for entry in entries}
    asked = choose_quantities(n, None, define, None, no_limit=no_limit)
    quantities = build_quantities(asked, no_limit, silent)
    if len(define) < len(entries) or quantities.r != r:
        raise InputError("it has a name twice, or its r is not its highest degree")
    for entry, quantity in zip(entries, quantities):
        require_entry(entry, quantity)
    return quantities


def read_json(path: str | PathLike[str], *, no_limit: bool = False) -> Contents:
    """Open a generated JSON file.

    Parameters
    ----------
    path
        A file that was written in the format ``json``.
    no_limit
        Lift the limits on the size of quantities, whose formulas are expanded again.
        A file of quantities needs this if it was needed to write the file.

    Returns
    -------
    Basis
        The file's invariants, which ``verify`` can prove again. For a file of
        quantities it holds those, each with its ``formula`` and ``coefficients``.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> from generator import generate
    >>> with TemporaryDirectory() as folder:
    ...     [path] = generate(1, 2, out=folder, formats="json").paths
    ...     read_json(path).labels
    ('00', '11')
    """
    try:
        data = json.loads(Path(path).read_bytes())
        if data["schema_version"] not in SCHEMA_VERSIONS:
            raise InputError(
                f"it has schema version {data['schema_version']!r}, and this release "
                f"reads up to version {SCHEMA_VERSIONS[-1]}"
            )
        n, r = _integer(data["n"]), _integer(data["r"])
        if data["schema_version"] == 5:
            return _quantities(data["invariants"], n, r, no_limit)
        flags = dict.fromkeys(chain(*JSON_FLAGS.values()), False)
        flags |= {flag: data[flag] for flag in JSON_FLAGS[data["schema_version"]]}
        group = ring_of(unitary=flags["unitary"]).group
        invariants = tuple(_invariant(entry, n, group) for entry in data["invariants"])
        listed = data["degrees"] if data["schema_version"] > 1 else [r]
        degrees = check_degrees(map(_integer, listed))
        if degrees[-1] != r:
            raise InputError(f"its r is {r}, but its highest degree is {degrees[-1]}")
        parse_selection([each.form for each in invariants], n, degrees)
        basis = unchecked(
            Basis, n=n, r=r, degrees=degrees, invariants=invariants, **flags
        )
        check_basis(basis, no_limit=True)  # it may have been written with --no-limit
        return basis
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except KeyError as error:
        raise InputError(f"cannot read {path}: it lacks the key {error}") from None
    except (TypeError, ValueError, VerificationError) as error:
        raise InputError(f"cannot read {path}: {error}") from None
