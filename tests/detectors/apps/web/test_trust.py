"""The page says only what is so, and its address brings a view back. In headless Chromium."""

import re

import pytest
from playwright.sync_api import expect

import ngramdb
from detectors import Checker
from detectors.apps.web.corpora import Corpus
from tests.detectors.apps.web.test_drafts import downloaded

VIEWS = {
    "check": "#check-status",
    "compare": "#comparison button",
    "compare?phrases=green+tea%0Ablack+tea%0Ared+tea": "#comparison .sentences",
    "explore?pattern=*+tea": "#usage .sentences",
    "explore?pattern=tea&tab=concordance": ".concordance",
    "explore?pattern=tea&tab=collocates": "#usage table",
    "explore?pattern=tea&tab=next&domain=news": "#usage .bars:not(.rates)",
    "explore?pattern=tea&tab=fields&field=domain&where=true": ".groups",
    "sketch?word=tea": "#sketch article",
    "sketch?word=tea&other=flower": ".facing",
    "keywords": "#keywords td",
    "overlap?text=We+drink+green+tea.&find=1": "#stretches td",
    "sql": "#schema summary",
}


def held(page, route):
    """Requests that wait until the test lets them go on."""
    waiting = []
    page.route(route, lambda each: waiting.append(each))
    return waiting


def wait_for(page, condition):
    while not condition():
        page.wait_for_timeout(20)


@pytest.mark.parametrize("before", ["", "She goes home.\n\n"])
def test_a_paragraph_that_was_not_checked_is_named(page, before):
    page.get_by_label("Written as").select_option("letters")
    page.locator("#text").fill(f"{before}赤い花が咲いた。")
    expect(page.locator("#check-status")).to_have_text(
        "The paragraph “赤い花が咲いた。” was not checked, since it does not seem to be English."
    )


def test_no_findings_is_said_only_after_the_check(page):
    status = page.locator("#check-status")
    page.locator("#text").fill("She goes home.")
    expect(status).to_have_text("No findings")
    waiting = held(page, "**/api/check")
    page.locator("#text").fill("She go home.")
    assert status.inner_text() == "Checking…"
    wait_for(page, lambda: waiting)
    assert status.inner_text() == "Checking…"
    waiting[0].continue_()
    expect(status).to_have_text("1 finding")


def test_a_double_click_changes_one_finding(page):
    page.locator("#text").fill("She go home. She go home. She go home.")
    expect(page.locator("#findings li")).to_have_count(3)
    held(page, "**/api/check")
    page.locator("#findings .suggestion").first.dblclick()
    page.locator("#findings").get_by_role("button", name="Reject").first.dblclick()
    expect(page.locator("#text")).to_have_value("She goes home. She go home. She go home.")
    expect(page.locator("#findings li")).to_have_count(1)


def test_a_count_leads_through_its_sentences_to_explore(page):
    page.locator("#text").fill("She go home.")
    for _ in range(2):
        page.locator("#findings .message").click()
        page.locator("#findings .bar", has_text="goes").first.click()
        page.locator("#examples").get_by_role("link", name="Explore").click()
        expect(page.locator("#examples")).to_be_hidden()
        expect(page.locator("#usage .sentences li")).to_have_count(2)
        page.go_back()


def test_a_late_reply_does_not_overwrite_a_newer_one(page, address):
    waiting = held(page, re.compile(r"api/search.*black"))
    page.goto(f"{address}/#explore?pattern=black+*")
    wait_for(page, lambda: waiting)
    page.get_by_label("Phrase or pattern").fill("green *")
    page.keyboard.press("Enter")
    expect(page.locator("#usage h2")).to_have_text("green tea")
    waiting[0].continue_()
    page.get_by_role("button", name="Next word").click()
    expect(page.locator("#phrases .label")).to_have_text(["green tea"])


def test_back_and_a_bookmark_bring_back_every_choice(page, address):
    page.goto(f"{address}/#explore?pattern=[tea+the]")
    page.locator("#phrases").get_by_role("button", name="the").click()
    page.get_by_role("button", name="Concordance").click()
    page.get_by_label("Sort by").select_option("left")
    page.locator("#explore-scope").get_by_label("Domain").select_option("news")
    expect(page.locator(".concordance mark")).to_have_text(["The", "The"])
    bookmark, shown = page.url, page.locator("#explore-view").inner_text()
    page.get_by_role("link", name="SQL").click()
    page.get_by_label("SQL statement").fill("SELECT 'not run'")
    page.get_by_role("link", name="Overlap").click()
    page.get_by_label("Text to look for").press_sequentially("Half a thought")
    page.get_by_role("link", name="Check").click()
    page.go_back()
    page.reload()
    expect(page.get_by_label("Text to look for")).to_have_value("Half a thought")
    page.go_back(), page.go_back()
    expect(page.get_by_label("SQL statement")).to_have_value("SELECT 'not run'")
    page.go_back(), page.go_back()
    other = page.context.new_page()
    other.goto(bookmark)
    for tab in (page, other):
        expect(tab.locator("#explore-view")).to_have_text(shown, use_inner_text=True)
        expect(tab.get_by_label("Sort by")).to_have_value("left")


