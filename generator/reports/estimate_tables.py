"""Estimates as text, CSV, JSON and LaTeX."""

import json
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from math import isfinite, isnan, nan
from typing import Any

import numpy as np

from generator.algebra.rings.choice import ring_of
from generator.display import latex, uncertainty
from generator.estimates.result import (
    TOO_THIN,
    Estimates,
    remarks,
    table_heads,
    table_rows,
)
from generator.formulas.definitions import NAME
from generator.reports import tables
from generator.values import long_labels
from generator.values.long_labels import Name

_COLUMN_DIGITS = 46  # digits that fit across one column of a journal's page
_MOST_DIGITS = 54  # digits that fit there in the smallest type
_LABEL_DIGITS = 16  # the part of a label that cannot break


def key_heading(estimates: Estimates) -> str:
    """Return the heading for the column of keys, such as "Quantity"."""
    return tables.key_heading(
        estimates.values,
        ring_of(symmetric=estimates.symmetric, unitary=estimates.unitary),
    )


def _covariance(estimates: Estimates) -> Iterator[list[float]]:
    """Yield the rows of the covariance, with NaN wherever a value has no error."""
    undefined = np.isnan([row.error for row in table_rows(estimates).values()])
    for own, row in zip(undefined, estimates.covariance):
        yield np.where(undefined | own, nan, row).tolist()


def _columns(estimates: Estimates) -> list[list[tuple[str, str]]]:
    """Return the columns of rounded numbers, with each cell as (text, padding).

    The padding, such as "00" or ".00", is as wide as the space that must follow the
    number to align the decimal points.
    """
    rows = map(uncertainty.cells, table_rows(estimates).values())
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
    """Return the lines of remarks that go below a table."""
    keys_of: dict[str, list[str]] = defaultdict(list)
    for key, remark in remarks(estimates).items():
        keys_of[remark].append(key)
    named = dict(zip(estimates.values, names))
    reasons = [
        spell_name(named[first])
        + f", like {len(others):,} more," * bool(others)
        + f" {spell_reason(remark)}"
        for remark, (first, *others) in keys_of.items()
    ]
    return [long_labels.NOTE] * any(name.place for name in names) + reasons


def _text_table(
    heads: Sequence[str], names: Sequence[Name], rows: Sequence[Sequence[str]]
) -> str:
    """Lay out a table. A long name gets a line of its own, above its numbers."""
    stubs = [heads[0], *map(str, names)]
    short = [stub * (len(stub) <= long_labels.LONG) for stub in stubs]
    body = [[stub, *row] for stub, row in zip(short, [heads[1:], *rows])]
    lines = tables.text_table(body, "<" + ">" * (len(heads) - 1)).split("\n")
    return "\n".join(
        line if kept else f"{stub}\n{line}"
        for stub, kept, line in zip(stubs, short, lines)
    )


