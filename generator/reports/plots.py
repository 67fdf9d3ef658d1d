"""Writing a plot to a file. Matplotlib is an extra, and is imported only to draw."""

import os
from importlib.util import find_spec
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryFile

from generator.errors import InputError, excerpt
from generator.estimates.result import Estimates
from generator.spelling import option
from generator.storage.staging import replace_files

# Each format, with the metadata that would otherwise hold the time.
_FORMATS = {"png": {}, "pdf": {"CreationDate": None}, "svg": {"Date": None}}
_STYLE = {
    "font.size": 9,
    "pdf.fonttype": 42,  # journals refuse the default, Type 3
    "svg.hashsalt": "lc-invariants",  # or else the ids are random
    "text.usetex": False,
}
_DOTS_PER_INCH = 300


def _format(path: Path) -> str:
    return path.suffix.lower().removeprefix(".")


def _refusal(path: Path, cause: object) -> InputError:
    return InputError(f"cannot write the plot {excerpt(str(path), 120)}: {cause}")


def check_plot(path: str | os.PathLike[str]) -> None:
    """Raise InputError if a plot could not be drawn, or not be written to ``path``."""
    name = option("plot", ...)
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise InputError(f"{name} takes the name of a file, not {excerpt(str(path))}")
    path = Path(path)
    if _format(path) not in _FORMATS:
        raise _refusal(path, "its name must end in .png, .pdf or .svg")
    if not find_spec("matplotlib"):
        raise InputError(f"{name} needs matplotlib: `pip install '.[plot]'` in a clone")
    try:
        target = Path(os.path.realpath(path))
        if not target.parent.is_dir():
            raise _refusal(path, "its folder does not exist")
        if os.path.lexists(target) and not target.is_file():
            raise _refusal(path, "something that is not a file has that name")
        TemporaryFile(dir=target.parent).close()
    except OSError as error:
        raise _refusal(path, error.strerror or error) from None


def plot_estimates(estimates: Estimates, path: str | os.PathLike[str]) -> None:
    """Draw the estimates into a file. On failure, an existing file is unchanged."""
    check_plot(path)
    from matplotlib import rc_context

    from generator.reports.estimate_figure import draw

    kind, image = _format(Path(path)), BytesIO()
    try:
        with rc_context(_STYLE):
            draw(estimates).savefig(
                image, format=kind, dpi=_DOTS_PER_INCH, metadata=_FORMATS[kind]
            )
        replace_files([(Path(path), image.getvalue())])
    except OSError as error:
        raise _refusal(Path(path), error.strerror or error) from None
