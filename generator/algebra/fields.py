"""The checks behind the public dataclasses.

A constructor holds what it is given against the annotations of its class, and then
against the mathematics, however long that takes. The package's own results are right by
construction, so ``unchecked`` makes those and the inner loops pay nothing.
"""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import fields
from fractions import Fraction
from functools import cache
from numbers import Rational, Real
from operator import index
from os import PathLike
from pathlib import Path
from reprlib import repr as short_repr
from types import NoneType, UnionType
from typing import Any, TypeVar, get_args, get_origin

from generator.errors import InputError

T = TypeVar("T")

# Gives a value in the type of an annotation, or raises TypeError with the reason.
_Reader = Callable[[Any], Any]

_NAMES = {
    int: "a whole number",
    float: "a real number",
    Fraction: "a fraction",
    bool: "True or False",
    str: "a string",
    Path: "a path",
}


def unchecked(kind: type[T], /, **values: Any) -> T:
    """A frozen dataclass from all its fields, which are known to be right."""
    made = object.__new__(kind)
    for name, value in values.items():
        object.__setattr__(made, name, value)
    return made


def set_fields(frozen: object, /, **values: Any) -> None:
    """Write to a frozen dataclass while it is being made."""
    for name, value in values.items():
        object.__setattr__(frozen, name, value)


def _misfit(value: Any, wanted: str) -> TypeError:
    return TypeError(f"{short_repr(value)} stands where {wanted} belongs")


def _single(kind: type, value: Any) -> Any:
    if type(value) is kind:
        return value
    if kind is int:
        with suppress(TypeError):
            return index(value)
    elif kind is float and isinstance(value, Real):
        return float(value)
    elif kind is Fraction and isinstance(value, Rational):
        return Fraction(value)
    elif kind is bool and getattr(value, "dtype", None) == "bool" and not value.shape:
        return bool(value)  # NumPy's
    elif isinstance(value, str) and hasattr(kind, "parse"):
        return kind.parse(value)  # a label stands for its form
    elif kind is Path and isinstance(value, str | PathLike):
        return Path(value)
    elif isinstance(value, kind):
        return value
    raise _misfit(value, _NAMES.get(kind, f"an object of the class {kind.__name__}"))


def _items(value: Any, *, ordered: bool) -> tuple[Any, ...]:
    """A string is one thing and not a list of its letters, and a set has no order."""
    if type(value) is tuple:
        return value
    wrong = isinstance(value, str | bytes | Mapping) or (
        ordered and isinstance(value, set | frozenset)
    )
    if wrong or not isinstance(value, Iterable):
        raise _misfit(value, "a tuple" if ordered else "a set")
    return tuple(value)


@cache
def _reader(annotation: Any) -> _Reader:
    origin, parts = get_origin(annotation), get_args(annotation)
    if annotation is Any:
        return lambda value: value
    if origin is None:
        return lambda value: _single(annotation, value)
    if origin is UnionType and NoneType not in parts:  # one of several classes
        return lambda value: (
            value if isinstance(value, parts) else _single(parts[0], value)
        )
    first = _reader(parts[0])
    if origin is UnionType and parts[1:] == (NoneType,):
        return lambda value: None if value is None else first(value)
    if origin is frozenset or (origin is tuple and parts[-1] is ...):
        return lambda value: origin(map(first, _items(value, ordered=origin is tuple)))
    readers = list(map(_reader, parts))

    def fixed_length(value: Any) -> tuple[Any, ...]:
        if len(items := _items(value, ordered=True)) != len(readers):
            raise _misfit(value, f"a tuple of {len(readers)}")
        return tuple([read(item) for read, item in zip(readers, items)])

    def mapping(value: Any) -> dict[Any, Any]:
        if not isinstance(value, Mapping):
            raise _misfit(value, "a dict")
        return dict(map(fixed_length, value.items()))

    return {tuple: fixed_length, dict: mapping}[origin]


def conformed(value: Any, annotation: Any, name: str) -> Any:
    """A value in a type. Lists become tuples, so their owner cannot change them.

    >>> conformed([[1, "a"]], tuple[tuple[int, str], ...], "pairs")
    ((1, 'a'),)
    >>> conformed([1.5], tuple[int, ...], "sizes")
    Traceback (most recent call last):
    generator.errors.InputError: sizes: 1.5 stands where a whole number belongs
    """
    try:
        return _reader(annotation)(value)
    except TypeError as error:
        raise InputError(f"{name}: {error}") from None


@cache
def _annotations(kind: type) -> dict[str, Any]:
    return {each.name: each.type for each in fields(kind)}


def conform(made: object, *names: str) -> None:
    """Bring the named fields of a new dataclass, or else all, to their annotations."""
    kind: type = type(made)
    annotations = _annotations(kind)
    for name in names or annotations:
        if type(value := getattr(made, name)) is not annotations[name]:
            value = conformed(value, annotations[name], f"{kind.__name__}.{name}")
            object.__setattr__(made, name, value)


def require_fields(made: object, subject: str, /, **expected: Any) -> None:
    """Refuse fields that differ from the expected ones, which ``subject`` fixes."""
    for name, value in expected.items():
        if (given := getattr(made, name)) != value:
            raise InputError(
                f"{type(made).__name__}.{name} is {short_repr(given)}, but for "
                f"{subject} it must be {short_repr(value)}"
            )
