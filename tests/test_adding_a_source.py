"""The example in docs/architecture.md works as it is written."""

import os
import re
import shutil
import subprocess
import sys

import pytest

from tests.external import ROOT

_FILE = re.compile(r"^`([\w/.]+)`:\n\n```\w+\n(.*?)^```", re.MULTILINE | re.DOTALL)
SOURCE, TEST = "xlghg/sources/dredging.py", "tests/test_dredging.py"


@pytest.fixture
def project(tmp_path):
    """A copy of the package, with the example's files in it."""
    shutil.copytree(ROOT / "xlghg", tmp_path / "xlghg")
    (tmp_path / "tests").mkdir()
    for name in ("__init__.py", "books.py"):
        shutil.copy(ROOT / "tests" / name, tmp_path / "tests")
    for name, text in _FILE.findall((ROOT / "docs/architecture.md").read_text("utf-8")):
        (tmp_path / name).write_text(text, "utf-8")
    return tmp_path


def example_test(project):
    environment = os.environ | {"PYTHONPATH": str(project)}
    command = [sys.executable, "-m", "pytest", "-q", TEST]
    return subprocess.run(command, cwd=project, env=environment, capture_output=True, text=True)


def test_the_example_passes_its_own_test(project):
    assert "1 passed" in example_test(project).stdout


def test_a_misnamed_module_stops_the_run(project):
    (project / SOURCE).rename((project / SOURCE).with_stem("dredge"))
    assert 'The sheet "Dredging" has no equations' in example_test(project).stdout


def test_a_misnamed_equation_stops_the_run(project):
    source = project / SOURCE
    source.write_text(source.read_text("utf-8").replace("def lines", "def line"), "utf-8")
    assert 'The sheet "Dredging" has no equations' in example_test(project).stdout


def test_a_misnamed_module_that_only_checks_its_sheet_stops_the_run(project):
    (project / "xlghg/sources/pathways.py").rename(project / "xlghg/sources/pathway.py")
    assert "sources/pathway never runs" in example_test(project).stdout
