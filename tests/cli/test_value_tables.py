"""Values are printed in blocks."""

import pytest

from generator.cli import value_tables
from generator.values import histogram
from tests import oracles


@pytest.mark.parametrize("style", ["", " --json", " --csv"])
def test_output_does_not_depend_on_the_blocks(cli, tmp_path, monkeypatch, style):
    (tmp_path / "ghz").write_text("\n".join(oracles.ghz(4)))
    whole = cli(f"evaluate ghz --r 3{style}").out
    monkeypatch.setattr(value_tables, "BLOCK", 7)
    monkeypatch.setattr(histogram, "_SPELT", 9)
    assert cli(f"evaluate ghz --r 3{style}").out == whole
    assert whole.count("/") == 3 * 110
