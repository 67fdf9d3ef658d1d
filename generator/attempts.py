"""Trying one method, and moving on to the next if it needs too much work."""

from generator.errors import TooCostlyError
from generator.log import explain


class attempt:  # in lower case, as contextlib's classes are
    """A block that tries one method.

    If the block raises ``TooCostlyError``, that is logged, and the code after the block
    runs. Every other error passes through.

    >>> with attempt("a long search"):
    ...     raise TooCostlyError("it has too many cases")
    """

    def __init__(self, method: str) -> None:
        self._method = method

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, _: object) -> bool:
        if isinstance(error, TooCostlyError):
            explain(f"gave up {self._method}: {error}")
        return isinstance(error, TooCostlyError)
