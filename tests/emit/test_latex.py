import re
import subprocess

import pytest
import sympy

from generator import generate, pauli_symbols
from tests import oracles

CLASSES = {
    "article": r"\documentclass{article}",
    "revtex": r"\documentclass[aps,pra,twocolumn]{revtex4-2}",
}
CASES = {
    "plain": {"n": 3, "r": 3},
    "high": {"n": 1, "r": 15},
    "even": {"n": 3, "r": 4, "symmetric": True, "fundamental": True},
    "compact": {"n": 2, "r": 6, "form": "compact"},
    "wide": {
        "select": [
            "/".join(
                ["112233", "011123", "121200"] * 4 + ["123123", "110000", "101000"]
            )
        ]
    },
    "long": {"select": ["/".join(["0123" * 32, "0000" * 8 + "111122223333" * 8])]},
    "many": {"select": ["1122/1212/0123/1023/0011"]},
}


@pytest.fixture
def typeset(need, tmp_path):
    need("pdflatex")

    def run(name, body=None, style="article"):
        if style == "revtex":
            found = subprocess.run(["kpsewhich", "revtex4-2.cls"], capture_output=True)
            need("revtex4-2", present=found.returncode == 0)
        if body is not None:
            (tmp_path / f"{name}.tex").write_text(
                CLASSES[style]
                + "\\usepackage{amsmath,amssymb,booktabs,longtable}\n"
                + f"\\begin{{document}}\nText.\n\n{body}\n\\end{{document}}\n"
            )
        for _ in range(2):
            command = ["pdflatex", "-interaction=batchmode", "-halt-on-error", name]
            status = subprocess.run(
                command, cwd=tmp_path, capture_output=True
            ).returncode
        log = (tmp_path / f"{name}.log").read_text(errors="replace")
        return status, re.findall(r"^(?:!|Overfull).*", log, re.MULTILINE)

    return run


@pytest.mark.parametrize("case", CASES)
def test_documents_fit_the_page(tmp_path, typeset, case):
    generate(**CASES[case], formats="latex", name="a_b", out=tmp_path)
    assert typeset("a_b") == (0, [])
    text = (tmp_path / "a_b.tex").read_text()
    assert (
        ("are left out" in text)
        == (case in ("compact", "wide"))
        != ("Expansions" in text)
    )


@pytest.mark.parametrize("style", CLASSES)
def test_fragments_fit_a_paper(tmp_path, typeset, style):
    for case, options in CASES.items():
        generate(**options, formats="latex", name=f"{case}_1", out=tmp_path)
    body = "\n\nText.\n\n".join(rf"\input{{{case}_1_table}}" for case in CASES)
    assert typeset("paper", body, style) == (0, [])


def test_the_latex_of_the_other_commands(cli, typeset, tmp_path):
    (tmp_path / "ghz").write_text("\n".join(oracles.ghz(100)))
    (tmp_path / "t").write_text("0.6 0.8j")
    (tmp_path / "codes").write_text("XXX,ZZI,IZZ\nXII,IXI,IIX\nXXI,ZZI,IIX")
    narrow = [
        *(f"series --n {n}" for n in (1, 2, 3)),
        *(
            f"show {k}"
            for k in ("011/101/123", "11/00", "123", "0", "1122/1212/1221/1122/1122")
        ),
        "show 011/101/123 --symmetric",
        "count --n 1-4 --r 1-5 --unitary",
        "evaluate t --r 6",
        "evaluate ghz --r 2 --symmetric",
        "classify codes --lines",
    ]
    for style, commands in (
        ("revtex", narrow),
        ("article", [*narrow, "count --n 1-6 --r 1-8"]),
    ):
        results = [cli(command, "--latex") for command in commands]
        assert not any(result.status for result in results)
        assert typeset(style, "\n".join(result.out for result in results), style) == (
            0,
            [],
        )


@pytest.mark.parametrize(("n", "r"), [(1, 10), (2, 4), (3, 3)])
def test_the_printed_polynomials_are_the_invariants(tmp_path, n, r):
    result = generate(n, r, formats="latex", out=tmp_path)
    found = re.findall(
        r"\\invariant\{p\^\{(.*?)\}\}\{(.*?)\}\n\n",
        result.paths[0].read_text(),
        re.DOTALL,
    )
    assert tuple(label for label, _ in found) == result.basis.labels
    for label, body in found:
        text = re.sub(r"\\(allowbreak|bigl|bigr|penalty\d+)|[\s{}]", "", body)
        text = re.sub(r"(?<=[\dIXYZ])(?=[x(])", "*", text)
        assert sympy.expand(sympy.sympify(text)) == oracles.value(
            label, pauli_symbols(n)
        )
