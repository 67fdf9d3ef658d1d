"""Amazon Braket's OpenQASM, which uses gates that it neither includes nor defines."""

import re

from generator.errors import InputError, excerpt

_ZZ = "cx a, b; rz({}) b; cx a, b;"
_XX = f"h a; h b; {_ZZ} h a; h b;"
_YY = f"rx(pi/2) a; rx(pi/2) b; {_ZZ} rx(-pi/2) a; rx(-pi/2) b;"
_PSWAP = "swap a, b; cx a, b; p({}) b; cx a, b;"
# Each body has Braket's matrix with its global phase, which shows under `ctrl @`.
_BODIES = {
    "i a": "id a;",
    "si a": "sdg a;",
    "ti a": "tdg a;",
    "v a": "sx a;",
    "vi a": "h a; sdg a; h a;",
    "phaseshift(t0) a": "p(t0) a;",
    "gpi(t0) a": "p(-t0) a; x a; p(t0) a;",
    "gpi2(t0) a": "rz(-t0) a; rx(pi/2) a; rz(t0) a;",
    "prx(t0, t1) a": "rz(-t1) a; rx(t0) a; rz(t1) a;",
    "cnot a, b": "cx a, b;",
    "cv a, b": "h b; cp(pi/2) a, b; h b;",
    "cphaseshift(t0) a, b": "cp(t0) a, b;",
    "cphaseshift00(t0) a, b": "x a; x b; cp(t0) a, b; x a; x b;",
    "cphaseshift01(t0) a, b": "x a; cp(t0) a, b; x a;",
    "cphaseshift10(t0) a, b": "x b; cp(t0) a, b; x b;",
    "iswap a, b": _PSWAP.format("pi/2"),
    "pswap(t0) a, b": _PSWAP.format("t0"),
    "ecr a, b": f"h b; {_ZZ.format('pi/2')} h b; x a;",
    "xx(t0) a, b": _XX.format("t0"),
    "yy(t0) a, b": _YY.format("t0"),
    "zz(t0) a, b": _ZZ.format("t0"),
    "xy(t0) a, b": _XX.format("-t0/2") + _YY.format("-t0/2"),
    "ms(t0, t1, t2) a, b": (
        f"rz(-t0) a; rz(-t1) b; {_XX.format('t2')} rz(t0) a; rz(t1) b;"
    ),
    "ccnot a, b, c": "ccx a, b, c;",
}
_DEFINITIONS = {
    re.split("[ (]", head)[0]: f"gate {head} {{ {body} }}"
    for head, body in _BODIES.items()
}
_STANDARD = {*"hxyzst", "rx", "ry", "rz", "cx", "cy", "cz", "swap", "cswap"}
_CALLED = re.compile(r"[;{}@]\s*([a-z]\w*)(?=\s*\(|\s+[\w$])")
_OPENING = re.compile(r"""\s*(OPENQASM[^;]*;)?(\s*include\s*["'][^;]*;)*""")
_PRAGMA = re.compile(r"(?m)^[ \t]*#?pragma[ \t]+braket[ \t]+(\w*).*")


def _without_pragma(pragma: re.Match[str]) -> str:
    """Drop a pragma that only asks for a result. Raise InputError for any other."""
    if pragma[1] != "result":
        raise InputError(f"{excerpt(pragma[0])} is not read; write it as gates")
    return ""


def with_gates_defined(text: str, defined: set[str]) -> str:
    """Add definitions of the Braket gates that a text uses, keeping line numbers."""
    text = _PRAGMA.sub(_without_pragma, text)
    missing = set(_CALLED.findall(";" + text)) - defined
    added = [_DEFINITIONS[name] for name in sorted(missing & _DEFINITIONS.keys())]
    if (added or missing & _STANDARD) and "stdgates.inc" not in text:
        added.insert(0, 'include "stdgates.inc";')
    opening = _OPENING.match(text)
    assert opening  # all its parts are optional
    return " ".join([opening[0], *added, text[opening.end() :]])
