"""The shipped rules and starter counts, on files."""

import pytest

from tests.conftest import ROOT


@pytest.mark.parametrize("text", ["Pass it a `Path`.", "既定値である`auto`を使います。"])
def test_code_stands_for_a_word(run, tmp_path, text):
    if not text.isascii():
        pytest.importorskip("fugashi")
    (tmp_path / "a.md").write_text(text, encoding="utf-8")
    outcome = run("check", tmp_path / "a.md", "--format", "m2")
    assert outcome.status == 0
    assert outcome.out.count("S ") == 1


def test_fix_mends_a_plain_error(run, tmp_path):
    path = tmp_path / "a.md"
    path.write_bytes(b"Flowers **is** very beautiful.\r\n")
    assert run("check", path, "--fix").status == 0
    assert path.read_bytes() == b"Flowers **are** very beautiful.\r\n"


def test_the_example_essay_gives_the_same_findings_as_windows_saves_it(run, tmp_path):
    essay, copy = ROOT / "examples" / "essay.txt", tmp_path / "essay.txt"
    copy.write_text(essay.read_text(encoding="utf-8"), encoding="utf-16", newline="\r\n")
    clean, saved = (
        [
            [record[key] for key in ("line", "column", "rule", "confidence", "evidence")]
            for record in run("check", path, "--format", "json").records
        ]
        for path in (essay, copy)
    )
    assert len(clean) >= 3
    assert saved == clean
