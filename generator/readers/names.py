"""Find what the name of a key, a column or a heading stands for: its *role*.

For example, the keys ``num_qubits`` and ``nq`` both have the role "size". The role
"harmless" is for what cannot change the state, such as an author or a date. A name that
is not known has the role "", and the user is told if its part is not used.
"""

import re
from functools import lru_cache

_STABILIZERS = r"stabili[sz]ers?(?: generators?)?|generators?|(?:parity )?checks"
_WORDS = r"pauli(?: (?:string|word|label)s?)?|operators?|observables?|ops?|words?"
_ERROR = r"err(?:or)?s?|std\w*|sigma|uncert\w*|variances?|sem"
_SIGNS = r"signs?(?: bits?)?|eigenvalues?|syndromes?|negat(?:ed|ive)|minus"
_CLICKS = r"counts?|occurrences|clicks|hits|events|coinc(?:idences?)?(?: counts?)?"
_PROBABILITY = r"p|prob\w*"
_SHOTS = r"shots|frequenc(?:y|ies)|freq"
_COUNTS = rf"{_CLICKS}|{_SHOTS}|memory|samples|histogram"
_LOGICAL = r"logicals?|destab\w*|l ?[xz]|[xz] ?(?:l|bar)"
_OF_STATE = r"(?:psi|rho|state|amplitudes?|data)"
# What describes a state or its making, and cannot change it.
_HARMLESS = (
    r"names?|titles?|ids?|description|comments?|notes?|remarks?|tags?|status|type"
    r"|authors?|date|time(?:stamp)?|created|version|references?|citation|url|doi"
    r"|licen[cs]e|seed|backend|device|method|colou?r|pos(?:ition)?|coords?"
)


def _half(letter: str) -> str:
    return (
        rf"(?:h|s|pcm|checks?|stabili[sz]ers) ?{letter}"
        rf"|{letter} ?(?:type|checks?|parity|stabili[sz]ers?|generators?)"
    )


