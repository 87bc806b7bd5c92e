import pytest

from benchmarks.english.accuracy import write_in_place
from ngramdb.errors import NgramdbError

PAGE = "Text.\n<!-- table: one -->\n{}<!-- end -->\n<!-- table: two -->\n| 2 |\n<!-- end -->\n"


def test_a_table_replaces_only_its_own_place(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(PAGE.format("| old |\n"))
    write_in_place(page, "one", "| \\1 |\n")
    assert page.read_text() == PAGE.format("| \\1 |\n")
    with pytest.raises(NgramdbError, match="no place for three"):
        write_in_place(page, "three", "")
