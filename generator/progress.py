"""The hook through which long loops report how far they are."""

from collections.abc import Iterable
from typing import Protocol, TypeVar

T = TypeVar("T")


class Progress(Protocol):
    """Wraps a loop, as ``tqdm.tqdm`` does."""

    def __call__(
        self, items: Iterable[T], /, *, desc: str, total: int | None = None
    ) -> Iterable[T]: ...


def silent(
    items: Iterable[T], /, *, desc: str, total: int | None = None
) -> Iterable[T]:
    """Return the items unchanged. This is the ``Progress`` that shows nothing."""
    return items
