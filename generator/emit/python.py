"""The Python back end."""

from collections.abc import Iterator

from generator.algebra.basis import Invariant
from generator.algebra.forms import RELABELLINGS
from generator.algebra.index_form import index_form
from generator.emit.banner import Job
from generator.emit.functions import (
    cost,
    load_groups,
    named_functions,
    variable_names,
)
from generator.emit.plan import Plan
from generator.emit.statements import Program, reuse_temporaries, write_program
from generator.emit.templating import fill
from generator.progress import Progress

# Statements this short never need breaking, so they are black-clean as written.
_WIDTH = 60


def _expanded(job: Job, plan: Plan, progress: Progress) -> str:
    variable = variable_names(job.basis.n)

    def loads(program: Program) -> Iterator[str]:
        for group in load_groups(program, job.basis.n):
            values = ", ".join([f"x[{k}]" for k in group])
            yield f"{', '.join(map(variable, group))} = {values}"

    functions = named_functions(job.basis, plan, width=_WIDTH)
    programs = (
        write_program(
            [plan.results[k] for k in members], variable=variable, width=_WIDTH
        )
        for members in plan.kernels
    )
    # In a batch each temporary is an array, and the fewer are alive the better.
    kernels = zip(plan.kernels, map(reuse_temporaries, programs))
    return fill(
        "python/functions.py.j2",
        functions=progress(functions, desc="Python", total=len(plan.results)),
        kernels=progress(kernels, desc="Python kernels", total=len(plan.kernels)),
        loads=loads,
        cost=cost,
    ).strip()


def _table_line(invariant: Invariant, symmetric: bool) -> str:
    others = "".join(
        f" {'+' if sign > 0 else '-'}{form}" for sign, form in invariant.summands[1:]
    )
    return (
        f"{invariant.label}{others}: {index_form(invariant.form, symmetric=symmetric)}"
    )


def render_python(job: Job, plan: Plan | None, progress: Progress) -> dict[str, str]:
    """A module that needs only the standard library."""
    basis = job.basis
    if plan is None:
        invariants = progress(basis.invariants, desc="Python")
        bulk = "\n".join(_table_line(each, basis.symmetric) for each in invariants)
    else:
        bulk = _expanded(job, plan, progress)
    text = fill(
        f"python/{'compact' if plan is None else 'expanded'}.py.j2",
        banner=job.banner("python"),
        basis=basis,
        degree=job.top_degree,
        long_labels=basis.n * (basis.r + 1) > 50,
        kernel_count=0 if plan is None else len(plan.kernels),
        relabellings=RELABELLINGS,
        bulk=bulk,
    )
    return {f"{job.name}.py": text}
