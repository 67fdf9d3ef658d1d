"""The package as a whole: its wheel, its public names, its layers and its manual."""

import ast
import inspect
import os
import re
import subprocess
import sys

import networkx as nx

import generator
from generator import paper
from tests.manual import unpack_wheel

# The starts of the paths in the manual that lie outside the project.
ELSEWHERE = (
    *("../shared/", "qiskit-community/", "src/qiskit_qec/"),
    *("unitaryfoundation/", "MathysRennela/", "codes/12-4-2.json", "verify/fixtures/"),
    "jarndejong/",
)
# Each part may import from those before it.
LAYERS = """
    version errors progress memo aside spelling log attempts display algebra paper
    formulas promises templating program passes lowering checking emit storage
    states readers costs codes values estimates equivalence catalogue reports pipeline
    estimation cli
""".split()  # noqa: SIM905


def test_the_wheel_works_outside_the_checkout(root, tmp_path):
    unpack_wheel(root, tmp_path, tmp_path / "site")
    tops = {path.name for path in (tmp_path / "site").iterdir()}
    assert tops == {"generator", f"lc_invariants-{generator.__version__}.dist-info"}

    def run(*arguments):
        environment = {**os.environ, "PYTHONPATH": str(tmp_path / "site")}
        return subprocess.check_output(
            [sys.executable, *arguments], cwd=tmp_path, env=environment, text=True
        )

    assert str(tmp_path) in run("-c", "import generator; print(generator.__file__)")
    paths = run("-m", "generator", "--n", "3", "--r", "3").split()
    assert len(paths) == 5
    assert all(
        (tmp_path / path).read_bytes() == (root / path).read_bytes() for path in paths
    )


def test_public_names_are_documented(root):
    pages = (root / "docs" / "library.md").read_text() + (
        root / "docs" / "paper.md"
    ).read_text()
    for module in (generator, paper):
        for name in set(module.__all__) - {"__version__"}:
            assert inspect.getdoc(getattr(module, name)), name
            assert re.search(rf"`{name}\b", pages), name


def test_data_flows_one_way(root):
    def name(path):
        return ".".join(path.relative_to(root).with_suffix("").parts)

    paths = {name(path): path for path in (root / "generator").rglob("*.py")}
    imports = nx.DiGraph()
    for module, path in paths.items():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                named = {node.module, *(f"{node.module}.{a.name}" for a in node.names)}
                imports.add_edges_from((module, each) for each in named & paths.keys())
    assert list(nx.simple_cycles(imports)) == []
    for user, used in imports.edges:
        upper, lower = user.split(".")[1], used.split(".")[1]
        if upper != "__main__":
            assert LAYERS.index(upper) >= LAYERS.index(lower), (user, used)
            assert lower != "paper" or upper == "paper", (user, used)


def manual(root):
    for page in (root / "README.md", *sorted((root / "docs").glob("*.md"))):
        yield page, page.read_text(encoding="utf-8")


def quoted_paths(text):
    """What stands in backticks and has a folder or is a module; so not labels."""
    spans = re.findall(r"`(?![0a-f/]+`)([\w./-]+)`", text)
    return [span for span in spans if re.search(r"[a-z].*/|/.*[a-z]|\w\.pyi?$", span)]


def test_links_lead_to_files_and_headings(root):
    for page, text in manual(root):
        for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
            target = page.parent / name if name else page
            assert target.exists(), (page, name)
            if anchor:
                heads = re.findall(r"^#+ (.*)", target.read_text("utf-8").lower(), re.M)
                slugs = [re.sub(r"[^\w -]", "", h).replace(" ", "-") for h in heads]
                assert anchor in slugs, (page, name, anchor)


def test_quoted_paths_exist(root):
    package = root / "generator"
    for page, text in manual(root):
        for path in quoted_paths(text):
            if not path.startswith(ELSEWHERE):
                assert (root / path).exists() or (package / path).exists(), (page, path)


def test_named_tests_are_where_their_page_says(root):
    for page, text in manual(root):
        if names := re.findall(r"`(test_\w+)`", text):
            places = [root / p for p in quoted_paths(text) if p.startswith("tests/")]
            files = [
                file
                for place in places or [root / "tests"]
                for file in (place.rglob("*.py") if place.is_dir() else [place])
            ]
            source = "".join(file.read_text(encoding="utf-8") for file in files)
            assert [name for name in names if f"def {name}(" not in source] == [], page


def test_the_citation_is_of_this_version(root):
    lines = (root / "CITATION.cff").read_text(encoding="utf-8").splitlines()
    assert f"version: {generator.__version__}" in lines


def test_the_readme_quotes_a_generated_function(root):
    readme = (root / "README.md").read_text("utf-8")
    [function] = re.findall(r"```python\n(def .*?)```", readme, re.S)
    assert function in (root / "generated" / "lc_n3_r3.py").read_text("utf-8")


def test_the_manual_stays_short(root):
    assert sum(len(text.split()) for _, text in manual(root)) <= 23_000
