"""Describe one form or diagram in text or LaTeX, for the command ``show``."""

from typing import Any

from generator.algebra.canonical import canonicalise
from generator.algebra.diagrams import Diagram, Labelled, code_name
from generator.algebra.forms import Form, is_normal_form
from generator.algebra.index_form import index_form
from generator.algebra.notation import index_form_math, signed_terms, symbol
from generator.algebra.polynomials import Polynomial, expand, monomial_count
from generator.algebra.sizes import spell
from generator.algebra.symmetric import image_count, zero_reason
from generator.algebra.trace_formula import Qubits, trace_formula, traces_math
from generator.algebra.unitary import sums
from generator.algebra.unitary.sums import Summands
from generator.algebra.verification import verify_polynomial
from generator.attempts import attempt
from generator.emit.latex_math import polynomial_math
from generator.log import explain
from generator.reports.equations import paragraphs
from generator.spelling import option
from generator.templating import fill

MAX_SHOWN = 2000
VARIABLES = {
    "rho": "rho_i_j is <i|rho|j>, and qubit 0 is the leading binary digit of i and j",
    "psi": "psi_k is <k|psi>, and qubit 0 is the leading binary digit of k",
}


def _monomials(form: Form, symmetric: bool) -> int:
    return monomial_count(form) * (image_count(form) if symmetric else 1)


def _expansion(
    form: Labelled, count: int, symmetric: bool, limit: int | None
) -> Polynomial | None:
    """Return the verified polynomial, or None if ``count`` is over ``limit``."""
    if limit is not None and count > limit:
        explain(f"not expanding: {spell(count)} monomials are more than {limit:,}")
        return None
    unitary = isinstance(form, Diagram)
    gates = "H and the rotations about Z" if unitary else "H and S"
    explain(f"expanding the form, and verifying it by applying {gates} on each qubit")
    polynomial = expand(form, symmetric=symmetric, no_limit=True)
    verify_polynomial(polynomial, symmetric=symmetric, unitary=unitary)
    return polynomial


def _left_out(reason: str) -> str:
    return f"left out, as it has {reason}; {option('no_limit')} prints it"


def _in_variables(polynomial: Polynomial, variables: str, limit: int | None) -> Any:
    """Return the polynomial in rho or psi, in SymPy, or None if it is too long."""
    from generator.algebra.symbolic import as_expression, expansion

    terms = expansion(polynomial.n, polynomial.terms, variables)
    if limit is not None and len(terms) > limit:
        return None
    return as_expression(polynomial.n, terms, variables)


def _polynomial_facts(
    form: Labelled, count: int, symmetric: bool, limit: int | None, variables: str
) -> dict[str, str]:
    facts = {"monomials": spell(count)}
    shown = _expansion(form, count, symmetric, limit)
    if shown is not None and variables != "x":
        facts = {"variables": VARIABLES[variables]}  # that count is of the x_w
        shown = _in_variables(shown, variables, limit)
    text = _left_out(f"over {limit:,} terms") if shown is None else str(shown)
    return facts | {"polynomial": text}


def _polynomial_math(
    polynomial: Polynomial, variables: str, limit: int | None
) -> list[str]:
    """Return the polynomial as paragraphs of LaTeX, or [] if it is too long."""
    if variables == "x":
        return polynomial_math(polynomial)
    if (expression := _in_variables(polynomial, variables, limit)) is None:
        return []
    from sympy import latex

    first, *others = map(latex, expression.as_ordered_terms())
    return paragraphs([first, *(k if k[0] == "-" else f"+ {k}" for k in others)])


def _in_forms(diagram: Diagram, symmetric: bool, limit: int | None) -> Summands | None:
    """Return a diagram as a sum of forms, or None if that would take too long.

    With ``symmetric``, each form stands for its symmetric invariant.
    """
    if limit is not None and not sums.is_quick(diagram.rows):
        return None
    combine = sums.as_symmetric_forms if symmetric else sums.as_forms
    return combine(diagram, no_limit=limit is None)


def _members(qubits: Qubits) -> str:
    return ",".join(map(str, sorted(qubits)))


def _traces_text(form: Form) -> str:
    formula = trace_formula(form)
    sets = ", ".join(
        f"{a} in {{{_members(s)}}}" for a, s in zip("ABC", formula.supports)
    )
    total = sum(map(len, formula.supports))
    if form.r == 2:
        return f"sum over subsets {sets} of (-1)^({total}-|A|) 2^|A| Tr rho_A^2"
    factor = ("", "-i * ", "-1 * ", "i * ")[formula.phase]
    return (
        f"{factor}sum over subsets {sets} of (-1)^({total}-s) 2^(s-{form.n}) "
        "Tr(rho_A rho_B rho_C), where s = |A|+|B|+|C| and each reduced state is "
        "extended by the identity"
    )


