"""Reword errors, including those that other libraries raise on an input."""

from collections.abc import Iterator
from contextlib import contextmanager

from generator.errors import InputError, InputWarning


@contextmanager
def own_errors(preface: str) -> Iterator[None]:
    """Turn another library's exception into an InputError that starts ``preface``."""
    try:
        yield
    except (InputError, InputWarning, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in Rust is no Exception
        cause = str(error).strip().partition("\n")[0][:200] or type(error).__name__
        raise InputError(f"{preface}: {cause}") from error


@contextmanager
def reworded(before: str = "", after: str = "") -> Iterator[None]:
    """Put some words around the message of any ``InputError``."""
    try:
        yield
    except InputError as error:
        error.args = (f"{before}{error}{after}",)
        raise