def text_estimates(estimates: Estimates, *, covariance: bool = False) -> str:
    """Return a text table, with each value to the digits that its error supports."""
    names = long_labels.names(estimates.values)
    rows = [
        [cell + " " * len(gap) for cell, gap in row]
        for row in zip(*_columns(estimates))
    ]
    parts = [
        _text_table(["label", *table_heads(estimates)], names, rows),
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
    """Return the estimates as CSV in full precision.

    An undefined number is an empty cell, and a column of remarks says why. The
    covariance adds a column for each value.
    """

    def quoted(text: str) -> str:
        return '"' + text.replace('"', '""') + '"'

    def cells(numbers: Iterable[float]) -> list[str]:
        return ["" if isnan(number) else repr(number + 0.0) for number in numbers]

    keys, rows = estimates.values, table_rows(estimates).values()
    heads = ["value", "error", *["target", "distance"] * (estimates.target is not None)]
    heads += ["low", "high", *["target_error"] * bool(estimates.measured_target)]
    columns = {head: cells(getattr(row, head) for row in rows) for head in heads}
    columns["level"] = cells([estimates.level] * len(keys))
    if own := remarks(estimates):
        columns["remark"] = [quoted(f"It {own[k]}") if k in own else "" for k in keys]
    if covariance:  # it is symmetric, so its rows are its columns
        for key, column in zip(keys, _covariance(estimates)):
            columns[quoted(f"covariance {key}")] = cells(column)
    lines = [["label", *columns], *zip(map(quoted, keys), *columns.values())]
    return "\n".join(map(",".join, lines))


def _strict(value: float | None) -> float | None:
    return value + 0.0 if value is not None and isfinite(value) else None


def _strict_intervals(estimates: Estimates) -> dict[str, list[float] | None]:
    return {
        key: [end + 0.0 for end in ends] if all(map(isfinite, ends)) else None
        for key, ends in estimates.intervals.items()
    }


def json_estimates(estimates: Estimates, *, covariance: bool = False) -> str:
    """Return the estimates as JSON in full precision, with null for the undefined."""
    rows = table_rows(estimates)

    def column(name: str) -> dict[str, float | None]:
        return {key: _strict(getattr(row, name)) for key, row in rows.items()}

    found: dict[str, Any] = {
        "n": estimates.n,
        "shots": estimates.shots,
        "settings": estimates.settings,
    }
    if estimates.symmetric:
        found["symmetric"] = True
    if estimates.unitary:
        found["unitary"] = True
    found |= {"values": column("value"), "errors": column("error")}
    found |= {"intervals": _strict_intervals(estimates), "level": estimates.level}
    if estimates.target is not None:
        found |= {"target": column("target"), "distances": column("distance")}
    if other := estimates.measured_target:
        found["target_errors"] = column("target_error")
        found["target_intervals"] = _strict_intervals(other)
    if estimates.undefined:
        found["undefined"] = estimates.undefined
    if estimates.too_thin:
        found["too_thin"] = dict.fromkeys(estimates.too_thin, TOO_THIN)
    if covariance:
        found["covariance"] = [
            list(map(_strict, row)) for row in _covariance(estimates)
        ]
    return json.dumps(found, allow_nan=False)


def _latex_words(text: str) -> str:
    """Escape a text for LaTeX's text mode, so that it can break between words."""

    def escaped(word: str) -> str:
        if re.fullmatch(r"[A-Za-z0-9.,:;()]+(-[A-Za-z0-9.,]+)*", word):
            return word
        return "$" + latex.text(word).replace(r"\text{", r"\mbox{") + "$"

    pieces = (re.findall(".{1,24}", word) for word in text.split())
    return " ".join(r"\allowbreak{}".join(map(escaped, each)) for each in pieces)


def _latex_name(name: Name) -> str:
    if re.fullmatch(NAME, name.key) or long_labels.is_label(name.key):
        return tables.latex_key(name.key) + name.place.replace("-", "--")
    return _latex_words(name.key)


def _latex_cell(cell: str, gap: str) -> str:
    number = f"${uncertainty.as_math(cell)}$" if cell else ""
    return number + (rf"\hphantom{{{gap}}}" if gap else "")


def _digits(cell: str, gap: str) -> int:
    """Estimate a number's width in LaTeX, in digits. Signs and exponents are wider."""
    return len(cell + gap) + cell.startswith(("-", "+")) + 3 * ("e" in cell[-5:-3])


def _stack_pairs(rows: list[list[str]], widths: list[int]) -> None:
    """Stack pairs of columns, such as a value and its error, until the table fits."""
    heads = rows[0]
    for ending in ("Its error", "high", "Error"):
        places = [k for k, head in enumerate(heads) if k and head.endswith(ending)]
        if places and min(widths[0], _LABEL_DIGITS) + sum(widths[1:]) > _MOST_DIGITS:
            pair = slice(places[0] - 1, places[0] + 1)
            for row in rows:
                row[pair] = [r" \\ ".join(filter(None, row[pair]))]
            widths[pair] = [max(widths[pair])]


def latex_estimates(estimates: Estimates) -> str:
    """Return the table of ``estimate --latex``."""
    from generator.templating import fill

    names, columns = long_labels.names(estimates.values), _columns(estimates)
    heads = [key_heading(estimates), *map(str.capitalize, table_heads(estimates))]
    widths = [max(len(str(each)) for each in [heads[0], *names])] + [
        max([len(head) + ("%" in head), *(_digits(*cell) for cell in column)])
        for head, column in zip(heads[1:], columns or [[]] * len(heads))
    ]
    rows = [
        [_latex_name(name), *(_latex_cell(*cell) for cell in row)]
        for name, row in zip(names, zip(*columns))
    ]
    fits = sum(widths) + 2 * len(widths) <= _COLUMN_DIGITS
    _stack_pairs([heads, *rows], widths)
    return fill(
        "latex/estimates.tex.j2",
        summary=str(estimates),
        heads=[head.replace("%", r"\%") for head in heads],
        level=uncertainty.percent(estimates.level),
        rows=rows,
        short=fits and len(rows) <= tables.PAGE_ROWS,
        widths=widths,
        remarks=tables.legend(estimates.values)
        + _remarks(estimates, names, _latex_name, _latex_words),
    ).rstrip("\n")
