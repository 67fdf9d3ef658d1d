"""Find the language and the banner of a text, and pass the text to its reader."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from generator.algebra.basis import Contents
from generator.algebra.quantities import Quantities
from generator.checking.banner import Banner, comment_lines, read_banner, request_of
from generator.checking.c import read_c, read_header
from generator.checking.faults import UnreadableError, wrong
from generator.checking.json_file import parse, read_json
from generator.checking.latex import read_tex
from generator.checking.python import read_python
from generator.checking.skeleton import GAP
from generator.checking.truth import Truth
from generator.errors import VerificationError
from generator.log import explain
from generator.progress import Progress
from generator.promises import EXACT_MONOMIALS, statement

ENDINGS = {"python": ".py", "c": ".c", "header": ".h", "latex": ".tex", "json": ".json"}
_READERS = {
    "python": read_python,
    "c": read_c,
    "header": read_header,
    "latex": read_tex,
}


@dataclass(frozen=True)
class Document:
    """A generated file. ``data`` is its object, if it is JSON."""

    banner: Banner
    kind: str  # its language, or "header"
    text: str
    data: dict[str, Any] | None = None

    @staticmethod
    def parse(text: str) -> "Document":
        """Read a text's banner, and find which kind of file it is."""
        if GAP in text:
            raise UnreadableError("it holds a zero byte")
        if text.lstrip().startswith("{"):
            data = parse(text)
            lines = data.get("banner")
            lines = list(map(str, lines)) if isinstance(lines, list) else []
            return Document(read_banner("json", lines), "json", text, data)
        banner = read_banner(*comment_lines(text))
        # If this test gives the wrong kind, the fixed text will fail to match.
        guard = rf"ifndef[\s\\]+{banner.name.upper()}_H_INCLUDED"
        is_header = banner.language == "c" and re.search(guard, text)
        return Document(banner, "header" if is_header else banner.language, text)

    def _require_statements(self, quantities: Quantities) -> None:
        """Check that the banner gives each quantity's formula and group."""
        text = (
            self.text if self.data is None else "\n".join(map(str, self.data["banner"]))
        )
        prose = "".join(re.sub(r"(?m)^[ \t]*[#%*/]+", "", text).split())
        for each in quantities:
            if "-" + statement(each).replace(" ", "") not in prose:
                cause = "the banner does not give its formula and its group as they are"
                raise wrong(each.label, cause)

    def prove(self, truth: Truth, name: str) -> bool:
        """Prove the text. Return True if that was exact, and not at a random point.

        A C source needs its header proved too.
        """
        truth.left_to_chance = False
        if self.data is not None:
            read_json(self.data, truth)
        else:
            _READERS[self.kind](self.text, truth, self.banner)
        if isinstance(truth.basis, Quantities):
            self._require_statements(truth.basis)
        how = "exactly"
        if truth.left_to_chance:
            how = f"at a random point, as it has over {EXACT_MONOMIALS:,} monomials"
        explain(f"reading back {name} {how}")
        return not truth.left_to_chance


def read_back(files: Mapping[str, str], basis: Contents, progress: Progress) -> None:
    """Raise ``VerificationError`` unless each text is proved to hold the basis."""
    truth, request = Truth(basis, progress, no_limit=True), request_of(basis)
    for name, text in files.items():
        try:
            document = Document.parse(text)
            fits = name.endswith(ENDINGS[document.kind])
            if document.banner.request != request or not fits:
                raise UnreadableError("its banner is that of another file")
            document.prove(truth, name)
        except (UnreadableError, VerificationError) as error:
            raise VerificationError(f"reading back {name}: {error}") from None
