"""Write invariants as a Python module."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from generator.algebra.basis import Basis, Contents
from generator.algebra.forms import RELABELLINGS
from generator.algebra.index_form import index_form
from generator.algebra.invariant import Invariant
from generator.algebra.quantities import Quantities
from generator.emit.banner import Job
from generator.emit.contractions import contracting_functions, python_body
from generator.emit.formatting import formatted
from generator.emit.functions import (
    Variables,
    closed_forms,
    variable_name,
)
from generator.emit.statements import Statements, Syntax, count_operations
from generator.lowering.plan import Plan
from generator.program.routines import Routine, orders_of
from generator.progress import Progress
from generator.promises import function_name
from generator.templating import fill, frame


def _table_line(invariant: Invariant, symmetric: bool) -> str:
    others = [f" {'+' if sign > 0 else '-'}{k}" for sign, k in invariant.summands[1:]]
    formula = index_form(invariant.form, symmetric=symmetric)
    return f"{invariant.label}{''.join(others)}: {formula}"


def _load_line(names: Sequence[str], positions: list[int]) -> str:
    return f"{', '.join(names)} = {', '.join(f'x[{k}]' for k in positions)}"


class _Printer:
    def __init__(self, basis: Contents, bare: bool) -> None:
        self._basis = basis
        self._numbers = {label: k for k, label in enumerate(basis.labels)}
        self.variables = Variables(basis.n, _load_line)
        syntax = Syntax(variable=partial(variable_name, basis.n), copies=True)
        # Python's / would turn integers into floats. A bare file calls nothing.
        syntax = replace(syntax, divide="" if bare else "_divide")
        self.closed = replace(syntax, repeats_pairs=True)
        # In a batch each temporary is an array, and the fewer are alive the better.
        self._shared = replace(syntax, reuses=True)

    def _function(self, text: str, **more: Any) -> dict[str, Any]:
        body = self.variables.loaded(text)
        return {"body": body, "cost": count_operations(text), **more}

    def evaluate(self, plan: Plan, called: frozenset[str]) -> dict[str, Any]:
        """Return the template's data for the generated ``evaluate``.

        For the labels in ``called``, it calls their own functions.
        """
        if plan.whole:
            whole = plan.whole.only(k for k in plan.whole.outputs if k not in called)
            results = [(f"p[{self._numbers[k]}] = ", 1) for k in whole.outputs]
            texts = [Statements(whole, self._shared).text(results)]
        else:
            texts = [text for each in plan.routines for text in self._copies(each)]
        calls = [
            (k, function_name(self._basis, label))
            for k, label in enumerate(self._basis.labels)
            if label in called
        ]
        return self._function("\n".join(texts), calls=calls)

    def _copies(self, routine: Routine) -> list[str]:
        """Write a routine out once for each order, as a bare file may call nothing."""
        statements, texts = Statements(routine.program, self._shared), []
        for order, images in routine.runs().items():
            results = [(f"p[{self._numbers[k.name]}] = ", k.sign) for _, k in images]
            texts.append(self.variables.reordered(statements.text(results), order)[1])
        return texts

    def routines(self, routines: list[Routine]) -> dict[str, Any]:
        """Return the routines, and the tables that say how to run them."""
        orders, functions = orders_of(routines), []
        picks: dict[str, tuple[int, int, int, int]] = {}
        for number, routine in enumerate(routines):
            count = len(routine.program.outputs)
            statements = Statements(routine.program, self._shared)
            text = statements.text([(f"p[{k}] = ", 1) for k in range(count)])
            functions.append(self._function(text, results=count))
            for order, images in routine.runs().items():
                place = orders.index(order)
                picks |= {k.name: (number, place, j, k.sign) for j, k in images}
        rows = [picks[label] for label in self._basis.labels]
        return {"functions": functions, "orders": orders, "picks": rows}


def _has_long_words(basis: Contents) -> bool:
    """Return True if a label or a product in a formula may be too long for a line."""
    if isinstance(basis, Quantities):
        texts = (f"{each.label}={each.formula}" for each in basis)
        return any(len(word) > 70 for text in texts for word in text.split())
    return basis.n * (basis.r + 1) > 50


def render_python(job: Job, plan: Plan, progress: Progress) -> dict[str, str]:
    """Return a module that needs only the standard library."""
    basis, printer = job.basis, _Printer(job.basis, job.bare)
    parts: dict[str, Any] = dict.fromkeys(["table", "evaluate", "routines"])
    called = plan.unshared
    if plan.contractions and not job.bare:
        functions = contracting_functions(basis, plan.contractions, python_body)
        called = frozenset()  # any statements are quicker than these functions
    elif plan.closed_forms:
        functions = closed_forms(
            basis, plan.closed_forms, printer.closed, printer.variables
        )
    else:
        assert isinstance(basis, Basis)
        functions = iter(())
        invariants = progress(basis.invariants, desc="Python")
        parts["table"] = "\n".join(_table_line(k, basis.symmetric) for k in invariants)
    if job.bare:  # Numba cannot call plain functions
        if plan.closed_forms and not (plan.whole or plan.routines):
            plan = replace(plan, whole=plan.closed_forms.program)
        parts["evaluate"] = printer.evaluate(plan, frozenset())
    elif plan.whole and len(called) < len(basis):
        parts["evaluate"] = printer.evaluate(plan, called)
    elif plan.routines and not called:
        parts["routines"] = printer.routines(plan.routines)
    mathematics = fill(
        "python/mathematics.j2",
        **parts,
        basis=basis,
        bare=job.bare,
        functions=progress(functions, desc="Python", total=len(basis)),
        relabellings=RELABELLINGS,
    )
    banner = [f"# {line}".rstrip() for line in job.banner("python")]
    if _has_long_words(basis):
        banner.append("# ruff: noqa: E501, RUF100")
    has = {name for name, part in parts.items() if part}
    text = frame("python/module.py.j2", basis, job.name, job.bare, has, mathematics)
    text = "\n".join([*banner, text])
    if job.line_length is not None:
        text = formatted(text, job.line_length, progress)
    return {f"{job.name}.py": text}
