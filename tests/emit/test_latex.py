import re
import subprocess

import pytest
import sympy

from generator import generate, pauli_symbols
from tests import oracles

CLASSES = {
    "article": r"\documentclass{article}",
    "revtex": r"\documentclass[aps,pra,twocolumn]{revtex4-2}",
    "columns": r"\documentclass[twocolumn]{article}\usepackage{caption,hyperref}",
    "ieee": r"\documentclass[conference]{IEEEtran}",
    "quantum": r"\pdfoutput=1\documentclass[a4paper,twocolumn,noarxiv,unpublished]"
    r"{quantumarticle}\usepackage{hyperref}",
}
BEAMER = r"\documentclass{beamer}"
CASES = {
    "degrees": {"n": 2, "r": "1-6", "fundamental": True},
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
    "unitary": {"n": 2, "r": "1-7", "unitary": True, "symmetric": True},
    "diagrams": {"select": ["/".join(["aaabb", "ab0ab", "0a0a0"] * 2 + ["abaab"] * 2)]},
    "pure": {"n": 3, "r": "all", "unitary": True, "pure": True, "fundamental": True},
    "many": {"select": ["1122/1212/0123/1023/0011"]},
}


@pytest.fixture
def typeset(need, tmp_path):
    need("pdflatex")

    def run(name, body=None, style="article"):
        opening = CLASSES.get(style, BEAMER)
        file = re.search(r"class(?:\[.*?\])?\{(.*?)\}", opening)[1] + ".cls"
        found = subprocess.run(["kpsewhich", file], capture_output=True)
        need(file, present=found.returncode == 0)
        if style == "quantum":  # its columns begin under the title
            body = r"\title{Title}\author{Author}\maketitle " + body
        if body is not None:
            (tmp_path / f"{name}.tex").write_text(
                opening
                + "\\usepackage{amsmath,amssymb,booktabs}\n"
                + f"\\begin{{document}}\nText.\n\n{body}\n\\end{{document}}\n"
            )
        for _ in range(2):
            command = ["pdflatex", "-interaction=batchmode", "-halt-on-error", name]
            status = subprocess.run(
                command, cwd=tmp_path, capture_output=True
            ).returncode
        log = (tmp_path / f"{name}.log").read_text(errors="replace")
        return status, re.findall(
            r"^(?:!|Overfull|.*Warning.*hypcap).*", log, re.MULTILINE
        )

    return run


def test_a_label_breaks_between_rows_that_fit(tmp_path, typeset, need):
    need("pdftotext")
    rows = ["11111111122222333", "00001111100022023"]
    generate(select=["/".join(rows)], formats="latex", name="a", out=tmp_path)
    assert typeset("a") == (0, [])
    command = ["pdftotext", "-layout", "a.pdf", "-"]
    words = subprocess.check_output(command, cwd=tmp_path, text=True).split()
    assert rows[0] + "/" in words and rows[1] in words


@pytest.mark.parametrize("case", CASES)
def test_documents_fit_the_page(tmp_path, typeset, case):
    generate(**CASES[case], formats="latex", name="a_b", out=tmp_path)
    assert typeset("a_b") == (0, [])
    text = (tmp_path / "a_b.tex").read_text()
    assert (
        ("are left out" in text)
        == (case in ("compact", "wide", "unitary", "diagrams", "pure"))
        != ("Expansions" in text)
    )


@pytest.mark.exhaustive
@pytest.mark.parametrize("style", CLASSES)
def test_fragments_fit_a_paper(tmp_path, typeset, style):
    for case, options in CASES.items():
        generate(**options, formats="latex", name=f"{case}_1", out=tmp_path)
    body = "\n\nText.\n\n".join(rf"\input{{{case}_1_table}}" for case in CASES)
    assert typeset("paper", body, style) == (0, [])
    numbers = re.findall(
        r"newlabel\{tab:\w+\}\{\{(\w+)", (tmp_path / "paper.aux").read_text()
    )
    assert len(set(numbers)) == len(CASES)


@pytest.mark.exhaustive
@pytest.mark.parametrize("style", CLASSES)
def test_each_column_of_a_table_has_its_head(tmp_path, typeset, need, style):
    need("pdftotext")
    made = generate(3, 4, formats="latex", name="t", out=tmp_path)
    assert typeset("paper", r"\vspace*{3cm}\input{t_table}", style) == (0, [])
    command = ["pdftotext", "-bbox", "paper.pdf", "-"]
    pages = subprocess.check_output(command, cwd=tmp_path, text=True).split("<page ")
    labels, wraps = [], 0
    for page in pages[1:]:
        words = re.findall(r'xMin="(\d+).*?yMin="(\d+).*?>(.*?)<', page)
        heads = {x: int(y) for x, y, word in words if word == "Form"}
        for x, y, word in words:
            wraps += word.startswith("\N{MULTIPLICATION SIGN}")
            if word in made.basis.labels:
                assert heads[x] < int(y)
                labels.append(word)
    assert sorted(labels) == list(made.basis.labels) and len(pages) > 3
    assert wraps > 0 or style == "article"


