"""Find a file's format, by letting every format that it resembles try to read it."""

import re
from dataclasses import replace
from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from generator.errors import InputError, excerpt
from generator.log import explain
from generator.readers import files
from generator.readers.arrays import Table
from generator.readers.choice import AmbiguityError, same_state
from generator.readers.counts.files import LONG, has_measurements
from generator.readers.measurements import MeasurementsError, check_not_settings
from generator.readers.notes import Guess, noted
from generator.readers.options import KINDS, TAKES_MANY, Options
from generator.readers.source import HEADED, Format, Source
from generator.readers.syntax.row_names import without_row_names
from generator.spelling import option, reading_option
from generator.states.dense import State

_CLEAR_LEAD = 2  # a format with this many times the score wins, with a warning


@cache
def formats() -> tuple[Format, ...]:
    """Return all the formats, one from each module of ``readers.files``."""
    names = sorted(each.name for each in iter_modules(files.__path__))
    return tuple(import_module(f"{files.__name__}.{name}").FORMAT for name in names)


def _resembled(source: Source) -> dict[Format, float]:
    """Return the formats that a file resembles with their scores, the highest first."""
    scores = {each: each.resemblance(source) for each in formats()}
    least = best if (best := max(scores.values())) >= HEADED else 1e-9
    ranked = sorted(scores, key=lambda each: (-scores[each], _unnamed(each, source)))
    return {each: scores[each] for each in ranked if scores[each] >= least}


def _unnamed(form: Format, source: Source) -> bool:
    return source.suffix not in form.suffixes


def _unknown(source: Source) -> InputError:
    if source.text is None:
        return InputError(
            "it is neither text nor an .npy, .npz or .mat file; pickles are not read"
        )
    if not source.lines:
        return InputError("it is empty, or holds only comments")
    number, text = source.lines[0]
    return InputError(
        f"line {number}: {excerpt(text)} is not numbers, Pauli strings, kets, a graph "
        "or a circuit; write it plainly, as XX,-ZZ or 0.6, 0.8i or 0-1 1-2"
    )


def _asked(source: Source, options: Options) -> dict[Format, float]:
    if not (resembled := _resembled(source)):
        raise _unknown(source)
    closest = next(iter(resembled)).name
    if source.rewritten:
        resembled = {f: s for f, s in resembled.items() if f.named_rows}
    asked = {f: s for f, s in resembled.items() if any(map(options.allows, f.kinds))}
    if not asked:
        kind = reading_option("kind", options.kind)
        raise InputError(f"it holds {closest}, which cannot be {kind}")
    asked = {f: s for f, s in asked.items() if f.by_line or not options.lines}
    if not asked:
        raise InputError(
            f"{option('lines')} takes a state a line, but it holds {closest}"
        )
    return asked


def _with_named_rows(source: Source) -> list[tuple[Source, tuple[str, ...]]]:
    """Return [(the file without its row names, a note)] if that applies, or else []."""
    if not source.lines or not (found := without_row_names(source.lines)):
        return []
    unnamed = replace(source, rewritten=found[0])
    marked = any(score >= HEADED for score in _resembled(source).values())
    fits = any(each.named_rows for each in _resembled(unnamed))
    return [(unnamed, (found[1],))] if fits and not marked else []


def _lacks_header(source: Source) -> bool:
    """Return True if each row is a Pauli string after a number, or beside a sign."""
    word, between = "[IXYZ_]+", r"[\s,;]+"
    row = rf"(?:[+-]|[+-]?[\d.]+%?){between}{word}|{word}{between}[+-]"
    return source.share(re.compile(row).fullmatch) == 1


def read_source(source: Source, options: Options) -> list[State]:
    """Return the states in a file, which may have a name before each row."""
    head = source.text[:LONG] if len(source.content) > LONG and source.text else ""
    if head and has_measurements(Source(head.rpartition("\n")[0])):
        raise MeasurementsError.of()  # every format would be slow to fail on it
    errors = []
    for each, notes in [*_with_named_rows(source), (source, ())]:
        try:
            first, *rest = _agreed_states(each, options)
        except InputError as error:
            errors.append(error)
        else:
            return [replace(first, notes=(*first.notes, *notes)), *rest]
    if has_measurements(source):
        raise MeasurementsError.of()
    check_not_settings(source.sample)
    if _lacks_header(source):
        advice = "head its columns, as in value,pauli or sign,stabilizer"
        errors[0].args = (f"{errors[0]}; {advice}",)
    raise errors[0]


def _agreed_states(source: Source, options: Options) -> list[State]:
    """Read a file in each format that it resembles, and return the states.

    If formats disagree, the file's suffix or a clear lead in resemblance decides.
    Otherwise AmbiguityError is raised.
    """
    scores = _asked(source, options)
    found: dict[Format, list[State]] = {}
    errors = []
    for each in scores:
        try:
            states = each.read(source, options)
        except MeasurementsError:
            raise
        except InputError as error:
            errors.append(error)
            continue
        if not any(
            len(states) == len(other) and all(map(same_state, states, other))
            for other in found.values()
        ):
            found[each] = states
    if not found:
        raise errors[0]
    best, *rivals = [f for f in found if not _unnamed(f, source)] or found
    if rivals and scores[best] < _CLEAR_LEAD * scores[rivals[0]]:
        raise AmbiguityError.between(
            sorted((f.kinds[0] for f in (best, *rivals)), key=KINDS.index)
        )
    states = found[best]
    if len(states) != 1 and not (states and options.many):
        raise InputError(f"it holds {len(states):,} states; {TAKES_MANY}")
    others = ", ".join(each.name for each in scores if each is not best)
    explain(
        f"read {excerpt(source.name) if source.name else 'the text'} as {best.name}"
        + (f"; also tried: {others}" if others else ", the only likely format")
    )
    guesses = (
        Guess(
            f"it is read as {best.name}; {reading_option('kind', f.kinds[0])} reads it "
            f"as {f.name}"
        )
        for f in rivals
    )
    return [noted(states[0], guesses), *states[1:]]


def read_matrix(source: Source) -> Table:
    """Return the matrix in a file that holds just one."""
    if not (resembled := _resembled(source)):
        raise _unknown(source)
    for each in resembled:
        if each.matrix:
            return each.matrix(source)
    raise InputError(f"it holds {next(iter(resembled)).name}, not a matrix of bits")
