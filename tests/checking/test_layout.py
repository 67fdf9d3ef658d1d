"""A file that was dropped into a project: reformatted, with a licence, and added to."""

import re
import subprocess

import black
import pytest

from generator import InputError, VerificationError, check, generate

LONG = "/".join(["0" * 28 + "11"] * 3)  # clang-format cuts it into two strings
KINDS = {
    "expanded": {"n": 2, "r": 4},
    "symmetric": {
        "n": 2,
        "r": "2-3",
        "symmetric": True,
        "name": "a_name_that_wraps_it",
    },
    "compact": {"n": 2, "r": 3, "form": "compact", "symmetric": True},
    "bare": {"n": 2, "r": 4, "bare": True},
    "unitary": {"n": 2, "r": 4, "unitary": True},
    "compact unitary": {"n": 2, "r": 4, "unitary": True, "form": "compact"},
    "routines": {"n": 2, "r": 4, "optimize": True},
    "long": {"select": ["123/123/011", LONG, "011/101/110", "011/011/011"]},
}
# Each kind of file has one of these: a sum, a relabelling's sign, or an epsilon.
SIGNS = {
    r"(?<=[XYZ])\s+\+(?=\s+x_)": " -",
    '"0132": -1': '"0132": 1',
    "0, 1, 3, 2": "0, 2, 3, 1",
    '"ace': '"cae',
}

PYTHON_LICENCE = (
    '#!/usr/bin/env python3\n# -*- coding: utf-8 -*-\n# Is it "MIT"? Yes.\n\n'
)
PYTHON_MAIN = """

import argparse
import numpy


def p_value():
    return 0.05


def main(scale: float = 1.0) -> None:
    print(argparse, numpy, evaluate([scale] * 4**N_QUBITS))


if __name__ == "__main__":
    main()
"""
C_LICENCE = '// SPDX-License-Identifier: MIT\n/*\n * Is it "free"? It\'s MIT.\n */\n\n'
C_MAIN = """
#include <stdio.h>
#define GREETING "/* not a comment }"

int main(void)
{
    return puts(GREETING) == '"';
}
"""


@pytest.fixture(params=KINDS)
def paths(request, tmp_path, monkeypatch):
    if request.param == "routines":
        monkeypatch.setattr("generator.lowering.plan.WHOLE_MONOMIALS", 0)
    return generate(**KINDS[request.param], formats="python,c", out=tmp_path).paths


def require_a_wrong_sign_to_be_caught(path):
    assert check(path)
    text = path.read_text()
    old = next(pattern for pattern in SIGNS if re.search(pattern, text))
    path.write_text(re.sub(old, SIGNS[old], text, count=1))
    with pytest.raises(VerificationError):
        check(path)


@pytest.mark.exhaustive
@pytest.mark.parametrize("width", [79, 45])
def test_python_after_black(paths, width):
    text = paths[0].read_text().replace("\nN_QUBITS", '\n# The "n"? Yes.\nN_QUBITS')
    text = text.replace("\n    return ", '\n    # Is this "all"?\n    return ')
    text = black.format_str(text + PYTHON_MAIN, mode=black.Mode(line_length=width))
    paths[0].write_text(PYTHON_LICENCE + text)
    require_a_wrong_sign_to_be_caught(paths[0])


@pytest.mark.exhaustive
@pytest.mark.parametrize("style", ["LLVM", "GNU", "{ColumnLimit: 60, UseTab: Always}"])
def test_c_after_clang_format(paths, need, style):
    need("clang-format")
    for path, more in zip(paths[1:], ("", C_MAIN)):
        text = path.read_text().replace("\n    return ", '\n    /* "All"? */ return ')
        path.write_text(C_LICENCE + text + more)
    subprocess.run(["clang-format", "-i", f"--style={style}", *paths[1:]], check=True)
    assert check(paths[1])
    require_a_wrong_sign_to_be_caught(paths[2])


def test_latex_with_a_licence(tmp_path):
    for path in generate(2, 3, formats="latex", out=tmp_path).paths:
        path.write_text('% Is it "MIT"?\n\n' + path.read_text())
        assert check(path)


@pytest.mark.exhaustive
@pytest.mark.parametrize("width", [60, 79, 120])
@pytest.mark.parametrize("kind", ["expanded", "compact", "bare", "unitary", "long"])
def test_line_length_gives_what_black_gives(tmp_path, kind, width):
    made = generate(**KINDS[kind], formats="python", line_length=width, out=tmp_path)
    text = made.paths[0].read_text()
    assert black.format_str(text, mode=black.Mode(line_length=width)) == text
    assert f"--line-length {width}" in re.sub(r" \\\n# +", " ", text)
    if width == 79 and kind in ("expanded", "bare"):
        assert max(map(len, text.splitlines())) <= 79


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"line_length": 0}, "at least"), ({"line_length": 79, "formats": "c"}, "Python")],
)
def test_a_line_length_that_makes_no_sense(tmp_path, options, cause):
    with pytest.raises(InputError, match=cause):
        generate(1, 2, **options, out=tmp_path)


def test_lines_that_only_look_like_statements_are_not_followed(tmp_path):
    """A large file is read line by line where it can be. Here that would mislead."""
    [path] = generate(select=["123/123"], formats="python", out=tmp_path).paths
    text, last = path.read_text(), "    return 6 * t0"
    hidden = "    t0 = t0 + t0\n    t1 = '''\n    t0 = t0 - x_XX + x_XX\n    '''\n"
    path.write_text(text.replace(last, hidden + last))
    with pytest.raises(InputError, match="not a sum of products"):
        check(path)
