"""The printer takes any program, and its text computes that program's values."""

import random
from fractions import Fraction

import black
import pytest

from generator.emit.statements import Statements, Syntax
from generator.passes.horner import horner
from generator.passes.sharing import share
from generator.program.graph import inputs_of
from tests.passes.programs import random_polynomials, values


@pytest.mark.parametrize("fractions", [False, True])
@pytest.mark.parametrize("option", ["copies", "reuses", "repeats_pairs"])
def test_the_text_gives_the_values_exactly(fractions, option):
    rng, syntax = random.Random(option), Syntax(variable="x{}".format, **{option: True})
    for _ in range(40):
        program = share(horner(random_polynomials(rng, fractions=fractions)))
        # Python would divide two integers in floating point.
        program = program.only(k for k in "abcde" if inputs_of(program.only([k])))
        x = [Fraction(rng.randrange(99), 7) for _ in range(16)]
        signs = {name: rng.choice([1, -1]) for name in program.outputs}
        text = Statements(program, syntax).text([(f"{k} = ", signs[k]) for k in signs])
        source = f"if True:\n{text}\n    pass\n".replace("\n\n", "\n")
        names = {f"x{k}": value for k, value in enumerate(x)}
        exec(source, names)
        assert {k: signs[k] * names[k] for k in signs} == values(program, x)
    assert black.format_str(source, mode=black.Mode()) == source
