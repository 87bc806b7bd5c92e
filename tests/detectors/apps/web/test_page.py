"""The page in headless Chromium."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

MARKUP = "<script>document.title='run'</script> and <img src=x>"


def point_at(page, selector):
    box = page.locator(selector).first.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def assert_markup_stayed_text(page, selector):
    expect(page.locator(selector)).to_contain_text(MARKUP)
    assert page.locator("body script, main img, dialog img").count() == 0
    assert page.title() != "run"


def test_hovering_explains_a_finding_and_a_click_applies_it(page):
    text = page.get_by_label("Text to check")
    text.fill("🍣🍣 She go home. They likes it.")
    expect(page.locator("#highlights mark")).to_have_text(["go", "likes"])
    page.mouse.move(*point_at(page, "#highlights mark"))
    popover = page.get_by_role("dialog", name="Finding")
    expect(popover).to_contain_text("agreement")
    expect(popover.locator(".bar", has_text="goes").first.locator(".value")).to_have_text("2")
    expect(popover.locator(".value").first).to_have_text("0")
    popover.get_by_role("button", name="with “goes”").click()
    expect(text).to_have_value("🍣🍣 She goes home. They likes it.")
    expect(page.locator("#highlights mark")).to_have_text(["likes"])
    page.keyboard.press("ControlOrMeta+z")
    expect(text).to_have_value("🍣🍣 She go home. They likes it.")


def test_the_keyboard_alone_reaches_examples_and_suggestions(page):
    expect(page.get_by_label("Text to check")).to_be_focused()
    page.keyboard.type("She go home.")
    expect(page.locator("#check-status")).to_have_text("1 finding")
    page.keyboard.press("F8")
    page.locator("#popover .bar", has_text="goes").first.press("Enter")
    expect(page.get_by_role("dialog", name="In the corpus")).to_contain_text("goes home early.")
    for key in ("Escape", "F8", "Enter"):
        page.keyboard.press(key)
    expect(page.get_by_label("Text to check")).to_have_value("She goes home.")
    expect(page.locator("#check-status")).to_have_text("No findings")


def test_a_suggestion_follows_its_word_when_the_text_changes_before_the_next_answer(page):
    text = page.get_by_label("Text to check")
    text.fill("Well. He go home. She go home.")
    expect(page.locator("#highlights mark")).to_have_text(["go", "go"])
    page.route("**/api/check", lambda route: None)
    text.fill("Very well. He go home. She go home.")
    first, second = page.locator("#findings li").all()
    first.locator(".message").click()
    expect(first.locator(".bars")).to_be_visible()
    second.locator(".suggestion").first.click()
    expect(text).to_have_value("Very well. He go home. She goes home.")


def test_exploring_ranks_phrases_and_shows_their_use(page):
    page.get_by_role("link", name="Explore").click()
    page.get_by_label("Phrase or pattern").fill("* tea")
    page.keyboard.press("Enter")
    expect(page.locator("#phrases .label")).to_have_text(["green tea", "black tea", "sweet tea"])
    expect(page.locator("#phrases .value")).to_have_text(["3", "1", "1"])
    expect(page.locator(".rates .label")).to_have_text(["letters2", "news1"])
    page.get_by_role("button", name="black tea").click()
    expect(page.locator(".sentences p")).to_have_text(["I like black tea."])
    page.get_by_label("Phrase or pattern").fill("tea AND price")
    page.keyboard.press("Enter")
    expect(page.locator(".sentences p")).to_have_text(["The price of green tea rose."])
    page.go_back()
    expect(page.get_by_label("Phrase or pattern")).to_have_value("* tea")


def test_sql_runs_beside_its_schema_and_downloads_as_csv(page):
    page.get_by_role("link", name="SQL").click()
    expect(page.locator("#schema")).to_contain_text("cooccurrence")
    statement = page.get_by_label("SQL statement")
    statement.fill("SELECT ngram, occurrences FROM ngrams WHERE ngram = 'green tea'")
    statement.press("Control+Enter")
    expect(page.get_by_role("cell")).to_have_text(["green tea", "3"])
    with page.expect_download() as download:
        page.get_by_role("button", name="Download CSV").click()
    saved = Path(download.value.path()).read_text("utf-8-sig")
    assert saved.splitlines() == ["ngram,occurrences", "green tea,3"]
    statement.fill("DROP VIEW ngrams")
    page.get_by_role("button", name="Run").click()
    expect(page.locator("#sql-status")).to_contain_text("Only SELECT")


def test_markup_in_a_text_or_in_the_corpus_stays_text(page, address):
    page.get_by_label("Text to check").fill(f"{MARKUP}\n\nShe go home.")
    expect(page.locator("#highlights mark").last).to_have_text("go")
    assert_markup_stayed_text(page, "#highlights")
    page.goto(f"{address}/#explore?pattern=sweet+tea")
    assert_markup_stayed_text(page, "#usage")
    expect(page.locator("#usage mark")).to_have_text("sweet tea")
    page.goto(f"{address}/#sql?sql=SELECT+text+FROM+documents")
    page.get_by_role("button", name="Run").click()
    assert_markup_stayed_text(page, "#result")


def test_japanese_is_recognised_after_it_is_composed_and_shown_unspaced(page):
    asked = []
    page.on("request", lambda sent: sent.url.endswith("/check") and asked.append(sent.post_data))
    page.clock.install()
    text = page.get_by_label("Text to check")
    text.focus()
    input_method = page.context.new_cdp_session(page)
    composition = {"text": "あかいはな", "selectionStart": 5, "selectionEnd": 5}
    input_method.send("Input.imeSetComposition", composition)
    page.clock.run_for(2000)
    input_method.send("Input.insertText", {"text": "赤い花が咲いた。"})
    expect(text).to_have_attribute("lang", "ja")
    assert "あかいはな" not in "".join(asked)
    page.get_by_role("link", name="Explore").click()
    page.get_by_label("Phrase or pattern").fill("赤い *")
    page.keyboard.press("Enter")
    expect(page.locator("#phrases .label")).to_have_text(["赤い花", "赤い車"])
    expect(page.locator(".sentences mark")).to_have_text(["赤い花", "赤い花"])


@pytest.mark.parametrize(
    "page",
    [{"viewport": {"width": 340, "height": 700}, "is_mobile": True, "has_touch": True}],
    indirect=True,
    ids=["phone"],
)
def test_a_phone_needs_no_sideways_scrolling_and_a_tap_applies(page, address):
    text = page.get_by_label("Text to check")
    text.fill("She go home.")
    page.touchscreen.tap(*point_at(page, "#highlights mark"))
    page.locator("#popover .suggestion").first.tap()
    expect(text).to_have_value("She goes home.")
    views = {"check": "#text", "explore?pattern=*+tea": ".sentences", "sql": "#schema summary"}
    views |= {"keywords": "#keywords td", "overlap": "#overlap-text"}
    for view, last_to_load in views.items():
        page.goto(f"{address}/#{view}")
        expect(page.locator(last_to_load).first).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth") <= 340


def test_another_site_s_page_can_neither_read_nor_run_sql(browser, address):
    attempts = """address => Promise.all([
        fetch(`${address}/api/examples?query=tea`),
        fetch(`${address}/v2/check?language=en&text=tea`),
        fetch(`${address}/api/sql`, {method: "POST", body: '{"sql": "SELECT 1"}'}),
        fetch(`${address}/api/sql`, {method: "POST", body: '{"sql": "SELECT 1"}',
                                     headers: {"Content-Type": "application/json"}}),
    ].map(request => request.then(() => "read", () => "refused")))"""
    # The same server under its other name is another site, as far as a browser is concerned.
    other_site = address.replace("127.0.0.1", "localhost")
    with browser.new_context(bypass_csp=True) as context:
        page = context.new_page()
        page.goto(other_site)
        assert page.evaluate(attempts, other_site)[0] == "read"
        assert page.evaluate(attempts, address) == ["refused"] * 4