def _with_sign(label: str, sign: int) -> str:
    return label + " (with the opposite sign)" * (sign < 0)


def _form_facts(
    form: Form, symmetric: bool, limit: int | None, variables: str
) -> dict[str, str]:
    canonical = canonicalise(form, symmetric=symmetric)
    facts = {
        "form": form.label,
        "size": f"n = {form.n}, r = {form.r}",
        "canonical form": _with_sign(canonical.form.label, canonical.sign),
        "normal form": f"{'yes' if is_normal_form(form) else 'no'} (Definition 4)",
        "index form": index_form(form, symmetric=symmetric),
    }
    if reason := zero_reason(form, symmetric=symmetric):
        return facts | {"polynomial": f"0: {reason}"}
    if form.r in (2, 3) and not symmetric:
        facts["partial traces"] = _traces_text(form)
    return facts | _polynomial_facts(
        form, _monomials(form, symmetric), symmetric, limit, variables
    )


def _diagram_facts(
    diagram: Diagram, symmetric: bool, limit: int | None, variables: str
) -> dict[str, str]:
    facts = {"diagram": diagram.label, "size": f"n = {diagram.n}, r = {diagram.r}"}
    with attempt("finding the least label"):
        least, sign = sums.least_image(diagram, symmetric=symmetric)
        facts["least label"] = _with_sign(least.label, sign)
    facts["index form"] = index_form(diagram, symmetric=symmetric)
    if (summands := _in_forms(diagram, symmetric, limit)) is None:
        terms = spell(sums.pattern_count(diagram.rows))
        return facts | {"sum of forms": _left_out(f"{terms} terms to collect")}
    if not summands:
        reason = sums.zero_reason(diagram, symmetric=symmetric, no_limit=True)
        return facts | {"polynomial": f"0: {reason}"}
    name = "Sym[{}]" if symmetric else "{}"
    named = ((c, name.format(code_name("p", form.label))) for c, form in summands)
    facts["sum of forms"] = " ".join(signed_terms(named, "*"))
    count = sum(_monomials(form, symmetric) for _, form in summands)
    return facts | _polynomial_facts(diagram, count, symmetric, limit, variables)


def describe_text(
    form: Labelled, *, symmetric: bool, limit: int | None, variables: str
) -> str:
    """Return the facts about a form or a diagram as text, one on each line."""
    if isinstance(form, Diagram):
        facts = _diagram_facts(form, symmetric, limit, variables)
    else:
        facts = _form_facts(form, symmetric, limit, variables)
    return "\n".join(f"{name:<16}{value}" for name, value in facts.items())


def _forms_math(summands: Summands, symmetric: bool) -> str:
    named = ((c, symbol(form.label, symmetric=symmetric)) for c, form in summands)
    return "\n\\allowbreak ".join(signed_terms(named, r"\,"))


def describe_latex(
    form: Labelled, *, symmetric: bool, limit: int | None, variables: str
) -> str:
    """Return an invariant as a chain of equalities, for a document with amsmath."""
    traces = False
    sides = [index_form_math(form, symmetric=symmetric)]
    summands: Summands | None
    if isinstance(form, Diagram):
        if summands := _in_forms(form, symmetric, limit):
            sides.append(_forms_math(summands, symmetric))
    else:
        summands = () if zero_reason(form, symmetric=symmetric) else ((1, form),)
        if summands and form.r in (2, 3) and not symmetric and form.n <= 20:
            sides.append(traces_math(trace_formula(form), _members))
            traces = True
    expansion: list[str] = []
    if summands:
        count = sum(_monomials(each, symmetric) for _, each in summands)
        polynomial = _expansion(form, count, symmetric, limit)
        expansion = _polynomial_math(polynomial, variables, limit) if polynomial else []
    elif summands is not None:
        sides = ["0"]
    lines = [
        f"{symbol(form, symmetric=symmetric)} = {sides[0]}",
        *(f"{{}} = {s}" for s in sides[1:] + expansion[:1]),
    ]
    return fill(
        "latex/show.tex.j2",
        lines=lines + expansion[1:],
        traces=traces,
        variables=VARIABLES.get(variables),
        left_out=sides != ["0"] and not expansion,
    ).rstrip()
