"""Estimated time, for the work whose length no size can tell beforehand.

A search for gates, for an order of the qubits or for a witness may end at once, or may
run for years. So it counts its work against a ``Budget`` as it runs. The unit of work
is the ``Cost``, a nanosecond on the machine of docs/performance.md. No clock is read,
so a request gets the same answer, or the same refusal, on every machine.

The modules here hold the cost of each step, and the allowance of each search. Two
methods that do not search have their time estimated too, since it depends on many
sizes at once: estimates from measurements, and the values of diagrams.

Everything else is limited by a size, which stands beside the code that it guards. A
size also chooses between two methods that are both safe. Prefer that to a new cost.

``python -m benchmarks --only costs`` shows each estimate beside the measured time.
"""
