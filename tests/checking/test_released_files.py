"""Files that earlier releases wrote keep their statuses."""

import subprocess
import tarfile

import pytest

from generator import check


@pytest.fixture
def unpack(root, tmp_path):
    def files(version, folder=""):
        with tarfile.open(root / f"tests/data/files_{version}.tar.xz") as archive:
            for entry in archive:
                if entry.name.startswith(folder):
                    (tmp_path / entry.name).parent.mkdir(exist_ok=True)
                    content = archive.extractfile(entry).read()
                    (tmp_path / entry.name).write_bytes(content)
        return sorted(tmp_path.glob("*/*"))

    return files


def test_every_kind_of_file_of_0_3_0_is_right(unpack):
    paths = unpack("0.3.0")
    assert len(check(paths)) == len(paths) == 100


def test_it_stays_right_after_clang_format(unpack, need):
    need("clang-format")
    unpack("0.3.0", "4/")
    paths = [path for path in unpack("0.3.0", "18/") if path.suffix in (".c", ".h")]
    subprocess.run(["clang-format", "-i", *paths], check=True)
    assert len(check(paths)) == 4


@pytest.mark.parametrize(
    ("file", "old", "new", "status"),
    [
        ("0/lc_n2_r3.py", "return 6 * t0", "return 5 * t0", 3),
        ("0/lc_n2_r3.py", "p[5] = 6", "p[5] = -6", 3),
        ("0/lc_n2_r3.py", "    _kernel_0(x, p)\n", "", 2),
        ("0/lc_n2_r3.py", "unit * (b - c)", "unit * (c - b)", 2),
        ("0/lc_n2_r3.c", "] = 6.0 * t", "] = 3.0 * t", 3),
        ("0/lc_n2_r3.c", "at[0] = a + d", "at[0] = a - d", 2),
        ("0/lc_n2_r3.c", "0, 1, 2, 3, 4, 5, 6", "0, 1, 2, 4, 3, 5, 6", 3),
        ("18/lc_n2_r6.c", "{1, 4},", "{1, 5},", 3),
        ("18/lc_n2_r6.c", "{0, 0, 0, 1}", "{0, 0, 0, -1}", 3),
        ("4/lu_n2_r3.c", "x[5 + 4 * a + b]", "x[4 + 4 * a + b]", 3),
        ("4/lu_n2_r3.c", "t0[3][3] = {{0}}", "t0[3][3]", 3),
        ("4/lu_n2_r3.c", "EPS(a, c, e) * ", "", 3),
        ("4/lu_n2_r3.c", "a < 3", "a < 2", 2),
        ("12/lu_n2_r3.c", '"acebdf"', '"caebdf"', 3),
        ("0/lc_n2_r3.tex", r"{6 \bigl(", r"{3 \bigl(", 3),
    ],
)
def test_an_edit_of_0_3_0_is_caught(cli, unpack, tmp_path, file, old, new, status):
    unpack("0.3.0", file.partition("/")[0] + "/")
    text = (tmp_path / file).read_text()
    assert old in text
    (tmp_path / file).write_text(text.replace(old, new, 1))
    assert cli("check", file).status == status


@pytest.mark.parametrize(
    ("ending", "old", "new"),
    [
        (".py", "return 6 *", "return 5 *"),
        (".c", "return 6.0 *", "return 5.0 *"),
        (".tex", r"{6 \bigl(", r"{5 \bigl("),
    ],
)
def test_a_file_of_0_1_0_can_be_shown_wrong_but_not_right(
    cli, unpack, ending, old, new
):
    [path] = [path for path in unpack("0.1.0") if path.name == f"lc_n2_r3{ending}"]
    result = cli("check", path)
    assert result.status == 2 and "version 0.1.0 wrote it" in result.err
    path.write_text(path.read_text().replace(old, new, 1))
    assert cli("check", path).status == 3
