"""Call the back end of each format, to get the text of each file."""

from generator.emit.banner import Job
from generator.emit.c import render_c
from generator.emit.json_file import render_json
from generator.emit.latex import render_latex
from generator.emit.python import render_python
from generator.log import explain
from generator.lowering.plan import Plan
from generator.progress import Progress

_CODE = {"python": render_python, "c": render_c}
_DOCUMENTS = {"latex": render_latex, "json": render_json}


def draft(
    job: Job, plan: Plan, formats: list[str], progress: Progress
) -> dict[str, str]:
    """Map each file name to its text, which has not yet been checked."""
    files: dict[str, str] = {}
    for each in formats:
        explain(f"composing the text of the format {each}")
        if each in _CODE:
            files |= _CODE[each](job, plan, progress)
        else:
            files |= _DOCUMENTS[each](job, progress)
    return files