# A key or the name of an array must be one of these as a whole.
_KEYS = {
    "size": r"(?:n|num|number)(?: of)? ?(?:qubits?|nodes|vertices)|n|nq"
    r"|(?:qubit|node|vertex) count",
    "k": r"k|(?:n|num) ?logical\w*(?: qubits)?|logical qubits",
    "order": r".*endian.*|(?:(?:qubit|bit|basis) )?order(?:ing)?",
    "levels": r"field|modulus|local dim\w*|qudit dim\w*|levels|dims",
    "directed": r"(?:is )?directed",
    "logical": rf"(?:[xz] )?(?:{_LOGICAL})(?: ?(?:ops?|operators?|[xz]s?))*",
    "x half": r"x ?(?:part|half|bits)",
    "z half": r"z ?(?:part|half|bits)",
    "hx": rf"{_half('x')}|x",
    "hz": rf"{_half('z')}|z",
    "stabilizers": rf"{_STABILIZERS}|paulis",
    "words": _WORDS,
    "bits": r"(?:parity )?check matrix|stabili[sz]er matrix",
    "signs": _SIGNS,
    "edges": r"edges|links|edge ?list",
    "edge count": r"(?:n|num) ?edges|edge count",
    "nodes": r"nodes|vertices|qubits",
    "adjacency": r"adjacency(?: matrix)?",
    "re": rf"(?:{_OF_STATE} )?re(?:al)?(?: parts?| {_OF_STATE})?",
    "im": rf"(?:{_OF_STATE} )?im(?:ag(?:inary)?)?(?: parts?| {_OF_STATE})?",
    "abs": r"abs|magnitudes?|moduli",
    "phase": r"phases?(?: (?:deg|rad)\w*)?",
    "state": r"psi|rho|state ?(?:vector)?|amplitudes|density ?(?:matrix)?",
    "array": r"vector|matrix|data",
    "value": r"values?|expectations?(?: values)?|expvals?|means?|correlators",
    "index": r"index|indices|basis(?: states)?|bit ?strings",
    "counts": rf"{_COUNTS}|measurements|recipes",
    "letters": r"measurement (?:states|densities)",  # of projections such as H and V
    "probability": r"probs?|probabilit(?:y|ies)|populations",
    "weight": r"(?:edge )?weights?",
    "error": _ERROR,
    "harmless": rf"{_HARMLESS}|labels?|source|meta(?:data)?|provenance|family|key"
    r"|d ?[xz]?|distance|rate|fidelity|purity|(?:n|num) ?shots|n[um]|multigraph"
    r"|dtype|shape|requires grad|grad fn|weak type"
    r"|automorphisms|weight enumerator|connected|degrees|pairs",  # as `census` writes
}
# A column or a heading has the first role whose words it holds, as Re(psi) does.
_PHRASES = {
    "error": _ERROR,
    "logical": _LOGICAL,
    "signs": _SIGNS,
    "counts": _COUNTS,
    "probability": rf"{_PROBABILITY}|populations?|(?:abs|\|).*(?:\^ ?2|\xb2)|abs2",
    "re": r"re|real(?:part)?",
    "im": r"im|imag(?:inary)?(?:part)?",
    "phase": r"phases?|arg(?:ument)?|angle|theta|phi|\u03b8|\u03c6",
    "abs": r"abs(?:olute)?|mag(?:nitude)?|mod(?:ulus)?|^r$|^\|.*\|$",
    "weight": r"weights?",
    "source": r"source|from|src|^u$|(?:node|vertex|qubit) ?[1a]",
    "target": r"target|to|dst|^v$|(?:node|vertex|qubit) ?[2b]",
    "x half": _KEYS["x half"],
    "z half": _KEYS["z half"],
    "hx": _half("x"),
    "hz": _half("z"),
    "row": r"row|^i$",
    "column": r"col(?:umn)?|^j$",
    "outcome": r"outcomes?",
    "index": r"index|idx|basis|bit ?strings?|bits|label|^(?:state|ket|k|n|\?|)$",
    "value": r"amp(?:litudes?)?|val(?:ues?)?|coef\w*|psi|rho|entry|expect\w*|expval"
    r"|mean|average|measured|estimate",
    "harmless": _HARMLESS,
    "stabilizers": _STABILIZERS,
    "words": rf"{_WORDS}|paulis|setting",
}
# A column of measurements must be one of these as a whole.
_COLUMNS = {
    "setting": r"(?:(?:pauli|meas\w*) )?(?:settings?|bas[ie]s)|paulis?(?: string)?"
    r"|project(?:ion|or)s?|polari[sz]ations?",
    "outcome": r"(?:meas\w* )?outcomes?|bit ?strings?|bits",
    "count": _CLICKS,
    # These may also be the total of a setting, or a share of it.
    "maybe count": rf"(?:(?:n|num|number of) ?)?(?:{_SHOTS})|n|total",
    "share": rf"{_PROBABILITY}|percent\w*|fraction|share|.*%.*",
    "time": r"(?:\w+ )?time|duration|exposure|seconds",
    "bookkeeping": r"index|idx|unnamed: 0|row|shot(?: (?:id|index|number))?|job id"
    r"|date|time ?stamp|notes?|comments?|remarks?|singles.*",
    "number": r"id|no\.?|nr\.?",  # of a row, or else of anything
    "data set": r"(?:\w+ )?(?:states?|names?|labels?|data ?sets?|prep\w*)(?: \w+)?",
}


def plain_name(name: str) -> str:
    """Return a name as lower-case words with spaces between them.

    >>> plain_name("numQubits"), plain_name("H_X")
    ('num qubits', 'h x')
    """
    spaced = re.sub(
        r"(?<=[a-z]{2})(?=[A-Z][a-z])|(?<=\w)-(?=\w)|[_\s]+", " ", name[:200]
    )
    return spaced.lower().strip()


def _whole_role(name: str, roles: dict[str, str]) -> str:
    name = plain_name(name)
    return next((role for role, each in roles.items() if re.fullmatch(each, name)), "")


@lru_cache(maxsize=1024)
def column_role(name: str) -> str:
    """Return the role of a column of measurements, ignoring a unit in brackets."""
    return _whole_role(re.sub(r"(?<=\w) *[(\[][^%]*[)\]]$", "", name[:200]), _COLUMNS)


@lru_cache(maxsize=1024)
def key_role(name: str) -> str:
    """Return the role of a JSON key, a keyword, an attribute or an array's name."""
    return _whole_role(name, _KEYS)


def phrase_roles(name: str) -> list[str]:
    """Return every role that the name of a column or a heading mentions."""
    name = plain_name(name)
    return [
        role
        for role, each in _PHRASES.items()
        if re.search(rf"(?<![a-z])(?:{each})(?![a-z])", name)
    ]


@lru_cache(maxsize=1024)
def phrase_role(name: str) -> str:
    """Return the first role that a column's name or a heading mentions, or ""."""
    return next(iter(phrase_roles(name)), "")
