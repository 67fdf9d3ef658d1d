"""Check and convert the fields of the public dataclasses.

A public constructor checks its arguments against the type annotations of its class, and
then checks that they are mathematically right, which can be slow. The package's own
results are right by construction, so it builds them with ``unchecked``, which skips
both checks.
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

# A function that converts a value to one type, or raises TypeError with the reason.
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
    """Build a frozen dataclass from all its fields, without running its checks."""
    made = object.__new__(kind)
    for name, value in values.items():
        object.__setattr__(made, name, value)
    return made


def set_fields(frozen: object, /, **values: Any) -> None:
    """Set fields of a frozen dataclass, for use in its ``__post_init__``."""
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
    """Return the items of a collection as a tuple, or raise TypeError.

    Strings and mappings are refused, and so are sets if the order matters.
    """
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
    """Return a value converted to the annotated type, or raise InputError.

    Lists become tuples, so the caller cannot change them afterwards.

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
    """Convert the named fields of a dataclass (by default, all) to their types."""
    kind: type = type(made)
    annotations = _annotations(kind)
    for name in names or annotations:
        if type(value := getattr(made, name)) is not annotations[name]:
            value = conformed(value, annotations[name], f"{kind.__name__}.{name}")
            object.__setattr__(made, name, value)


def require_fields(made: object, subject: str, /, **expected: Any) -> None:
    """Raise InputError unless the fields of a dataclass have the expected values.

    In the message, ``subject`` names the thing that determines those values.
    """
    for name, value in expected.items():
        if (given := getattr(made, name)) != value:
            raise InputError(
                f"{type(made).__name__}.{name} is {short_repr(given)}, but for "
                f"{subject} it must be {short_repr(value)}"
            )
