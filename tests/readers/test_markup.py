"""LaTeX as it stands in a paper's source, and percent signs."""

import numpy as np
import pytest

from generator import InputError

BELL, FOUR = "XX,ZZ", "XXXX,ZZZZ"
MIXED = [[0.75, 0.25 - 0.125j], [0.25 + 0.125j, 0.25]]
HALF = r"\begin{pmatrix} .6 \\ .8 \end{pmatrix}"


READ = [
    (r"$\ket{\Phi^+} = \frac{1}{\sqrt2}\left(\ket{00}+\ket{11}\right)$.", BELL),
    (r"\frac{\left|00\right\rangle + \left|11\right>}{\sqrt{2}}", BELL),
    (r"{1 \over \sqrt 2} \big( \lvert 00 \rangle + \vert 11\rangle \big),", BELL),
    (r"\frac{1}{\sqrt{2}}(|0\rangle_A|0\rangle_B + |1\rangle_A|1\rangle_B)", BELL),
    (r"|0\rangle_L = (|00\rangle_{12} + |11\rangle_{12})/\sqrt{2}", BELL),
    (r"(\ket{0}^{\otimes 3} - \ket{1}^{\otimes 3})/\sqrt{2}", "-XXX,ZZI,IZZ"),
    (r"\frac35\ket{0} + \mathrm{i}\frac45\,\ket{1}", [0.6, 0.8j]),
    (r"\frac{\ket{0}+e^{i\frac{\pi}{4}}\ket{1}}{\sqrt2}", [0.5**0.5, 0.5 + 0.5j]),
    (
        "\\begin{align}\\label{eq:c}\n|C\\rangle &= \\frac{1}{2}\n"
        "\\bigl(|00\\rangle + |01\\rangle \\nonumber\\\\ % first half\n"
        "& + |10\\rangle - |11\\rangle\\bigr).\n\\end{align}",
        "XZ,ZX",
    ),
    ("X & X & X & X \\\\\nZ & Z & Z & Z \\\\", FOUR),
    (r"\begin{pmatrix} X & X \\ -Z & Z \end{pmatrix}", "XX,-ZZ"),
    (r"\begin{array}{ccc} - & X & X \\[2pt] + & Z & Z \end{array}", "-XX,ZZ"),
    (r"$\mathcal{S} = \langle X^{\otimes 4}, Z^{\otimes 4} \rangle$", FOUR),
    (r"\sigma_x \otimes \mathbb{1}, \quad \sigma_0\otimes\sigma^{y}", "XI,IY"),
    (r"\sigma^x_0 \sigma_{1}^{z},\ \sigma_z^{(0)} \sigma_x^{(1)}", "XZ,ZX"),
    (r"\begin{eqnarray} g_1 &=& X_0 X_{1},\\ g_2 &=& Z_0Z_1. \end{eqnarray}", BELL),
    (r"\left[\begin{array}{cc|cc} 1&1&0&0\\ 0&0&1&1 \end{array}\right]", BELL),
    (r"\begin{matrix} 1 & \omega \\ \bar\omega & \omega^{2} \end{matrix}", "XZ,YY"),
    (
        "\\[ \\rho = \\frac{1}{8}\n\\left(\\begin{array}{c|c}\n6 & 2 - i \\\\\n"
        "2 + i\n& 2\n\\end{array}\\right). \\]",
        MIXED,
    ),
    (r"\begin{pmatrix} \frac{3}{5} \\ \frac{4 i}{5} \end{pmatrix}", [0.6, 0.8j]),
    (r"\frac{1}{\sqrt{2}}\begin{bmatrix} 1 \\ -i \end{bmatrix}", "-Y"),
    ("$\\langle X\\rangle = 50\\%$ \\\\\nY = 25\\,\\%\nZ = 0.5", MIXED),
    (r"X_0 Z_1 \quad Z_0 X_1", "XZ,ZX"),
    ("X,X,X\nZ,Z,I\nI,Z,Z", "XXX,ZZI,IZZ"),
    ("Z;Z;I;\nI;Z;Z;", "ZZI,IZZ"),
    ("X,50%\nY,25.0 %\nZ,0.5", MIXED),
    ("X 50 % Y 25 % Z 50 %", MIXED),
    ("60 % 80%", [0.6, 0.8]),
    ("% from MATLAB\n0.6 % first\n0.8", [0.6, 0.8]),
]


@pytest.mark.parametrize(("text", "truth"), READ)
def test_markup(read, check, text, truth):
    kind = "additive" if "omega" in text else None
    check(read(text, kind=kind), truth)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (r"\begin{array}{ccc} X & X & \\ & Z & Z \end{array}", "not a Pauli string"),
        ("X,,X\nZ,,Z", "not a Pauli string"),
        (r"\begin{pmatrix} 1 & \\ & 0 \end{pmatrix}", "line 1"),
        (HALF + r"^\dagger", "dagger"),
        (f"{HALF} + i {HALF}", "not a number"),
        (r"\frac12 + \frac12 " + HALF, "outside the rows"),
        (HALF + HALF, "begin"),
        (r"\ket{0}_2 \ket{1}_1", "subscripts"),
        (r"\alpha\ket{0} + \beta\ket{1}", "no sum of kets"),
        (r"(\ket{00} \pm \ket{11})/\sqrt2", "no sum of kets"),
        ("\\begin{array}{cc}\nX & X \\\\\n\nZ & Q\n\\end{array}", "line 4"),
        ("X 0.5\nY 1e2%", "not a number"),
    ],
)
def test_markup_that_may_mean_more_is_refused(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_a_percentage_keeps_its_digits(read):
    assert np.isclose(read("X 0.5%\nY 0.2%\nZ 0.4%").error, 0.0005)
