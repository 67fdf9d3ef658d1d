"""Read a file's banner, the opening comment that gives the command that wrote it."""

import re
from dataclasses import dataclass

from generator.algebra.basis import Contents, asked_degrees
from generator.algebra.building import Choice
from generator.algebra.degrees import ALL, Asked, check_degrees
from generator.algebra.quantities import Quantities
from generator.algebra.rings.all_states import Ring
from generator.algebra.rings.choice import ring_of
from generator.checking.faults import UnreadableError
from generator.formulas.definitions import NAME
from generator.promises import MARK, default_name, quantities_name

# A licence may stand above the banner, even in the same comment.
_START = re.compile(rf"^[ \t]*(#|%|/\*+|\*|//)[ \t]*(?={MARK})", re.M)
_LANGUAGES = {"#": "python", "%": "latex"}
_FIRST_WORDS = re.compile(
    rf"{MARK} ([0-9][\w.+]*)\. The same command overwrites this file: ?(.*)", re.ASCII
)
_SIZE = r"python -m generator --n (?P<n>[0-9]{1,6})"
_FORMAT = r" --format (?P<language>python|c|latex|json)"
_LAYOUT = (
    r"(?: --name (?P<name>[A-Za-z_][A-Za-z0-9_]*))?(?P<bare> --bare)?"
    r"(?: --(?:no-)?optimize)?(?: --line-length [0-9]+)?"
)
_COMMAND = re.compile(
    rf"{_SIZE} --r (?P<r>[0-9,-]+|all){_FORMAT} --form (?P<form>expanded|compact)"
    rf"{_LAYOUT}(?P<unitary> --unitary)?(?P<pure> --pure)?"
    r"(?P<fundamental> --fundamental)?(?P<symmetric> --symmetric)?"
    r"(?: --select (?P<select>[0-3a-z/ ]+))?"
)
_DEFINITION = rf' --define "({NAME})=([^"]+)"'
_QUANTITIES_COMMAND = re.compile(
    rf"{_SIZE}{_FORMAT}{_LAYOUT}(?= --define| --quantity)"
    rf"(?P<define>(?:{_DEFINITION})*)"
    r"(?: --quantity(?P<quantity>(?: [a-z_]+)+))?"
    r"(?: --cut (?P<cut>[0-9]{1,6}(?:,[0-9]{1,6})*))?"
)


@dataclass(frozen=True)
class Request:
    """The options that choose a file's invariants."""

    n: int
    degrees: Asked
    form: str
    fundamental: bool
    ring: Ring
    select: tuple[str, ...] | None


@dataclass(frozen=True)
class QuantitiesRequest:
    """The options that choose a file's quantities. ``define`` has each formula."""

    n: int
    define: tuple[tuple[str, str], ...]
    quantity: tuple[str, ...]
    cut: tuple[int, ...]


def request_of(basis: Contents) -> Request | QuantitiesRequest:
    """Return the options that give a basis, or some quantities."""
    if isinstance(basis, Quantities):
        own = tuple((k.label, k.formula) for k in basis if k.label in basis.defined)
        return QuantitiesRequest(basis.n, own, basis.names, basis.cut)
    return Request(
        basis.n,
        asked_degrees(basis),
        "expanded" if basis.expanded else "compact",
        basis.fundamental,
        basis.ring,
        basis.labels if basis.selected else None,
    )


@dataclass(frozen=True)
class Banner:
    """What a banner states: the version, and the options of the command."""

    version: str
    language: str
    request: Request | QuantitiesRequest
    name: str
    bare: bool


def comment_lines(text: str) -> tuple[str, list[str]]:
    """Return the language of the comment with the banner, and its first paragraph."""
    if not (start := _START.search(text)):
        return "", []
    lines = re.match(r".*(?:\n[ \t]*[#%*/]+[ \t]*[^\s#%*/].*)*", text[start.end() :])
    assert lines
    language = _LANGUAGES.get(start[1], "c")
    return language, [line.lstrip(" \t#%*/") for line in lines[0].split("\n")]


def read_banner(language: str, lines: list[str]) -> Banner:
    """Return the Banner in a comment's first paragraph, however it is wrapped."""
    words = " ".join(lines[: [*lines, ""].index("")]).replace("\\", " ").split()
    if not (first := _FIRST_WORDS.fullmatch(" ".join(words))):
        raise UnreadableError(
            "it does not have the lc-invariants banner, which says what it holds"
        )
    command = _COMMAND.fullmatch(first[2]) or _QUANTITIES_COMMAND.fullmatch(first[2])
    if command is None or command["language"] != language:
        raise UnreadableError("the command in its banner cannot have written it")
    n, bare = int(command["n"]), bool(command["bare"])
    if command.re is _QUANTITIES_COMMAND:
        own = QuantitiesRequest(
            n,
            tuple(re.findall(_DEFINITION, command["define"])),
            tuple((command["quantity"] or "").split()),
            tuple(map(int, re.findall("[0-9]+", command["cut"] or ""))),
        )
        return Banner(
            first[1], language, own, command["name"] or quantities_name(n), bare
        )
    degrees: Asked = ALL if command["r"] == ALL else check_degrees(command["r"])
    fundamental = bool(command["fundamental"])
    ring = ring_of(**{keyword: command[keyword] for keyword in Ring().keywords})
    select = tuple(command["select"].split()) if command["select"] else None
    request = Request(n, degrees, command["form"], fundamental, ring, select)
    name = command["name"] or default_name(Choice(n, degrees, None, fundamental, ring))
    return Banner(first[1], language, request, name, bare)
