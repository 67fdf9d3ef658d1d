"""Graphs from named parts: edges or their two ends, vertices, and weights."""

import re
from dataclasses import replace
from typing import Any

from generator.errors import InputError, excerpt
from generator.readers.graphs import from_edges, from_named_graph, weight_guesses
from generator.readers.notes import noted
from generator.readers.options import Options
from generator.readers.readings import table_state
from generator.readers.records.entries import entry_fields
from generator.readers.records.record import Field, Record
from generator.states.dense import State

_NUMERAL = re.compile(r"[0-9]{1,18}(\.0*)?|[0-9]\.[0-9]+e\+[0-9]{1,2}")


def _vertex(value: Any) -> int | str:
    """Return a vertex as an int if it is a whole number, and otherwise as text."""
    text = str(value)
    whole = _NUMERAL.fullmatch(text) and float(text).is_integer()
    return int(float(text)) if whole else text


def _ends(record: Record) -> tuple[list[Field], list[Any]]:
    """Return the fields that hold the edges, and the edges as pairs of vertices."""
    if edges := record.one("edges"):
        rows = edges.value if isinstance(edges.value, list) else edges.value.tolist()
        if any(not isinstance(row, list) or len(row) != 2 for row in rows):
            raise InputError(f"each entry of {edges} must be two vertices")
        return [edges], rows
    choices = [("source", "target")] + [("row", "column")] * (not entry_fields(record))
    for roles in choices:
        if (u := record.one(roles[0])) and (v := record.one(roles[1], beside=u)):
            return [u, v], list(zip(u.cells, v.cells))
    return [], []


def _on_vertices(
    nodes: Field, edges: list[list[int | str]], names: list[str], options: Options
) -> State:
    vertices = list(map(_vertex, nodes.cells))
    if len(known := set(vertices)) < len(vertices):
        raise InputError(f"{nodes} names a vertex twice")
    for edge, name in zip(edges, names):
        if not known.issuperset(edge):
            raise InputError(f"{name} has a vertex that is not in {nodes}")
    # An edge may be listed from both of its ends.
    places = {(u, v): k for k, (u, v) in enumerate(edges)}
    once = [(u, v, 1) for k, (u, v) in enumerate(edges) if places.get((v, u), k) >= k]
    return from_named_graph(vertices, once, options)


def graph_content(record: Record, size: int | None, options: Options) -> State | None:
    """Return the graph state of a record's edges or adjacency matrix, or None."""
    fields, rows = _ends(record)
    if not fields:
        if not (matrix := record.one("adjacency")):
            return None
        record.use(matrix)
        return table_state(matrix.numbers(), replace(options, kind="graph"))
    edges = [list(map(_vertex, row)) for row in rows]
    names = list(map(fields[0].place, range(len(edges))))
    nodes, weights = record.one("nodes"), record.one("weight")
    record.use(*fields, nodes, weights)
    for each in list(record.fields):
        if each.role == "edge count" and str(each.content) == str(len(edges)):
            record.use(each)
        elif each.is_list and each.name.lower() == "type":  # perhaps of gate
            record.recast(each, "")
    guesses = weight_guesses(weights.numbers().values.flat) if weights else []
    if nodes:
        return noted(_on_vertices(nodes, edges, names, options), guesses)
    for edge, name in zip(edges, names):
        for vertex in edge:
            if isinstance(vertex, str):
                raise InputError(f"{name}: {excerpt(vertex)} is none of 0, 1, 2, ...")
    numbered = [(int(u), int(v)) for u, v in edges]
    return noted(from_edges(numbered, names, options, size), guesses)