def test_choosing_a_domain_keeps_what_was_typed(page):
    for view, label in (
        ("Explore", "Phrase or pattern"),
        ("Compare", "Phrase 1"),
        ("Sketch", "Word"),
    ):
        page.get_by_role("link", name=view).click()
        page.get_by_label(label, exact=True).press_sequentially("tea")
        page.locator("section:not([hidden]) select[name=domain]").select_option("news")
        expect(page.get_by_label(label, exact=True)).to_have_value("tea")


@pytest.fixture(scope="module")
def months(make_database, serving):
    chat = ["In May we go. " * 3 + "You may stay. " * 3, "We go in May. " * 60]
    database = make_database({"chat": chat, "law": ["You may stay. You may not. By May."]})
    with serving(Corpus("months", database, Checker(database))) as client:
        yield str(client.base_url)


@pytest.fixture
def month_page(browser, months):
    with browser.new_context(locale="en-GB", base_url=months) as context:
        yield context.new_page()


def test_every_panel_follows_the_spelling_and_the_domain(month_page):
    page, following = month_page, month_page.locator("#usage .bars:not(.rates) .label")
    page.goto("#explore?pattern=may&tab=next")
    page.locator(".spellings").get_by_role("button").last.click()
    expect(page.locator(".rates .label")).to_have_text(["chat3", "law2"])
    expect(following).to_have_text(["stay4", "not1"])
    page.get_by_role("button", name="Collocates").click()
    expect(page.locator("#usage td a")).to_have_text(["you", "stay"])
    page.reload()
    page.get_by_role("button", name="Next word").click()
    page.locator(".rates").get_by_role("button", name="law").click()
    expect(page.locator(".spellings button")).to_have_text(["may2", "May1"])
    expect(following).to_have_text(["stay1", "not1"])


def test_a_collocate_s_link_keeps_its_side(month_page):
    month_page.goto("#explore?pattern=may&tab=collocates&side=left&window=3")
    row = month_page.get_by_role("row").filter(has=month_page.get_by_role("link", name="we"))
    expect(row.get_by_role("cell").nth(1)).to_have_text("60")
    row.get_by_role("link").click()
    expect(month_page.locator("#explore-status")).to_contain_text("60 occurrences")


def test_a_concordance_says_that_it_is_a_sample(month_page):
    month_page.goto("#explore?pattern=may&tab=concordance")
    expect(month_page.locator(".sample")).to_have_text("An even sample of 50, out of 69.")
    month_page.get_by_role("button", name="Another sample").click()
    expect(month_page.locator(".sample")).to_contain_text("A random sample of 50")


def test_alternatives_with_no_hit_are_listed(page, address):
    page.goto(f"{address}/#explore?pattern=[drink+drinks]+[green+black]")
    expect(page.locator("#phrases .bar")).to_have_text(
        ["drink green2", "drink black0", "drinks black0", "drinks green0"]
    )


def test_the_csv_holds_the_rows_on_screen(page):
    page.get_by_role("link", name="SQL").click()
    page.get_by_label("SQL statement").fill("SELECT 2019, random()::TEXT, '=1,' FROM range(600)")
    page.get_by_role("button", name="Run").click()
    expect(page.locator("#sql-status")).to_contain_text("The first 500 rows")
    shown = [row.split("\t") for row in page.locator("#result tbody").inner_text().splitlines()]
    page.get_by_label("SQL statement").fill("SELECT 'something else'")
    lines = downloaded(page, "Download CSV")[1].decode().splitlines()[1:]
    assert (len(lines), shown[0][0]) == (600, "2019")
    assert lines[:500] == [f'2019,{row[1]},"\'=1,"' for row in shown]


MISTAKES = {
    "sql?sql=SELECT+1,%0A++ngrm+FROM+ngrams": "line 2: there is no column “ngrm”. Did you mean",
    "sql?sql=SELECT+'花'+FRM+a+b": "line 1: a syntax error at “a”",
    "sql?sql=FROM+ngram": "there is no table “ngram”",
    "explore?pattern=tea+[a": "character 5: this `[` is not closed",
    "explore?pattern=tea&tab=concordance&sort=up": "sort: 'up' will not do",
    "explore?pattern=tea&domain=law": "There is no domain 'law'",
    "compare?phrases=tea&where=yaer>1": "where: there is no field",
    "keywords?order=9": "order is 9",
    "sketch?word=two+words": "one word",
}


