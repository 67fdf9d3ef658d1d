"""Compare the values that a file's functions compute with the true invariants.

The readers of Python and C both call it, once they have evaluated the statements.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from generator.checking.faults import UnreadableError, wrong
from generator.checking.statements import Scope
from generator.checking.truth import Truth, require_size
from generator.errors import VerificationError

HEADING = re.compile(
    r"(?P<formula>.+) (?P<count>[0-9][0-9,]{0,30}) monomials?: "
    r"[0-9,]+ multiplications?, [0-9,]+ additions?\."
)


class Pick(NamedTuple):
    """Says that an invariant is ``sign`` times a routine's result in one order."""

    invariant: int
    routine: int
    order: int
    result: int
    sign: int


@contextmanager
def within(where: str) -> Iterator[None]:
    """Put "in <where>" before the message of any UnreadableError in this block."""
    try:
        yield
    except UnreadableError as error:
        raise UnreadableError(f"in {where}, {error}") from None
    except RecursionError:
        raise UnreadableError(f"in {where}, a formula is nested too deeply") from None


def require_heading(truth: Truth, k: int, comment: str, where: str) -> None:
    """Prove the index form and the count of monomials in a function's comment."""
    if not (heading := HEADING.fullmatch(" ".join(comment.split()))):
        raise UnreadableError("the comment does not give the index form")
    truth.require_index_form(k, heading["formula"], where)
    truth.require_count(k, int(heading["count"].replace(",", "")), where)


def prove_closed_form(
    truth: Truth, k: int, scope: Scope, value: Any, where: str
) -> None:
    """Prove the value that a named function returns."""
    if scope.results:
        raise UnreadableError("there is an assignment to p")
    truth.require_value(k, value, where)
    if scope.fault:
        raise wrong(truth.labels[k], f"{where} {scope.fault}")


def prove_results(
    truth: Truth, scope: Scope, where: str, owners: Mapping[int, int] | None = None
) -> list[int]:
    """Prove that each ``p[j]`` is invariant ``owners[j]``, and list those invariants.

    Without ``owners``, ``p[j]`` must be invariant j.
    """
    owners = {k: k for k in range(len(truth.labels))} if owners is None else owners
    for j, value in scope.results:
        if j not in owners:
            scope.fault = f"sets p[{j}], which is no result"
            break
        truth.require_value(owners[j], value, where)
    found = [owners[j] for j, _ in scope.results if j in owners]
    if scope.fault:
        raise wrong(truth.labels[found[0] if found else 0], f"{where} {scope.fault}")
    return found


def prove_images(
    truth: Truth,
    leaders: Sequence[Mapping[int, int]],
    moves: Sequence[Mapping[int, int]],
    picks: Sequence[Pick],
) -> None:
    """Prove that some picks give every invariant.

    Result j of routine i is already known to be the invariant ``leaders[i][j]``. In
    order k it is therefore that invariant with its coordinates replaced by
    ``moves[k]``.
    """
    ring = truth.ring
    for k, routine, order, result, sign in truth.progress(picks, desc="reading picks"):
        value = ring.number(0)  # no invariant is zero, so a bad pick fails
        if result in leaders[routine] and 0 <= order < len(moves):
            leader = leaders[routine][result]
            value = ring.number(sign) * truth.value(leader, moves[order])
        truth.require_value(k, value, "evaluate, with the qubits in another order,")
    truth.require_all([pick.invariant for pick in picks], "evaluate")
    require_size(len(picks), len(truth.labels), "the count of picks")


def prove_routines(
    truth: Truth,
    routines: Sequence[Scope],
    moves: Sequence[Mapping[int, int]],
    picks: Sequence[Pick],
) -> None:
    """Prove routines, which were evaluated in the first qubit order, and all picks."""
    leaders: list[dict[int, int]] = [{} for _ in routines]
    for pick in picks:
        if not (0 <= pick.routine < len(routines) and pick.invariant >= 0):
            raise VerificationError("evaluate picks from a routine that it lacks")
        if pick.order == 0 and pick.sign == 1 and pick.invariant < len(truth.labels):
            leaders[pick.routine].setdefault(pick.result, pick.invariant)
    for number, (scope, owners) in enumerate(zip(routines, leaders)):
        where = f"evaluate, in routine {number},"
        found = prove_results(truth, scope, where, owners)
        if unset := set(owners.values()) - set(found):
            raise wrong(truth.labels[min(unset)], f"{where} leaves it out")
    prove_images(truth, leaders, moves, picks)
