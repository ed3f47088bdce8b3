"""What a run does not need, it does not load."""

import subprocess
import sys
from pathlib import Path

SAMPLES = Path(__file__).parents[2] / "samples"


def test_a_sound_workbook_with_an_empty_mapping_sheet_loads_neither_validator_nor_mapper():
    script = "import sys, xlghg; xlghg.calculate(sys.argv[1]); print(*sys.modules)"
    command = [sys.executable, "-c", script, SAMPLES / "north-falls.xlsx"]
    loaded = set(subprocess.run(command, capture_output=True, text=True, check=True).stdout.split())
    assert "xlghg.inputs.reading" in loaded
    assert not loaded & {"jsonschema", "xlghg.inputs.mapping.sheets"}
