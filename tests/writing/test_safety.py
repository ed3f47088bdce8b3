"""Whatever goes wrong, the original stays whole and the user is told why."""

import os
import signal
import stat
import subprocess
import sys
import zipfile

import openpyxl
import pytest

from tests.books import write_book
from tests.external import ROOT
from tests.writing.specimen import parts, save, specimen
from xlghg.common.files import replacing
from xlghg.common.problems import XlghgError
from xlghg.excel.writing import fingerprint, save_results

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals, limits and modes")


@pytest.fixture
def book(tmp_path):
    return write_book(tmp_path / "farm.xlsx", Materials=[["Steel", 1]])


@pytest.fixture
def untouched(book):
    before = book.read_bytes()
    yield book
    assert book.read_bytes() == before


def interrupted_by(action):
    """Results that do something when they are part written."""
    results = specimen()
    last = results.sheets[-1]
    chunks = last.stream.chunks

    def interrupted():
        yield from chunks()
        action()

    last.stream = last.stream._replace(chunks=interrupted)
    return results


def run(book, code):
    start = "import os, sys; from pathlib import Path; from tests.writing.test_safety import *; "
    command = [sys.executable, "-B", "-c", f"{start}book = Path(sys.argv[1]); {code}", book]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True)


def drafts(book):
    return list(book.parent.glob(".xlghg-*"))


@posix
def test_a_killed_run_leaves_the_original_and_its_draft_is_swept_up_later(untouched):
    killed = run(untouched, "save(book, interrupted_by(lambda: os.kill(os.getpid(), 9)))")
    assert killed.returncode == -signal.SIGKILL
    [draft] = drafts(untouched)
    save(untouched, target=untouched.with_name("copy.xlsx"))
    assert draft.exists(), "it might be another run's, still at work"
    os.utime(draft, (0, 0))
    save(untouched, target=untouched.with_name("copy.xlsx"))
    assert not drafts(untouched)


@posix
def test_a_full_disk_leaves_the_original_and_no_draft(untouched):
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (7000, 7000)); "
    full = run(untouched, limit + "save(book)")
    assert 'XlghgError: "farm.xlsx" was not written: the disk is full.' in full.stderr
    assert not drafts(untouched)


def test_ctrl_c_leaves_the_original_and_no_draft(untouched):
    with pytest.raises(KeyboardInterrupt):
        save(untouched, interrupted_by(lambda: signal.default_int_handler(signal.SIGINT, None)))
    assert not drafts(untouched)


@pytest.mark.parametrize("when", ["while calculating", "while writing"])
def test_someone_elses_save_is_never_overwritten(book, when):
    def save_edit():
        write_book(book, Materials=[["Steel", 2]])

    before = fingerprint(book)
    if when == "while calculating":
        save_edit()
    with pytest.raises(XlghgError, match="changed while it was being processed"):
        results = interrupted_by(save_edit) if when == "while writing" else specimen()
        save_results(book, book, results, unchanged_since=before)
    opened = openpyxl.load_workbook(book)
    assert (opened.sheetnames, opened["Materials"]["B1"].value) == (["Materials"], 2)
    assert not drafts(book)


@pytest.mark.parametrize("lock", ["~$farm.xlsx", ".~lock.farm.xlsx#"])
def test_an_open_workbook_is_refused_but_can_be_copied(untouched, lock):
    untouched.with_name(lock).touch()
    with pytest.raises(XlghgError, match=r"is open in Excel.*-o"):
        save(untouched)
    copy = save(untouched, target=untouched.with_name("copy.xlsx"))
    assert "GHG Summary" in openpyxl.load_workbook(copy)


def test_a_workbook_that_is_opened_during_the_write_is_refused(untouched):
    with pytest.raises(XlghgError, match="is open in Excel"):
        save(untouched, interrupted_by(untouched.with_name("~$farm.xlsx").touch))


def test_windows_refusing_the_swap_reads_as_an_open_file(untouched, monkeypatch):
    def refuse(*_):
        raise PermissionError(13, "Access is denied")

    monkeypatch.setattr("xlghg.common.files.swap", refuse)
    with pytest.raises(XlghgError, match="it is open in another program"):
        save(untouched)
    assert not drafts(untouched)


def test_a_read_only_workbook_is_refused(untouched):
    untouched.chmod(0o444)
    with pytest.raises(XlghgError, match=r"is read-only.*-o"):
        save(untouched)


@posix
def test_permissions_and_links_are_kept(book):
    book.chmod(0o640)
    link = book.with_name("link.xlsx")
    link.symlink_to(book)
    save(link)
    assert link.is_symlink()
    assert stat.S_IMODE(book.stat().st_mode) == 0o640
    assert "GHG Summary" in openpyxl.load_workbook(book)


@pytest.mark.parametrize(
    ("target", "message"),
    [
        ("out.xlsm", 'Call it "out.xlsx"'),
        ("out", 'Call it "out.xlsx"'),
        ("absent/out.xlsx", "there is no folder"),
        ("folder.xlsx", "is a folder"),
    ],
)
def test_an_output_that_cannot_work_is_refused(untouched, target, message):
    (untouched.parent / "folder.xlsx").mkdir()
    with pytest.raises(XlghgError, match=message):
        save(untouched, target=untouched.parent / target)


def test_a_damaged_or_signed_workbook_gets_one_line(book):
    whole = book.read_bytes()
    book.write_bytes(whole[: len(whole) // 2])
    with pytest.raises(XlghgError, match=r"^[^\n]*is damaged[^\n]*$"):
        save(book)
    book.write_bytes(whole)
    with zipfile.ZipFile(book, "a") as archive:
        archive.writestr("_xmlsignatures/sig1.xml", "<Signature/>")
    with pytest.raises(XlghgError, match="is digitally signed"):
        save(book)
    assert "xl/worksheets/sheet2.xml" not in parts(book)


def test_any_kind_of_file_can_be_replaced_whole(tmp_path):
    path = tmp_path / "ledger.csv"
    with replacing(path) as file:
        file.write(b"old")
    with replacing(path) as file:
        file.write(b"new")
        assert path.read_text() == "old"
    assert path.read_text() == "new"