@pytest.mark.exhaustive
@pytest.mark.parametrize("case", ["degrees", "long"])
def test_no_page_ends_with_a_bare_head(tmp_path, typeset, need, case):
    """The first entry is a degree's heading in one case, a tall row in the other."""
    need("pdftotext")
    generate(**CASES[case], formats="latex", name="t", out=tmp_path)
    table = r"\clearpage\null\vspace{%dpt}\input{t_table}"
    body = "".join(table % height for height in range(300, 480, 3))
    assert typeset("paper", body) == (0, [])
    command = ["pdftotext", "-layout", "paper.pdf", "-"]
    pages = subprocess.check_output(command, cwd=tmp_path, text=True).split("\f")
    below_heads = [page.split("Monomials")[1] for page in pages if "Monomials" in page]
    assert len(below_heads) >= 60
    assert all("/" in text for text in below_heads)  # as every label has


@pytest.mark.parametrize("ending", ["", r"\begin{widetext}\[a=b\]\end{widetext}"])
@pytest.mark.parametrize("lines", [20, 40, 56])
def test_revtex_balances_no_row_off_the_page(tmp_path, typeset, need, lines, ending):
    need("pdftotext")
    made = generate(3, 3, formats="latex", name="t", out=tmp_path)
    text = "A line.\n\n"
    body = text * lines + r"\input{t_table}" + text * 12 + ending + text
    assert typeset("paper", body, "revtex") == (0, [])
    command = ["pdftotext", "-y", "0", "-H", "750", "-W", "620", "paper.pdf", "-"]
    words = subprocess.check_output(command, cwd=tmp_path, text=True).split()
    assert set(made.basis.labels) <= set(words) and words.count("line.") == lines + 13


@pytest.mark.parametrize("style", [*CLASSES, "beamer"])
def test_a_short_table_goes_into_a_float_or_a_frame(cli, tmp_path, typeset, style):
    generate(2, 3, formats="latex", out=tmp_path)
    (tmp_path / "t").write_text("0.6 0.8j")
    bodies = [
        r"\input{lc_n2_r3_table}",
        r"\caption{Mine}\def\lcNoCaption{}\input{lc_n2_r3_table}",
        cli("evaluate t --r 6 --latex --exact").out,
    ]
    if style == "beamer":
        floats = (
            rf"\begin{{frame}}\begin{{table}}{k}\end{{table}}\end{{frame}}"
            for k in bodies
        )
        body = "\n".join([*floats, r"\begin{frame}\input{lc_n2_r3_table}\end{frame}"])
    else:
        body = "\n".join(rf"\begin{{table}}{k}\end{{table}}" for k in bodies)
    assert typeset("paper", body, style) == (0, [])


def test_values_take_no_table_number(cli, tmp_path, typeset):
    (tmp_path / "t").write_text("0.6 0 0 0.8j")
    commands = ("evaluate t --r 2", "evaluate t --r 2-6", "count --n 1-40 --r 2")
    body = "\n".join(cli(command, "--latex").out for command in commands)
    body += r"\begin{table}\caption{Mine}\label{mine}\end{table}"
    assert typeset("paper", body, "columns") == (0, [])
    assert r"\newlabel{mine}{{1}" in (tmp_path / "paper.aux").read_text()


@pytest.mark.exhaustive
def test_the_latex_of_the_other_commands(cli, typeset, tmp_path):
    (tmp_path / "ghz").write_text("\n".join(oracles.ghz(100)))
    (tmp_path / "t").write_text("0.6 0.8j")
    (tmp_path / "codes").write_text("XXX,ZZI,IZZ\nXII,IXI,IIX\nXXI,ZZI,IIX")
    narrow = [
        *(f"series --n {n}" for n in (1, 2, 3)),
        *(f"series --n {n} --unitary" for n in (1, 2)),
        *(
            f"show {k}"
            for k in ("011/101/123", "11/00", "123", "0", "1122/1212/1221/1122/1122")
        ),
        "show 011/101/123 --symmetric",
        "show 11/11/11 --variables psi",
        "series --n 3 --pure --unitary",
        "relations --n 3 --r 3 --pure",
        "relations --n 2 --r 8-11 --fundamental --unitary",
        "relations --n 2 --r 2 --fundamental",
        "decompose det(rho(0,1)) --n 3 --pure --fundamental",
        "count --n 1-4 --r 1-5 --unitary",
        "evaluate t --r 6",
        "evaluate t --r 1-8 --unitary",
        "evaluate ghz --r 2 --symmetric",
        "classify codes --lines",
        "census --n 7 --degrees",
        "census --n 4 --k 1",
    ]
    for style, commands in (
        ("revtex", narrow),
        ("ieee", [*narrow, "evaluate t --r 1-16 --exact"]),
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
        text = re.sub(r"\\(allowbreak|bigl|bigr|\*)|[\s{}]", "", body)
        text = re.sub(r"(?<=[\dIXYZ])(?=[x(])", "*", text)
        assert sympy.expand(sympy.sympify(text)) == oracles.value(
            label, pauli_symbols(n)
        )


@pytest.mark.parametrize("style", ["article", "revtex"])
def test_quantities(tmp_path, cli, typeset, style):
    wide = "u_aabb_abab_0000*sym(p_11_00_00) + 0.123456789012*tr(pt(rho*rho(0), 0, 1))"
    define = {"a_name_of_forty_letters_is_the_longest_1": wide}
    define["many"] = " - ".join(f"{k}*tr(rho(0, 1)**2)/7" for k in range(90))
    named = ["tangle", "sectors", "magic", "moments"]
    generate(3, quantity=named, define=define, formats="latex", name="q", out=tmp_path)
    if style == "article":
        assert typeset("q") == (0, [])
    printed = cli("decompose tr(rho**4) --n 3 --unitary --latex").out
    assert typeset("own", r"\input{q_table}" + printed, style) == (0, [])
