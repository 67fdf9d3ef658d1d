"""Vectors and matrices from named parts: re and im, abs and phase, and an index."""

import re
from dataclasses import replace

import numpy as np

from generator.errors import InputError
from generator.readers.arrays import Table, dense_state
from generator.readers.basis_labels import (
    BASIS_LABEL,
    bit_strings,
    positions,
    scattered,
)
from generator.readers.measurements import check_not_counts
from generator.readers.notes import Guess, noted
from generator.readers.options import Options
from generator.readers.readings import array_state, table_state
from generator.readers.records.record import Field, Record
from generator.readers.syntax.text import numberings
from generator.states.dense import State
from generator.states.precision import SINGLE, Array, Digits, Rounding, roundings

_PAIRS = [("re", "im")] + [
    (r, "phase") for r in ("abs", "state", "value", "probability")
]
_MATRIX_NAME = re.compile(r"(?i)rho|density.?(matrix)?")
_ALONE = ("state", "array", "value", "re")


def _half_unit(table: Table) -> float:
    decimals = table.shown.decimals if isinstance(table.shown, Digits) else 0
    return 0.5 * 10.0**-decimals if decimals else 0.0


def _no_exact_polar() -> Array:
    raise InputError("for exact values, write each entry as in 3/5*exp(i*pi/4)")


def _angle_unit(angles: Field, phases: Table) -> float:
    name = angles.name.lower()
    if re.search(r"deg|\xb0", name):
        return np.pi / 180
    if re.search(r"(?<![a-z])(2 ?)?(pi|\u03c0)", name):
        return np.pi * (2 if re.search(r"2 ?\*? ?(pi|\u03c0)", name) else 1)
    if re.search("/|turn|cycle|[gm]rad", name) and "/rad" not in name:
        raise InputError(f"the unit of {angles} is not known; give rad, deg or pi")
    if "rad" not in name and np.abs(phases.values).max() > 6.3:
        raise InputError(f"{angles} exceeds 2 pi: name it phase_deg or phase_rad")
    return 1.0


def _polar(sizes: Table, phases: Table, unit: float, squared: bool) -> Table:
    """Return amplitudes from moduli and phases, with bounds on their rounding.

    ``unit`` is the unit of the phases in radians. With ``squared``, the sizes are
    probabilities.
    """
    moduli = sizes.values.real
    if squared and moduli.min() < 0:
        raise InputError("a probability is negative")
    if squared:
        moduli, half = np.sqrt(moduli), _half_unit(sizes)
        errors = (
            moduli - np.sqrt((moduli**2 - half).clip(0)) + (moduli == 0) * half**0.5
        )
    else:
        rounding = next(roundings(moduli, sizes.shown, float(np.linalg.norm(moduli))))
        errors = np.broadcast_to(rounding.entries, moduli.shape)
    errors = errors + np.abs(moduli) * _half_unit(phases) * unit
    values = moduli * np.exp(1j * unit * phases.values.real)
    shown = Rounding(errors, SINGLE if errors.max() > 1e-10 else 1e-13)
    return Table(values, sizes.names, shown, written=_no_exact_polar)


def _cartesian(real: Table, imaginary: Table) -> Table:
    shown = real.shown
    if isinstance(shown, Digits) and isinstance(other := imaginary.shown, Digits):
        shown = Digits(
            max(shown.decimals, other.decimals),
            max(shown.significant, other.significant),
            fixed=shown.fixed and other.fixed and shown.decimals == other.decimals,
        )
    return Table(
        np.stack([real.values, imaginary.values], axis=-1),
        real.names,
        shown,
        written=lambda: np.stack([real.exact(), imaginary.exact()], axis=-1),
    ).paired()


def entry_fields(record: Record, beside: Field | None = None) -> list[Field]:
    """Return the one or two fields that give complex entries, or an empty list."""
    for roles in _PAIRS:
        first = record.lists(roles[0], beside=beside)
        if first and (second := record.one(roles[1], beside=first[0])):
            return [record.one(roles[0], beside=second) or first[0], second]
    for role in _ALONE:
        if found := record.one(role, beside=beside):
            return [found]
    return []


def entry_table(fields: list[Field]) -> Table:
    """Return the complex entries of the fields that ``entry_fields`` found."""
    if len(fields) == 1:
        return fields[0].numbers()
    first, second = fields
    squared, polar = first.role == "probability", second.role == "phase"
    a, b = first.numbers(scaled=squared), second.numbers(scaled=polar)
    if a.values.shape != b.values.shape:
        raise InputError(
            f"{first} has the shape {a.values.shape}, but {second} has {b.values.shape}"
        )
    if a.values.imag.any() or b.values.imag.any():
        raise InputError(f"{first} and {second} must be real")
    if 1 in a.values.shape:
        a, b = a.mapped(np.ravel), b.mapped(np.ravel)
    return _polar(a, b, _angle_unit(second, b), squared) if polar else _cartesian(a, b)


