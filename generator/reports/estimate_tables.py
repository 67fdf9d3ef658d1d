"""Estimates as text, CSV, JSON and LaTeX."""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from math import isfinite, isnan, nan
from typing import Any

import numpy as np

from generator.display import latex, uncertainty
from generator.estimates.result import Estimates
from generator.reports import tables
from generator.values import long_labels
from generator.values.long_labels import Name
from generator.values.quantities import QUANTITY_KEYS

_COLUMN_DIGITS = 46  # what a column of a journal's page holds


def key_heading(estimates: Estimates) -> str:
    """What the keys of some estimates are."""
    return tables.key_heading(
        estimates.values, symmetric=estimates.symmetric, unitary=estimates.unitary
    )


def _heads(estimates: Estimates) -> list[str]:
    return ["value", "error", *["target", "distance"] * (estimates.target is not None)]


def _numbers(estimates: Estimates) -> Iterator[tuple[float, ...]]:
    """The numbers under the heads, for each key. An undefined value has no error."""
    target, distances = estimates.target, estimates.distances
    for key, value in estimates.values.items():
        own = value, nan if isnan(value) else estimates.errors[key]
        yield (*own, target[key], distances[key]) if target and distances else own


def _covariance(estimates: Estimates) -> Iterator[list[float]]:
    """Its rows, with NaN for whatever involves an undefined value."""
    undefined = np.array([key in estimates.undefined for key in estimates.values])
    for own, row in zip(undefined, estimates.covariance):
        yield np.where(undefined | own, nan, row).tolist()


def _columns(estimates: Estimates) -> list[list[tuple[str, str]]]:
    """Each rounded number, with zeros as wide as the gap that aligns its point."""
    rows = [uncertainty.cells(*numbers) for numbers in _numbers(estimates)]
    columns = []
    for column in zip(*rows):
        tails = [re.fullmatch(r"[-+]?\d+(\.\d+|)", cell) for cell in column]
        longest = max((len(tail[1]) for tail in tails if tail), default=0)
        full = ".".ljust(longest, "0")[:longest]
        gaps = [full[len(tail[1]) :] if tail else "" for tail in tails]
        columns.append(list(zip(column, gaps)))
    return columns


def _remarks(
    estimates: Estimates,
    names: Sequence[Name],
    spell_name: Callable[[Name], str] = str,
    spell_reason: Callable[[str], str] = str,
) -> list[str]:
    """The lines below a table."""
    reasons = [
        f"{spell_name(name)} is undefined: {spell_reason(estimates.undefined[key])}"
        for key, name in zip(estimates.values, names)
        if key in estimates.undefined
    ]
    return [long_labels.NOTE] * any(name.place for name in names) + reasons


def _text_table(
    heads: Sequence[str], names: Sequence[Name], rows: Sequence[Sequence[str]]
) -> str:
    """A name that is still long gets a line of its own, above its numbers."""
    stubs = [heads[0], *map(str, names)]
    short = [stub * (len(stub) <= long_labels.LONG) for stub in stubs]
    body = [[stub, *row] for stub, row in zip(short, [heads[1:], *rows])]
    lines = tables.text_table(body, "<" + ">" * (len(heads) - 1)).split("\n")
    return "\n".join(
        line if kept else f"{stub}\n{line}"
        for stub, kept, line in zip(stubs, short, lines)
    )


def text_estimates(estimates: Estimates, *, covariance: bool = False) -> str:
    """Each value to the digits that its error supports."""
    names = long_labels.names(estimates.values)
    rows = [
        [cell + " " * len(gap) for cell, gap in row]
        for row in zip(*_columns(estimates))
    ]
    parts = [
        _text_table(["label", *_heads(estimates)], names, rows),
        "\n".join(_remarks(estimates, names)),
    ]
    if covariance:
        heads = [str(name) for name in names]
        if any(len(head) > long_labels.LONG for head in heads):
            heads = [f"column {k + 1}" for k in range(len(heads))]
        matrix = [
            [f"{v + 0.0:.2e}" if isfinite(v) else uncertainty.UNDEFINED for v in row]
            for row in _covariance(estimates)
        ]
        parts.append(_text_table(["covariance", *heads], names, matrix))
    return "\n\n".join(filter(None, parts))


