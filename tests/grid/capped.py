"""Runs commands, each in a process of its own with a cap on its memory and its time.

A request and its reply are lines of JSON. This process imports the package once and
forks, which saves a second a command.
"""

import json
import os
import resource
import signal
import sys
from importlib import import_module

from generator.cli.main import run

MEMORY = 2 * 10**9  # bytes of address space


def _child(arguments, seconds):
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
    signal.alarm(10 * seconds)  # for a command that waits instead of working
    for number, name in ((1, "stdout"), (2, "stderr")):
        os.dup2(os.open(name, os.O_WRONLY | os.O_CREAT | os.O_TRUNC), number)
    sys.argv[1:] = arguments
    try:
        run()
    except SystemExit as stop:
        os._exit(stop.code)


def serve():
    for name in ("equivalence.separation", "equivalence.symmetry", "states.exact"):
        import_module(f"generator.{name}")
    import_module("igraph")
    for line in sys.stdin:
        request = json.loads(line)
        if not (child := os.fork()):
            _child(**request)
        _, status, usage = os.wait4(child, 0)
        reply = {
            "status": os.waitstatus_to_exitcode(status),
            "seconds": usage.ru_utime + usage.ru_stime,
            "megabytes": usage.ru_maxrss / 1000,
        }
        print(json.dumps(reply), flush=True)


if __name__ == "__main__":
    serve()
