"""`--fix` and `--track` on Word files, around rules whose findings are known."""

import errno
import os
import shutil
import signal
import subprocess
import zipfile
from pathlib import Path

import pytest

from tests.files import saved
from tests.toy_rules import toy_rules  # noqa: F401
from tests.word import comments_in, docx, paragraph, parts_of, text_of

ESSAY = docx(
    paragraph("She g", "o to park."),
    footnotes=f"<w:footnote>{paragraph('So he go.')}</w:footnote>",
    styles="",
)


def test_fix_mends_the_body_and_the_notes_in_place(check):
    path = saved("a.docx", ESSAY)
    assert "+She goes to park." in check(path, "--diff").out
    assert path.read_bytes() == ESSAY
    assert "2 changes made" in check(path, "--fix").err
    data = path.read_bytes()
    assert text_of(data, "del") + text_of(data, "del", "footnotes") == (
        "She goes to park.\nSo he goes.\n"
    )
    assert parts_of(data).keys() == parts_of(ESSAY).keys()


def test_track_copies_a_class_and_passes_over_its_own_copies(check):
    originals = [saved(f"class/{name}.docx", ESSAY) for name in ("Aki", "Ben")]
    for arguments in (["class"], ["class"], None):
        assert check(*(arguments or Path("class").iterdir()), "--track").status == 1
        assert len(list(Path("class").iterdir())) == 4
    assert [path.read_bytes() for path in originals] == [ESSAY, ESSAY]
    copy = Path("class/Aki.checked.docx").read_bytes()
    assert text_of(copy, dropping="del") == "She goes to the park.\n"
    assert text_of(copy, dropping="ins") == "She go to park.\n"
    sure, doubtful, _ = comments_in(copy)
    assert "go → goes\nWrite “goes”. Counts: “go” 2; “goes” 80." in sure
    assert ("may be right" in sure, "may be right" in doubtful) == (False, True)


def test_a_copy_that_a_teacher_has_edited_is_not_replaced(check):
    saved("a.docx", ESSAY)
    edited = saved("a.checked.docx", docx(paragraph("Well done!")))
    outcome = check("a.docx", "--track")
    assert (outcome.status, "has been edited" in outcome.err) == (2, True)
    assert text_of(edited.read_bytes(), "del") == "Well done!\n"


@pytest.mark.parametrize("arguments", [["a.txt"], ["a.docx", "--fix"], ["-"]])
def test_track_is_for_word_files_alone(check, arguments):
    saved("a.txt", "She go."), saved("a.docx", ESSAY)
    outcome = check(*arguments, "--track")
    assert (outcome.status, "--track" in outcome.err) == (2, True)


@pytest.mark.parametrize("option", ["--fix", "--track"])
def test_a_full_disk_leaves_the_original_whole(check, monkeypatch, option):
    def fail(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = saved("class/a.docx", ESSAY)
    monkeypatch.setattr(os, "fsync", fail)
    outcome = check(path, option)
    assert (outcome.status, "No space left" in outcome.err) == (2, True)
    assert (path.read_bytes(), list(path.parent.iterdir())) == (ESSAY, [path])


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("step", ["fsync", "chmod", "replace"])
def test_a_kill_leaves_the_original_whole(check, step):
    path = saved("a.docx", ESSAY)
    if not (child := os.fork()):
        try:
            setattr(os, step, lambda *_, **__: os.kill(os.getpid(), signal.SIGKILL))
            check(path, "--fix")
        finally:
            os._exit(0)
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == -signal.SIGKILL
    assert path.read_bytes() == ESSAY


def test_a_handle_is_left_alone(check):
    outcome = check(saved("a.txt", "Thanks @home and #home, at home."), "--method", "paper")
    assert outcome.out.count("agreement:") == 1


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_libreoffice_opens_a_tracked_copy_of_its_own_document(check, tmp_path):
    def convert(name, suffix):
        profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
        command = ["soffice", profile, "--headless", "--convert-to", suffix, name]
        subprocess.run(command, check=True, capture_output=True)

    convert(shutil.copy(Path(__file__).with_name("essay.fodt"), "."), "docx")
    assert check("essay.docx", "--track").status == 1
    convert("essay.checked.docx", "odt")
    content = zipfile.ZipFile("essay.checked.odt").read("content.xml").decode()
    for change in ("insertion", "deletion"):
        assert content.count(f"<text:{change}><office:change-info><dc:creator>ngramdb") == 5
    assert "<text:insertion><office:change-info><dc:creator>Student" in content
    assert content.count("<office:annotation ") == 5 + 1  # ours, and the student's
