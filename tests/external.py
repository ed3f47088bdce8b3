"""What the tests use from outside the project: reference data, two spreadsheets and a validator.

A test that lacks one is skipped with the reason. Under XLGHG_REQUIRE_TOOLS a missing tool fails.
"""

import csv
import json
import os
import re
import shutil
import subprocess
import tempfile
import zipfile
from io import BytesIO
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"

_CACHED = re.compile(rb"(</f>|<f\b[^>]*/>)<v\b[^>]*>[^<]*</v>")
_COMPARISON = re.compile(rb"<f>IFERROR\(IF\(SUMPRODUCT\([^<]*\b(?:EXACT|ROW)\([^<]*</f>")


def shared(path):
    """Return a file or folder of the reference data."""
    if not (SHARED / path).exists():
        pytest.skip(f"the reference data ../shared/{path} is not here")
    return SHARED / path


def shared_rows(path):
    with shared(path).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def tool(name):
    if found := shutil.which(name):
        return found
    if os.environ.get("XLGHG_REQUIRE_TOOLS"):
        pytest.fail(f"{name} is not installed")
    pytest.skip(f"{name} is not installed")


def convert(paths, folder, to="xlsx"):
    """Have LibreOffice open each file and save it into a folder."""
    with tempfile.TemporaryDirectory() as profile:
        command = [tool("soffice"), f"-env:UserInstallation={Path(profile).as_uri()}", "--headless"]
        command += ["--convert-to", to, "--outdir", folder, *paths]
        subprocess.run(command, check=True, capture_output=True, timeout=900)
    return [Path(folder) / f"{Path(path).stem}.{to}" for path in paths]


def recalculated(paths, folder):
    """Return copies whose formulas LibreOffice has worked out afresh.

    It trusts cached values, so they are stripped first.
    """
    stripped = Path(folder) / "stripped"
    stripped.mkdir(parents=True, exist_ok=True)
    for path in paths:
        (stripped / path.name).write_bytes(_with_sheets(path, _uncached))
    return convert([stripped / path.name for path in paths], Path(folder) / "recalculated")


def recalculated_by_formualizer(paths, folder):
    """Return copies whose formulas formualizer has worked out afresh, in well under a second each.

    It cannot apply EXACT or ROW to a range, so the tests of GHG_Current that do are taken to pass.
    """
    import formualizer

    copies = [Path(folder) / "formualizer" / path.name for path in paths]
    for path, copy in zip(paths, copies, strict=True):
        content = _with_sheets(path, lambda xml: _COMPARISON.sub(b"<f>1</f>", _uncached(xml)))
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_bytes(formualizer.recalculate_xlsx_bytes(content)["bytes"])
    return copies


def _uncached(xml):
    return _CACHED.sub(rb"\1", xml)


def _with_sheets(path, change):
    """Return a workbook's bytes, with a change made to the XML of each sheet."""
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(content := BytesIO(), "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if "worksheets/" in name else old.read(name))
    return content.getvalue()


def validation_errors(path):
    """Return what the Open XML SDK finds wrong with a file."""
    run = subprocess.run([tool("ooxml-validator"), path], capture_output=True, text=True)
    return json.loads(run.stdout)["errors"]


def stored(path):
    """Return each sheet's rows from A1, as calamine reads them."""
    with CalamineWorkbook.from_path(path) as book:
        sheets = (book.get_sheet_by_name(n, load_merged_cells=False) for n in book.sheet_names)
        return {sheet.name: sheet.to_python(skip_empty_area=False) for sheet in sheets}
