"""A mistyped command, flag or choice gets one line, with what was probably meant."""

import pytest


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        ("comapre a b", "unknown command 'comapre'; did you mean compare?"),
        ("eval a", "did you mean evaluate?"),
        ("frobnicate", "choose from check, count"),
        ("generate --n 3 --r 3", "give the flags alone"),
        ("help", "did you mean --help?"),
        ("--verbose compare a b --permute", "before its flags: lc-invariants compare"),
        ("--n 3 --r 3 count", "before its flags: lc-invariants count"),
        ("--name count --n 3 --r 3 --bear", "did you mean --bare?"),
        ("compare a b --permut", "unknown flag '--permut'; did you mean --permute?"),
        ("compare a b -qv --no_limit", "'--no_limit'; did you mean --no-limit?"),
        ("--n 3 --r 3 --output=x", "'--output'; did you mean --out?"),
        ("show 11 --bogus", "unknown flag '--bogus' (see lc-invariants show --help)"),
        # In these, a required flag or file only seems to be missing.
        ("count -n 3 --r 3", "'-n'; did you mean --n?"),
        ("list --n 3 --R 3", "'--R'; did you mean --r?"),
        ("census --qubits 3", "'--qubits'; did you mean --n?"),
        ("count --n 3 --degree 3", "did you mean --r?"),
        ("compare a b --symmetric", "did you mean --permute?"),
        ("--n 1 --r 2 --latex", "did you mean --format?"),
        ("evaluate a --quantity Negativity", "not a polynomial; det_pt and pt_moments"),
        ("--n 4 --r 6 --fundamental", "--select in place of --fundamental, get"),
        ("compare a --jsno b", "did you mean --json?"),
        # These flags exist elsewhere.
        ("evaluate a --permute", "but of compare, classify, symmetries (see"),
        ("show 11 --out x", "--out is not a flag here, but of generating files"),
        ("show 11 --exact", "but of evaluate (see"),
        ("check a --n 3", "census, generating files (see"),
        # Choices.
        ("--n 1 --r 2 --form compcat", "did you mean compact?"),
        ("--n 1 --r 2 --format C,tex", "unknown format 'tex'; did you mean latex?"),
        ("evaluate a --kind stabiliser", "did you mean stabilizers?"),
        ("evaluate a --endian Little", "did you mean little?"),
        ("evaluate a --endian middle", "choose from big, little"),
        # These only look like flags, and must not hide the true cause.
        ("compare - --tol -1", "required: FILE"),
        ("compare -- --permut", "required: FILE"),
    ],
)
def test_the_advice(cli, arguments, advice):
    result = cli(arguments)
    assert (result.status, result.out, result.err.count("\n")) == (2, "", 1)
    assert advice in result.err


def test_a_value_may_be_named_like_a_command(cli):
    result = cli("--n 1 --r 1 --format Python --name census --out count")
    assert (result.status, result.out) == (0, "count/census.py\n")
