"""Finding and filling the Jinja2 templates."""

import textwrap
from collections.abc import Set
from functools import cache
from pathlib import Path
from typing import Any

from generator.algebra.basis import Basis, Contents, title
from generator.algebra.degrees import degrees_phrase
from generator.algebra.diagrams import has_letters
from generator.algebra.quantities import Quantities
from generator.algebra.sizes import plural
from generator.algebra.verification import citation, claims
from generator.promises import letter_of
from generator.version import __version__

_PACKAGE = Path(__file__).resolve().parent


def wrap(text: str, width: int, first: str = "", rest: str = "") -> list[str]:
    """Break a text at spaces only, so that labels and flags stay whole."""
    return textwrap.wrap(
        text,
        width,
        initial_indent=first,
        subsequent_indent=rest,
        break_long_words=False,
        break_on_hyphens=False,
    )


@cache
def _environment(latex: bool) -> Any:
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    # A wheel has the templates in the package, and a checkout has them beside it.
    inside = _PACKAGE / "templates"
    environment = Environment(
        loader=FileSystemLoader(
            inside if inside.is_dir() else _PACKAGE.parent / "templates"
        ),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        optimized=False,  # each template is filled too seldom to repay that
    )
    if latex:  # LaTeX uses braces and percent signs itself
        environment = environment.overlay(
            block_start_string="<@",
            block_end_string="@>",
            variable_start_string="<<",
            variable_end_string=">>",
            comment_start_string="<#",
            comment_end_string="#>",
        )
    environment.filters.update(has_letters=has_letters)
    environment.filters.update(degrees=degrees_phrase, plural=plural, wrap=wrap)
    environment.globals.update(letter_of=letter_of)
    return environment


def fill(template: str, **values: Any) -> str:
    """Render a template, named by its path under ``templates``."""
    environment = _environment(template.startswith("latex/"))
    return str(environment.get_template(template).render(**values))


def frame(
    template: str,
    basis: Contents,
    name: str,
    bare: bool,
    has: Set[str],
    mathematics: str,
) -> str:
    """Put the fixed text of Python or C around the mathematics of a basis.

    ``has`` names the optional parts of the mathematics, which need fixed text of their
    own. The writer calls this to make a file, and the reader to know what to expect.
    """
    values = {"basis": basis, "name": name, "NAME": name.upper(), "bare": bare}
    return fill(template, **values, has=has, mathematics=mathematics)


def latex_frames(
    basis: Basis,
    name: str,
    *,
    rows: str,
    plain_rows: str | None,
    expansions: str,
    index_ems: int,
) -> tuple[str, str]:
    """Fill the LaTeX templates. Return the document, and the table as its own file.

    That table is a plain ``tabular`` if ``plain_rows`` are given.
    """
    caption = title(basis, counted=False)
    values = {"basis": basis, "name": name, "caption": caption, "index_ems": index_ems}
    table = fill("latex/table.tex.j2", **values, rows=rows)
    document = fill(
        "latex/document.tex.j2",
        basis=basis,
        version=__version__,
        statements=claims(basis),
        cited=citation(basis),
        table=table.rstrip(),
        expansions=expansions,
    )
    alone = fill("latex/fragment.tex.j2", **values, table=table, plain_rows=plain_rows)
    return document, alone


def quantity_frames(quantities: Quantities, equations: str) -> tuple[str, str]:
    """Fill the LaTeX templates for quantities. Return the document and equations."""
    alone = fill("latex/equations.tex.j2", equations=equations)
    formulas = " ".join(each.formula for each in quantities)
    document = fill(
        "latex/quantities.tex.j2",
        n=quantities.n,
        version=__version__,
        statements=claims(quantities),
        has_diagrams="u_" in formulas,
        has_images="sym(" in formulas,
        equations=alone,
    )
    return document, "%\n% Needs \\usepackage{amsmath}.\n" + alone
