"""The limits that several methods of evaluation share."""

from generator.algebra.sizes import spell
from generator.errors import TooCostlyError
from generator.spelling import option

MAX_FORMS = 500_000  # evaluated one by one
MAX_ROWS = 50_000_000  # in all of those forms together


def over(amount: str, limit: int) -> TooCostlyError:
    """Return the error for an amount that is over a limit."""
    return TooCostlyError(
        f"{amount}, over the limit of {limit:,}; ask for less, or pass "
        f"{option('no_limit', of='evaluate')}"
    )


def check_images(count: int, n: int, no_limit: bool) -> None:
    """Refuse a sum of too many images, before any is made."""
    amount = f"the selection is a sum of {spell(count)} forms"
    if count > MAX_FORMS and not no_limit:
        raise over(amount, MAX_FORMS)
    if count * n > MAX_ROWS and not no_limit:
        raise over(f"{amount}, which have {spell(count * n)} rows", MAX_ROWS)
