"""Files on the page, in headless Chromium: in, through a reload, and out again."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.word import comments_in, docx, paragraph, text_of

_DROP = """files => {
    const dataTransfer = new DataTransfer();
    for (const [name, bytes] of files)
        dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
    document.querySelector("#text").dispatchEvent(
        new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));
}"""


def drop(page, files):
    page.evaluate(_DROP, [[name, list(data)] for name, data in files.items()])


def downloaded(page, button):
    with page.expect_download() as download:
        page.get_by_role("button", name=button).click()
    return download.value.suggested_filename, Path(download.value.path()).read_bytes()


def test_a_word_file_is_dropped_a_finding_rejected_and_the_report_downloaded(page):
    essay = docx(paragraph("🍣 She go home.") + paragraph("He go home. They likes it."))
    drop(page, {"essay.docx": essay})
    text, marks, cards = (
        page.locator(each) for each in ("#text", "#highlights mark", "#findings li")
    )
    expect(marks).to_have_text(["go", "go", "likes"])
    cards.nth(1).get_by_role("button", name="Reject").click()
    cards.first.get_by_role("button", name="Accept").click()
    mended = "🍣 She goes home.\n\nHe go home. They likes it."
    expect(text).to_have_value(mended)
    page.reload()
    expect(text).to_have_value(mended)
    expect(marks).to_have_text(["likes"])
    expect(page.locator("#kept")).to_contain_text("in this browser only")
    name, report = downloaded(page, "Download report")
    assert (name, report.count(b"<ruby>")) == ("essay-report.html", 1)
    assert b"<mark>likes</mark>" in report
    name, corrected = downloaded(page, "Download corrected")
    assert (name, text_of(corrected, "del")) == ("essay.docx", mended.replace("\n\n", "\n") + "\n")
    name, tracked = downloaded(page, "Download with tracked changes")
    assert (name, text_of(tracked, "ins")) == ("essay.checked.docx", text_of(essay, "ins"))
    assert text_of(tracked, "del") == "🍣 She goes home.\nHe go home. They like it.\n"
    assert [each.split("\n")[0] for each in comments_in(tracked)] == [
        "Agreement: go → goes",
        "Agreement: likes → like",
    ]
    page.get_by_role("button", name="Bring back 1 rejected").click()
    expect(marks).to_have_text(["go", "likes"])


def test_opened_files_keep_their_format_and_stand_beside_the_typed_draft(page):
    text = page.get_by_label("Text to check")
    text.fill("My own words.")
    files = {"a.tex": b"% he go home\r\nShe \\emph{go} home.\r\n", "b.pdf": b"%PDF-1.4"}
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Open files").click()
    chooser.value.set_files([{"name": n, "mimeType": "", "buffer": b} for n, b in files.items()])
    expect(page.locator("#file-status")).to_contain_text("b.pdf is a PDF")
    page.locator("#findings").get_by_role("button", name="with “goes”").click()
    assert downloaded(page, "Download text") == (
        "a.tex",
        files["a.tex"].replace(b"{go}", b"{goes}"),
    )
    page.reload()
    expect(page.locator("#drafts option")).to_have_text(["My own words.", "a.tex"])
    page.on("dialog", lambda question: question.accept())
    page.get_by_role("button", name="Discard").click()
    expect(text).to_have_value("My own words.")
    assert "emph" not in page.evaluate("JSON.stringify(localStorage)")


def test_the_page_speaks_japanese_and_remembers_to(page):
    page.get_by_label("Text to check").fill("She go home.")
    page.locator("#messages").select_option("ja")
    page.reload()
    expect(page.locator("#check-status")).to_have_text("指摘1件")
    expect(page.locator("#findings li")).to_contain_text("主語と動詞の一致")
    page.get_by_label("チェックする文章").fill("Wir fahren morgen mit dem Zug nach Berlin.")
    expect(page.locator("#check-status")).to_contain_text("英語でも日本語でもない")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_download_differs_only_in_the_accepted_change(page, encoding):
    text = "The café is open.\r\n\nShe go home.\r\rWe stay.\n\r\nThe end."
    drop(page, {"a.txt": text.encode(encoding)})
    page.locator("#findings").get_by_role("button", name="with “goes”").click()
    page.reload()
    assert downloaded(page, "Download text") == (
        "a.txt",
        text.replace("go", "goes").encode(encoding),
    )


def test_a_rejection_outlasts_cutting_pasting_and_undoing(page):
    text, marks = page.locator("#text"), page.locator("#highlights mark")
    text.fill("He like it. He like us. ")
    page.locator("#findings li").first.get_by_role("button", name="Reject").click()
    text.evaluate("text => text.setSelectionRange(0, 12)")
    for key in ("x", "End", "v"):
        page.keyboard.press(f"ControlOrMeta+{key}")
    expect(text).to_have_value("He like us. He like it. ")
    for undoings, before in ((0, "He "), (2, "He like it. He ")):
        for _ in range(undoings):
            page.keyboard.press("ControlOrMeta+z")
        expect(page.locator("#check-status:not(.busy)")).to_have_text("1 finding")
        assert marks.evaluate("mark => mark.previousSibling.data") == before


def test_two_tabs_lose_neither_text(page, address):
    page.locator("#text").fill("We began here.")
    other = page.context.new_page()
    other.goto(address)
    other.locator("#text").fill("We began here. And went on.")
    expect(page.locator("#text")).to_have_value("We began here. And went on.")
    page.locator("#text").fill("The first tab.")
    expect(other.locator("#file-status")).to_contain_text("Both versions are kept")
    other.locator("#text").fill("The second tab.")
    for tab, typed in ((page, "The first tab."), (other, "The second tab.")):
        tab.reload()
        expect(tab.locator("#text")).to_have_value(typed)
        expect(tab.locator("#drafts option")).to_have_text(["The first tab.", "The second tab."])
