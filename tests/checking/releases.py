"""Records the fixed text of a release, so that ``check`` goes on knowing its files.

    python -m tests.checking.releases COMMIT

It also stores the files that it learnt from, which ``test_released_files`` checks.
"""

import os
import re
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

from generator import check
from generator.checking import c_text, latex, python_text, skeleton

ROOT = Path(__file__).parents[2]
# Between them, these take every branch of every template.
REQUESTS = [
    *(
        f"--n 2 --r 3 --form {form} {unitary} {symmetric} {fundamental}"
        for form in ("expanded", "compact")
        for unitary in ("", "--unitary")
        for symmetric in ("", "--symmetric")
        for fundamental in ("", "--fundamental")
    ),
    "--n 2 --r 3 --bare",
    "--n 2 --r 3 --bare --unitary",
    "--n 2 --r 6 --format c",  # with lanes
    "--select 11/11/11/11/11/11/11 --format c",  # too many coordinates for vectors
    "--n 3 --r 5 --form compact --format c",  # with no named functions
    "--n 3 --r 6 --form compact --symmetric --format c",
    "--n 2 --r 1 --form compact --unitary --format c",  # with nothing to contract
]


def write_files(commit, folder):
    """Run the generator of a commit on each request, and return its version."""
    source = folder / "source"
    archive = ["git", "-C", ROOT, "archive", "-o", folder / "source.tar", commit]
    subprocess.run(archive, check=True)
    shutil.unpack_archive(folder / "source.tar", source)
    for number, request in enumerate(REQUESTS):
        command = [sys.executable, "-m", "generator", *request.split(), "-q", "--out"]
        subprocess.run(
            [*command, folder / "files" / str(number)],
            cwd=source,
            env={**os.environ, "PYTHONPATH": str(source)},
            check=True,
        )
    return re.search('"([0-9.]+)"', (source / "generator/version.py").read_text())[1]


def record(commit):
    found = {}

    def learn(lines, *_):
        digest, hints = skeleton.fingerprint(lines)
        found[digest] = hints.hex()
        return len(lines)

    with TemporaryDirectory() as name:
        folder = Path(name)
        version = write_files(commit, folder)
        paths = sorted(folder.glob("files/*/*"))
        with (
            patch.object(c_text, "match_fixed_text", learn),
            patch.object(python_text, "match_fixed_text", learn),
            patch.object(latex, "match_fixed_text", learn),
        ):
            check(paths)
        with tarfile.open(ROOT / f"tests/data/files_{version}.tar.xz", "w:xz") as file:
            for path in sorted(paths, key=lambda path: path.suffix):
                entry = tarfile.TarInfo(str(path.relative_to(folder / "files")))
                entry.size = path.stat().st_size
                with path.open("rb") as content:
                    file.addfile(entry, content)
    lines = skeleton.RELEASED_TEXTS.read_text().splitlines()
    lines = [line for line in lines if line.split()[0] != version]
    lines += [f"{version} {digest} {hints}" for digest, hints in found.items()]
    skeleton.RELEASED_TEXTS.write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    record(sys.argv[1])
