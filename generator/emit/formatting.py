"""Format generated Python with black. No other module calls black."""

import re

from generator.progress import Progress

BLACK_WIDTH = 88  # at which the generated Python is black-clean as it is written


def formatted(text: str, line_length: int, progress: Progress) -> str:
    """Return generated Python as black writes it at some line length.

    Black takes a millisecond a term, so functions that it would not change are skipped:
    those whose lines all fit, with no statement over several lines.
    """
    import black

    mode, width = black.Mode(line_length=line_length), min(line_length, BLACK_WIDTH)
    needs_work = re.compile(rf"^.{{{width + 1}}}|[(\[{{]$", re.MULTILINE)
    parts = re.split(r"(?<=\n)\n\n(?=def )", text)
    return "\n\n".join(
        black.format_str(part, mode=mode) if needs_work.search(part) else part
        for part in progress(parts, desc="formatting")
    )