@pytest.mark.parametrize("messages", ["en", "ja"])
def test_a_mistake_is_explained_in_the_user_s_language(page, address, messages):
    page.locator("#messages").select_option(messages)
    for place, words in MISTAKES.items():
        page.goto(f"{address}/#{place}")
        if place.startswith("sql"):
            page.locator("#sql-form .primary").click()
        error = page.locator("section:not([hidden]) .failed")
        expect(error).to_contain_text(words if messages == "en" else re.compile("[ぁ-ん]"))
        expect(error.locator("details")).to_have_count(0)
        assert "--" not in error.inner_text()
        if "line" in words or "character" in words:
            assert error.locator("pre").inner_text().endswith("^")


_WORDS = """() => [document.body.innerText, ...[...document.querySelectorAll("body *")]
    .filter(node => node.checkVisibility())
    .flatMap(node => [node.title, node.placeholder, node.ariaLabel])].join(" ")"""
_CUT_OFF = """() => [...document.querySelectorAll("body *")]
    .filter(node => node.checkVisibility() && !node.closest(".concordance td *, #result *"))
    .filter(node => node.getBoundingClientRect().right > 360.5).map(node => node.outerHTML)"""
_NAMES = """ngramdb English SQL CSV KWIC CQL logDice gram Ctrl Enter Markdown LaTeX reStructuredText
    HTML window AND NEAR went to school depends the good at in on make decision un able however
    mistake ADJ rain book VERB DET NOUN object lemma tag NN interested do heavy strong red
    ngrams occurrences query hits FROM matches literal ngram document sentence position before
    phrase after letters news and jsonl texts corpus drink be rise flower
    source like txt domain site id true"""


@pytest.mark.parametrize("page", [{"viewport": {"width": 360, "height": 700}}], indirect=True)
@pytest.mark.parametrize("messages", ["en", "ja"])
def test_every_view_fits_a_phone_and_speaks_one_language(page, address, english, messages):
    texts = english.database.sql("SELECT string_agg(text, ' ') FROM documents").fetchall()[0][0]
    known = set(re.findall("[a-z]+", f"{_NAMES} {texts}".lower()))
    page.locator("#messages").select_option(messages)
    for view, last_to_load in VIEWS.items():
        page.goto(f"{address}/#{view}")
        expect(page.locator(last_to_load).first).to_be_visible()
        assert page.evaluate(_CUT_OFF) == [], view
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, view
        if messages == "ja":
            page.locator("#schema").evaluate("schema => schema.replaceChildren()")
            words = re.sub(r"\b[0-9a-f]{16,}\b", "", page.evaluate(_WORDS).lower())
            assert set(re.findall("[a-z]{2,}", words)) - known == set(), view


def test_the_starter_counts_explain_register_and_serve_every_view(browser, serving):
    with (
        ngramdb.open() as db,
        serving(Corpus("Starter counts", db, Checker(db))) as client,
        browser.new_context(locale="en-GB", base_url=str(client.base_url)) as context,
    ):
        page = context.new_page()
        page.goto("/")
        page.get_by_label("Written as").select_option("academic")
        page.locator("#text").fill("The method didn't converge.")
        page.locator("#findings .message").click()
        own = page.locator("#findings .bar", has_text="academic")
        expect(own.locator(".label")).to_have_text(["didn'tacademic", "did notacademic"])
        counts = [db.count(each, "academic").occurrences for each in ("didn't", "did not")]
        expect(own.locator(".value")).to_have_text([f"{count:,}" for count in counts])
        page.get_by_role("button", name="Accept").click()
        expect(page.locator("#check-status")).to_have_text("No findings")
        page.goto("#compare?phrases=interested+in%0Ainterested+zebra")
        expect(page.locator(".overview .value").last).to_contain_text("<")
        page.goto("#sketch?word=decision")
        page.locator("#sketch").get_by_role("button", name="make").first.click()
        expect(page.locator("#sketch")).to_contain_text("objects of make")
        for view in ("pattern=*+=object=>+decision", "pattern=[depends+depend]+[on+of]&tab=next"):
            page.goto(f"#explore?{view}")
            expect(page.locator("#usage .tabs")).to_be_visible()
            expect(page.locator("#explore-view :is(.busy, .stale, .failed)")).to_have_count(0)
