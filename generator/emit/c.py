"""Write invariants as a C header and source file."""

import warnings
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import accumulate
from typing import Any

from generator.algebra.basis import Basis, Contents
from generator.algebra.forms import RELABELLINGS
from generator.algebra.words import reordered
from generator.emit.banner import Job
from generator.emit.contractions import c_body, contracting_functions
from generator.emit.functions import (
    Function,
    Variables,
    closed_forms,
    variable_name,
)
from generator.emit.statements import Statements, Syntax, count_operations
from generator.errors import InputWarning
from generator.lowering.plan import Plan
from generator.program.graph import Program, inputs_of
from generator.program.routines import Routine, orders_of
from generator.progress import Progress
from generator.promises import function_name, has_named_functions, has_table
from generator.templating import fill, frame

_VECTOR_BYTES = 64
_MAX_INPUTS = 1024  # more vectors would not fit a small stack, and are seldom reused
_MAX_TILE_BYTES = 36 * 1024


def _double(value: int) -> str:
    """Return an integer as a C double literal, which cannot overflow as an int can."""
    return f"{value}.0"


def _load_line(names: Sequence[str], positions: list[int]) -> str:
    loads = ", ".join(f"{name} = x[{k}]" for name, k in zip(names, positions))
    return f"const double {loads};"


_SYNTAX = Syntax(
    variable="x[{}]".format, number=_double, declaration="number ", ending=";"
)


def _functions(job: Job, plan: Plan) -> Iterable[Function]:
    basis = job.basis
    if plan.closed_forms:
        syntax = replace(
            _SYNTAX,
            variable=partial(variable_name, basis.n),
            declaration="double ",
            repeats_pairs=True,
        )
        variables = Variables(basis.n, _load_line)
        return closed_forms(basis, plan.closed_forms, syntax, variables)
    if plan.contractions:
        body = partial(c_body, job.name)
        return contracting_functions(basis, plan.contractions, body)
    return ()


def _macro(program: Program, syntax: Syntax, results: Iterable[int]) -> dict[str, str]:
    text = Statements(program, syntax).text([(f"p[{k}] = ", 1) for k in results])
    return {"cost": count_operations(text), "body": text.replace("\n", " \\\n")}


def _routines(
    routines: list[Routine], syntax: Syntax, basis: Contents
) -> dict[str, Any]:
    """Return the template's data for routines: their code, and where results go."""
    numbers = {label: k for k, label in enumerate(basis.labels)}
    orders, sizes = orders_of(routines), [len(k.program.outputs) for k in routines]
    picks = [
        [(numbers[image.name], j, image.sign) for j, image in runs.get(order, ())]
        for runs in map(Routine.runs, routines)
        for order in orders
    ]
    return {
        "macros": [
            _macro(each.program, syntax, range(size))
            for each, size in zip(routines, sizes)
        ],
        "calls": " ".join(f"apply({k})" for k in range(len(routines))),
        "results": max(sizes),
        "picks": [pick for run in picks for pick in run],
        "starts": [0, *accumulate(map(len, picks))],
    }


def _evaluation(job: Job, plan: Plan) -> dict[str, Any]:
    """Return the template's data for ``evaluate``: schedule, routines and inputs."""
    basis, whole, size = job.basis, plan.whole, 4**job.basis.n
    routines = [] if job.bare and whole else plan.routines
    orders = orders_of(routines) or [tuple(range(basis.n))]
    programs = [whole] if whole else [each.program for each in routines]
    inputs = sorted(set().union(*map(inputs_of, programs)))
    if len(orders) > 1 or (size <= _MAX_INPUTS and 2 * len(inputs) >= size):
        inputs = list(range(size))  # a whole state is copied more quickly than a part
    vectors = len(inputs) <= _MAX_INPUTS and not job.bare
    if len(plan.unshared) == len(basis) and not vectors:
        return {}  # a second copy would save no work
    parts: dict[str, Any] = {}
    syntax = _SYNTAX
    if len(inputs) > _MAX_INPUTS:
        if routines and job.optimize:
            cause = f"it would read {len(inputs):,} coordinates, over {_MAX_INPUTS:,}"
            warnings.warn(f"the C gets no schedule, as {cause}", InputWarning, 2)
        routines = []
    elif inputs and (vectors or routines):
        slots = {position: f"x[{slot}]" for slot, position in enumerate(inputs)}
        syntax, parts["inputs"] = replace(syntax, variable=slots.__getitem__), inputs
        if routines or len(inputs) < size:
            parts["places"] = [[reordered(k, each) for each in inputs] for k in orders]
    if whole:
        numbers = {label: k for k, label in enumerate(basis.labels)}
        parts["schedule"] = _macro(whole, syntax, [numbers[k] for k in whole.outputs])
    if routines:
        parts["routines"] = _routines(routines, syntax, basis)
    return parts


def _tile_qubits(n: int, r: int) -> int:
    """Return the most qubits whose coordinates and offsets fit the stack budget."""

    def size(m: int) -> int:
        tiles = 1 if m == n else r
        return int(tiles * 4**m * _VECTOR_BYTES + 6 ** (m - 1) * (2 * r + 8))

    return max(m for m in range(1, min(n, 4) + 1) if size(m) <= _MAX_TILE_BYTES)


def _table(basis: Basis, degree: int) -> dict[str, Any]:
    return {
        "inner": _tile_qubits(basis.n, degree),
        "lowest": min(invariant.form.r for invariant in basis),
        "relabellings": RELABELLINGS,
        "summands": (
            (form.label, sign, k)
            for k, invariant in enumerate(basis)
            for sign, form in invariant.summands
        ),
        "starts": [0, *accumulate(len(each.summands) for each in basis)],
    }


def render_c(job: Job, plan: Plan, progress: Progress) -> dict[str, str]:
    """Return a header and a source file in C99."""
    basis, name, parts = job.basis, job.name, _evaluation(job, plan)
    degree = max(invariant.r for invariant in basis)
    if isinstance(basis, Basis) and has_table(basis):
        parts["table"] = _table(basis, degree)
    names = [function_name(basis, k) for k in basis.labels] * has_named_functions(basis)
    common = {"basis": basis, "bare": job.bare, "name": name, "NAME": name.upper()}
    mathematics = fill(
        "c/mathematics.j2",
        **common,
        **dict.fromkeys(["inputs", "places", "schedule", "routines", "table"]) | parts,
        functions=progress(_functions(job, plan), desc="C", total=len(basis)),
        least_lanes=plan.least_lanes,
        names=names,
    )
    has = set(parts)
    if len(parts.get("inputs", ())) == 4**basis.n:
        has.add("all inputs")
    declarations = "".join(f"double {name}_{k}(const double *x);\n" for k in names)
    first, *lines = job.banner("c")
    banner = f"/* {first}\n" + "".join(f" * {k}".rstrip() + "\n" for k in lines)
    texts = {
        ".h": frame("c/header.h.j2", basis, name, job.bare, has, declarations),
        ".c": frame("c/source.c.j2", basis, name, job.bare, has, mathematics),
    }
    return {name + ending: f"{banner} */\n{text}" for ending, text in texts.items()}
