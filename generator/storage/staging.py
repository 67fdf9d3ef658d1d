"""Replace a set of files so that a failure leaves all of them as they were."""

import os
import secrets
import shutil
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path


def _write_to_disk(temporary: Path, content: bytes, target: Path) -> None:
    """Write a new file, with the permissions of the target if that exists."""
    with temporary.open("xb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    if target.exists():
        shutil.copymode(target, temporary)


def _undo(temporary: Path, target: Path, earlier: bytes | None) -> None:
    """Put back what a target held, if its temporary file has been renamed."""
    if temporary.exists():
        return
    if earlier is None:
        target.unlink()
    else:
        _write_to_disk(temporary, earlier, target)
        os.replace(temporary, target)


def _rename_all(targets: dict[Path, Path]) -> None:
    """Rename each temporary file to its target, or else leave every target as it was.

    The files belong together: a new header beside an old source file would be wrong.
    """
    earlier = {k: k.read_bytes() for k in targets.values() if k.exists()}
    try:
        for temporary, target in targets.items():
            os.replace(temporary, target)
    except BaseException:
        for temporary, target in targets.items():
            with suppress(OSError):
                _undo(temporary, target, earlier.get(target))
        raise


def replace_files(contents: Iterable[tuple[Path, bytes]]) -> None:
    """Write each file under a temporary name, and rename none until all are on disk."""
    targets: dict[Path, Path] = {}
    try:
        for path, content in contents:
            target = path.resolve()  # a link keeps pointing at its file
            # The target's own name may be as long as a name can be.
            temporary = target.with_name(f".{secrets.token_hex(8)}.tmp")
            targets[temporary] = target
            _write_to_disk(temporary, content, target)
        _rename_all(targets)
    except BaseException:
        for temporary in targets:
            with suppress(OSError):
                temporary.unlink()
        raise
