"""Speed and memory beside peers. Run ``python -m benchmarks`` from the checkout.

Without ``--full``, the slow cases are left out, and only a sample of the
qldpc-challenge codes is taken. A *peer* is a program that we compare with, and one that
is not installed is reported as such. Results are checked before times are printed.
"""