def _index(record: Record, entries: Field, count: int) -> Field | None:
    """Return the field that gives the index of each entry, or None."""
    found = record.lists("index", "outcome", beside=entries)
    if entries.what != "column":  # a list that merely names things is no index
        found = [
            each
            for each in found
            if len(each.cells) == count and all(map(BASIS_LABEL.fullmatch, each.cells))
        ]
    record.use(*found)
    counting = numberings(count)
    telling = [each for each in found if each.cells not in counting] or found[-1:]
    if len(telling) > 1:
        raise InputError(
            f"{telling[0]} and {telling[1]} both give the order of the entries"
        )
    return telling[0] if telling else None


def _check_not_placing(record: Record, entries: Field, count: int) -> None:
    """Refuse an unused list that looks like the entries' indices in another order."""
    for each in record.lists("", "harmless", "row", "column", beside=entries):
        if not isinstance(each.content, list) or len(labels := each.cells) != count:
            continue
        bits = bit_strings(labels) or []
        width = max(count - 1, 1).bit_length()
        if len(set(bits)) == count and len(set(map(len, bits))) == 1:
            placing = bits != [f"{k:0{width}b}" for k in range(count)]
        else:
            orders = numberings(count)
            placing = any(set(labels) == set(o) and labels != o for o in orders)
        if placing and each not in record.used:
            raise InputError(
                f"{each} may give the order of the entries; name it `basis`, or "
                "remove it"
            )


def _name_doubts(
    record: Record, first: Field, table: Table, state: State
) -> list[Guess]:
    """Return warnings where a name does not fit the data, as ``rho`` on a vector."""
    doubts = []
    if first.role == "re" and first.what != "column" and not record.lists("im"):
        doubts.append(f"{first} has no imaginary part beside it")
    if _MATRIX_NAME.fullmatch(first.name) and state.source == "state vector":
        doubts.append(f"{first} is read as a vector; give a matrix row by row")
    for shape in (each for each in record.lists("harmless") if each.name == "shape"):
        if shape.cells != list(map(str, table.values.shape)):
            doubts.append(f"{shape} is not that of {first}, and is not used")
    return list(map(Guess, doubts))


def _placed(table: Table, axes: list[Field], options: Options) -> State:
    """Return the vector or matrix whose entries have the indices in ``axes``."""
    found = [positions(each.cells, each.name, options) for each in axes]
    places, sizes = list(zip(*(f.places for f in found))), [f.size for f in found]
    if table.values.ndim != 1 or len(places) != len(table.values):
        if places != [(k,) for k in range(len(table.values))]:
            raise InputError(f"{axes[0]} must list the basis in order, as 00, 01, ...")
        return dense_state(table, options)
    kind = "density" if len(axes) == 2 else "vector"
    state = dense_state(scattered(table, places, sizes), replace(options, kind=kind))
    return noted(state, found[0].notes)


def dense_content(record: Record, options: Options) -> State | None:
    """Return the dense state that a record's entries give, or None if it has none."""
    if not (fields := entry_fields(record)):
        return None
    first, table = fields[0], entry_table(fields)
    record.use(*fields)
    if len(fields) == 2:  # any other form of the same entries cannot change them
        for other in record.lists("phase", "im"):
            if other not in fields:
                record.recast(other, "again")
    axes = [record.one(role, beside=first) for role in ("row", "column")]
    if not all(axes):
        axes = [_index(record, first, len(table.values))]
    record.use(*axes)
    if not axes[0]:
        _check_not_placing(record, first, len(table.values))
    if (
        _MATRIX_NAME.fullmatch(first.name)
        and table.values.shape == (len(table.values),) * 2
    ):
        options = replace(options, kind=options.kind or "density")
    if len(fields) == 1 and table.values.shape[2:] == (2,):
        table = table.paired()
    plain = len(fields) == 1 and not re.search("(?i)amp|psi|coef", first.name)
    if plain and first.role == "value" and axes[0] and not axes[1:]:
        check_not_counts(table.values, options)
    state: State
    if axes[0]:
        state = _placed(table, [each for each in axes if each], options)
    elif len(fields) == 2 or first.role == "re" or first.what == "column":
        state = dense_state(table, options)
    elif isinstance(first.value, np.ndarray):
        state = array_state(first.value, options, first.name)
    else:
        state = table_state(table, options)
    return noted(state, _name_doubts(record, first, table, state))
