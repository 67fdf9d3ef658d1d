"""Replacing files so that a failure leaves what was there."""

import os
import secrets
import shutil
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path


def replace_files(contents: Iterable[tuple[Path, bytes]]) -> None:
    """Write each under a temporary name, and rename none until all are on disk."""
    staged: dict[Path, Path] = {}
    try:
        for path, content in contents:
            target = path.resolve()  # a link keeps pointing at its file
            # The target's own name may be as long as a name can be.
            temporary = target.with_name(f".{secrets.token_hex(8)}.tmp")
            staged[temporary] = target
            with temporary.open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, temporary)
        for temporary, target in staged.items():
            os.replace(temporary, target)
    except BaseException:
        for temporary in staged:
            with suppress(OSError):
                temporary.unlink()
        raise