def csv_estimates(estimates: Estimates, *, covariance: bool = False) -> str:
    """In full precision, with an empty cell for what is undefined.

    The covariance adds a column for each value.
    """

    def quoted(key: str) -> str:
        return '"' + key.replace('"', '""') + '"'

    keys, heads, rows = estimates.values, _heads(estimates), _numbers(estimates)
    if covariance:
        heads += [quoted(f"covariance {key}") for key in keys]
        rows = ((*a, *b) for a, b in zip(rows, _covariance(estimates)))
    lines = (
        ",".join([quoted(key), *("" if isnan(v) else repr(v + 0.0) for v in row)])
        for key, row in zip(keys, rows)
    )
    return "\n".join([",".join(["label", *heads]), *lines])


def json_estimates(estimates: Estimates, *, covariance: bool = False) -> str:
    """In full precision. JSON has no NaN, so what is undefined is null."""

    def strict(value: float) -> float | None:
        return value + 0.0 if isfinite(value) else None

    keys, rows = estimates.values, list(_numbers(estimates))
    found: dict[str, Any] = {
        "n": estimates.n,
        "shots": estimates.shots,
        "settings": estimates.settings,
    }
    if estimates.symmetric:
        found["symmetric"] = True
    if estimates.unitary:
        found["unitary"] = True
    parts = ["values", "errors", *["target"] * (estimates.target is not None)]
    for k, part in enumerate(parts):
        found[part] = {key: strict(row[k]) for key, row in zip(keys, rows)}
    if estimates.undefined:
        found["undefined"] = estimates.undefined
    if covariance:
        found["covariance"] = [list(map(strict, row)) for row in _covariance(estimates)]
    return json.dumps(found, allow_nan=False)


def _latex_words(text: str) -> str:
    """Any text in text mode, where it can break between its words."""

    def escaped(word: str) -> str:
        if re.fullmatch(r"[A-Za-z0-9.,:;()]+(-[A-Za-z0-9.,]+)*", word):
            return word
        return "$" + latex.text(word).replace(r"\text{", r"\mbox{") + "$"

    pieces = (re.findall(".{1,24}", word) for word in text.split())
    return " ".join(r"\allowbreak{}".join(map(escaped, each)) for each in pieces)


def _latex_name(name: Name) -> str:
    if name.key in QUANTITY_KEYS or long_labels.is_label(name.key):
        return tables.latex_key(name.key) + name.place.replace("-", "--")
    return _latex_words(name.key)


def _latex_cell(cell: str, gap: str) -> str:
    number = f"${uncertainty.as_math(cell)}$" if cell else ""
    return number + (rf"\hphantom{{{gap}}}" if gap else "")


def _digits(cell: str, gap: str) -> int:
    """About how wide a number is in LaTeX, where a sign and an exponent are wider."""
    return len(cell + gap) + cell.startswith(("-", "+")) + 3 * ("e" in cell[-5:-3])


def latex_estimates(estimates: Estimates) -> str:
    """The table of ``estimate --latex``."""
    from generator.templating import fill

    names, columns = long_labels.names(estimates.values), _columns(estimates)
    heads = [
        key_heading(estimates),
        *(head.capitalize() for head in _heads(estimates)),
    ]
    widths = [max(len(str(each)) for each in [heads[0], *names])] + [
        max([len(head), *(_digits(*cell) for cell in column)])
        for head, column in zip(heads[1:], columns or [[]] * len(heads))
    ]
    rows = [
        [_latex_name(name), *(_latex_cell(*cell) for cell in row)]
        for name, row in zip(names, zip(*columns))
    ]
    fits = sum(widths) + 2 * len(widths) <= _COLUMN_DIGITS
    return fill(
        "latex/estimates.tex.j2",
        summary=str(estimates),
        heads=heads,
        rows=rows,
        short=fits and len(rows) <= tables.PAGE_ROWS,
        widths=widths,
        remarks=tables.legend(estimates.values)
        + _remarks(estimates, names, _latex_name, _latex_words),
    ).rstrip("\n")
