"""The tutorial and the other pages, run in an empty folder with only the package."""

import re
from pathlib import Path

import pytest

from tests.manual import BLOCK, install, run_page

ROOT = Path(__file__).parents[1]
PAGES = [
    page.relative_to(ROOT).as_posix()
    for page in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")))
    if page.stem != "tutorial" and re.search(r"(?m)^(\$|>>>) ", page.read_text("utf-8"))
]


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    return install(ROOT, tmp_path_factory.mktemp("installed"))


def test_the_tutorial(root, programs, tmp_path, need):
    for program in ("bash", "gcc", "pdflatex"):
        need(program)
    text = (root / "docs" / "tutorial.md").read_text("utf-8")
    blocks = BLOCK.findall(text)
    assert 2 * len(blocks) == text.count("```")
    for name, _, body in blocks:  # none is only shown
        assert name or body.startswith(("$ ", ">>> ")), body
    assert {language for name, language, _ in blocks if not name} == {
        "console",
        "python",
    }
    run_page(text, programs, tmp_path)
    log = (tmp_path / "paper.log").read_text("latin-1")
    assert "Warning" not in log and "Overfull" not in log


@pytest.mark.parametrize("page", PAGES)
def test_the_other_pages(root, programs, tmp_path, need, page):
    text = (root / page).read_text("utf-8")
    for program in ("bash", "gcc") if "$ gcc" in text else ("bash",):
        need(program)
    run_page(text, programs, tmp_path)


@pytest.mark.parametrize(
    ("block", "complaint"),
    [
        ("python\n>>> import generated", "No module named 'generated'"),
        ("python\n>>> import matplotlib", "No module named 'matplotlib'"),
        ("console\n$ python -c 'import generated'", "No module named 'generated'"),
        ("console\n$ echo 2\n3", "Got:\n +2"),
    ],
)
def test_a_wrong_example_fails(programs, tmp_path, need, block, complaint):
    need("bash")
    with pytest.raises(AssertionError, match=complaint):
        run_page(f"```{block}\n```", programs, tmp_path)
