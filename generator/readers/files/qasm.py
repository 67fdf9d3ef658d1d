"""OpenQASM 2 and 3, through Qiskit."""

import io
import re
from contextlib import redirect_stderr
from importlib.util import find_spec
from typing import Any

from generator.errors import InputError, LimitError, excerpt
from generator.readers.foreign import own_errors
from generator.readers.options import Options, check_qubits
from generator.readers.source import Format, Source
from generator.readers.syntax.braket import with_gates_defined
from generator.readers.syntax.text import plain_lines
from generator.states.dense import State

MAX_BITS = 100_000  # classical ones, which Qiskit makes one by one
MAX_GATES = 200_000  # once each defined gate is written out

_MARK = re.compile(
    r"""OPENQASM\s|include\s+["'](qelib1|stdgates)\.inc|(qreg \w+|qubit)\["""
)
_COMMENT = re.compile(r"//[^\n]*|/\*.*?(?:\*/|\Z)", re.DOTALL)
_REGISTER = re.compile(r"\b(?:([qc])reg\s+\w+|(qu)?bit)\s*\[([^\]]*)\]")
_DEFINITION = re.compile(r"\bgate\s+(\w+)[^{};]*\{([^{}]*)\}")


def _check_size(text: str) -> None:
    """Refuse from the text alone what Qiskit would take too long to build."""
    if long := re.search(r"(?<![\w.])\d{19,}(?![\w.])", text):
        raise InputError(f"the whole number {excerpt(long[0])} is too large")
    sizes = {"q": 0, "c": 0}
    for kind, quantum, size in _REGISTER.findall(text):
        if not re.fullmatch(r"\s*[0-9]{1,18}\s*", size):
            raise InputError(f"the size {excerpt(size)} of a register is not a numeral")
        sizes[kind or ("q" if quantum else "c")] += int(size)
    check_qubits(sizes["q"])
    lengths: dict[str, int] = {}

    def length(body: str) -> int:
        named = (lengths.get(word, 0) for word in re.findall(r"\w+", body))
        return min(body.count(";") + sum(named), MAX_GATES + 1)

    for name, body in _DEFINITION.findall(text):
        lengths[name] = length(body)
    if length(_DEFINITION.sub("", text)) > MAX_GATES or sizes["c"] > MAX_BITS:
        raise LimitError(
            f"it is over the limit of {MAX_GATES:,} gates and {MAX_BITS:,} "
            "classical bits"
        )


def _need(module: str) -> None:
    if find_spec(module) is None:
        raise InputError(
            "OpenQASM is read through Qiskit: install the extra `qasm`, or run "
            "`pip install qiskit qiskit-qasm3-import`"
        )


def _with_sorted_parameters(definition: re.Match[str]) -> str:
    """Rename a gate's parameters, which Qiskit's importer binds in order of name."""
    listed = re.match(r"gate\s+\w+\s*\(([^()]*)\)", definition[0])
    if not listed or len(names := re.findall(r"\w+", listed[1])) < 2:
        return definition[0]
    renamed = {name: f"_{k:06}_{name}" for k, name in enumerate(names)}
    head, rest = definition[0][: listed.start(1)], definition[0][listed.start(1) :]
    return head + re.sub(r"[\w.]+", lambda word: renamed.get(word[0], word[0]), rest)


def _circuit(text: str) -> Any:
    _need("qiskit")
    from qiskit import qasm2, qasm3

    defined = {name for name, _ in _DEFINITION.findall(text)}
    if re.search(r"OPENQASM\s+2|qelib1", text) and not re.search(r"OPENQASM\s+3", text):
        # Qiskit's extra gates would replace, by name, any that the file defines.
        extra = [g for g in qasm2.LEGACY_CUSTOM_INSTRUCTIONS if g.name not in defined]
        return qasm2.loads(text, include_path=(), custom_instructions=extra)
    _need("qiskit_qasm3_import")
    text = with_gates_defined(_DEFINITION.sub(_with_sorted_parameters, text), defined)
    with redirect_stderr(io.StringIO()) as complaints:
        try:
            return qasm3.loads(text)
        except Exception as error:
            raise ValueError(complaints.getvalue() or error) from error


def _read(source: Source, options: Options) -> list[State]:
    text = "\n".join(plain_lines(source.text or ""))
    text = _COMMENT.sub(lambda comment: "\n" * comment[0].count("\n") or " ", text)
    _check_size(text)
    with own_errors("Qiskit cannot read it as OpenQASM"):
        circuit = _circuit(text)
        from generator.readers.qiskit_circuits import circuit_state

        return [
            circuit_state(
                circuit,
                Options(qubits=options.qubits, endian="little", exact=options.exact),
            )
        ]


def _resemblance(source: Source) -> float:
    return source.marked(_MARK.match) or 0.5 * bool(
        source.suffix == ".qasm" and source.lines
    )


FORMAT = Format(
    name="OpenQASM",
    kinds=("circuit",),
    resemblance=_resemblance,
    read=_read,
    suffixes=(".qasm",),
)
