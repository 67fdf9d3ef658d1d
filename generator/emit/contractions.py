"""Print each contraction as a call to a helper that takes indices like ``einsum``."""

from collections.abc import Callable, Iterator

from generator.algebra.basis import Contents
from generator.algebra.notation import chunks
from generator.emit.functions import Function
from generator.emit.statements import spell_operations
from generator.program.graph import (
    Block,
    Contraction,
    Factor,
    Program,
    node_operations,
    nodes_of,
    terms_of,
)
from generator.templating import wrap

_WIDTH = 88
_TERMS_A_LINE = 3  # of a symmetric sum, whose names may be 17 letters long


class Steps:
    """The contractions of one output in order, their names, and the final sum."""

    def __init__(self, program: Program, label: str) -> None:
        nodes = nodes_of([program.outputs[label]])
        self.supports = sorted(k.support for k in nodes if isinstance(k, Block))
        self.contractions = [k for k in nodes if isinstance(k, Contraction)]
        self.names: dict[Factor, str] = {
            k: f"x_{k.support}" for k in nodes if isinstance(k, Block)
        }
        self.names |= {k: f"t{number}" for number, k in enumerate(self.contractions)}
        products = sum(each.products for each in self.contractions)
        additions = sum(map(node_operations, nodes)) - products
        self.cost = spell_operations(products, additions)
        terms = [self.names[k] for _, [k] in terms_of(program.outputs[label])]
        self.sums: list[tuple[str, str]] = []  # partial sums, as (name, text)
        for some in chunks(terms, _TERMS_A_LINE):
            earlier = [name for name, _ in self.sums[-1:]]
            name = f"t{len(self.contractions) + len(self.sums)}"
            self.sums.append((name, " + ".join([*earlier, *some])))
        _, self.result = self.sums.pop()


def _python_step(start: str, step: Contraction, names: dict[Factor, str]) -> str:
    left, right = names[step.left], names[step.right]
    if not step.left_indices:
        return f"{start}{left} * {right}"
    indices = f"{step.left_indices},{step.right_indices}->{step.result}"
    arguments = [f'"{indices}"', left, right]
    if step.epsilons:
        arguments.append(f'eps="{" ".join(step.epsilons)}"')
    if len(line := f"{start}_contract({', '.join(arguments)})") <= _WIDTH:
        return line
    lines = [f"        {argument},\n" for argument in arguments]
    return f"{start}_contract(\n{''.join(lines)}    )"


def python_body(steps: Steps) -> list[str]:
    """Return the lines of a Python function's body that computes the steps."""
    lines = [f'    x_{each} = _tensor(x, "{each}")' for each in steps.supports]
    for step in steps.contractions:
        if steps.names[step] == steps.result:
            return [*lines, _python_step("    return ", step, steps.names)]
        lines.append(_python_step(f"    {steps.names[step]} = ", step, steps.names))
    lines += [f"    {name} = {text}" for name, text in steps.sums]
    return [*lines, f"    return {steps.result}"]


def _c_step(prefix: str, step: Contraction, names: dict[Factor, str]) -> list[str]:
    name, left, right = names[step], names[step.left], names[step.right]
    if not step.left_indices:
        return [f"    double {name} = {left} * {right};"]
    declared, target = name, f"&{name}"
    if step.result:
        declared, target = f"{name}[{3 ** len(step.result)}]", name
    call = (
        f'{prefix}_contract({target}, "{step.result}", {left}, "{step.left_indices}", '
        f'{right}, "{step.right_indices}", "{"".join(step.epsilons)}");'
    )
    return [f"    double {declared};", *wrap(call, _WIDTH, "    ", "        ")]


def c_body(prefix: str, steps: Steps) -> list[str]:
    """Return the lines of a C function's body that computes the steps."""
    lines = []
    for each in steps.supports:
        if "P" in each:
            lines.append(f"    double x_{each}[{3 ** each.count('P')}];")
            lines.append(f'    {prefix}_tensor(x_{each}, "{each}", x);')
        else:
            lines.append(f"    double x_{each} = x[0];")
    for step in steps.contractions:
        lines += _c_step(prefix, step, steps.names)
    lines += [f"    double {name} = {text};" for name, text in steps.sums]
    return [*lines, f"    return {steps.result};"]


def contracting_functions(
    basis: Contents, program: Program, body: Callable[[Steps], list[str]]
) -> Iterator[Function]:
    """Yield one function for each invariant, in the order of the labels."""
    for invariant in basis:
        steps = Steps(program, invariant.label)
        yield Function.of(basis, invariant, steps.cost, "\n".join(body(steps)))
