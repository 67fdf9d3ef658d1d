"""The whole grid of requests, of which the tests run a part.

``tests/grid/cells.py`` lists the requests, or *cells*. They run ``evaluate``,
``compare``, ``classify`` and ``symmetries`` on many kinds of state, from one qubit to
just past the limits. The whole grid takes about half an hour.

Each cell is a process with 2 GB of address space and two minutes of processor time. It
must end in an answer that is confirmed, or in one line that names a way out or a limit.
Simple requests, such as degree 1, must be answered. Answers are confirmed as follows:

- Values, by Pauli matrices for dense states and by lists of stabilizers for codes.
- "Equivalent", by applying the gates, as matrices or in Stim.
- "Not equivalent", by the witness's two values, or else by different sizes of the
  groups, weight enumerators or coordinates.
- Symmetries, by brute force up to 5 qubits and by known orders past that. Random states
  and codes are taken to have none.

Times are processor time without the imports, and memory is the peak resident size.
"""

import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from tqdm import tqdm

from benchmarks.measure import Row, agree, duration
from tests.grid.cells import all_cells
from tests.grid.running import run_cells


def grid(folder: Path, full: bool) -> Iterator[Row]:
    """The grid of requests, each under a cap of 2 GB"""
    cells, outcomes = all_cells(), []
    for outcome in tqdm(run_cells(cells, folder), total=len(cells), disable=None):
        outcomes.append(outcome)
        if outcome.verdict == "failure":
            tqdm.write(str(outcome), file=sys.stderr)
    counts = Counter(outcome.verdict for outcome in outcomes)
    tally = ", ".join(
        f"{counts[each]:,} {each}s" for each in ("answer", "refusal", "failure")
    )
    agree(not counts["failure"], f"of {len(cells):,} cells, {tally}")
    yield Row(f"{len(cells):,} cells", tally)
    for verdict in ("answer", "refusal"):
        own = sorted(
            (each for each in outcomes if each.verdict == verdict),
            key=lambda each: each.seconds,
        )
        yield Row(f"Median {verdict}", duration(own[len(own) // 2].seconds))
        yield Row(f"Slowest {verdict}: `{own[-1].cell}`", duration(own[-1].seconds))
    largest = max(outcomes, key=lambda each: each.megabytes)
    yield Row(f"Most memory: `{largest.cell}`", f"{largest.megabytes:,.0f} MB")
