"""A linguist's questions, over the JSON API and on the page."""

import pytest
from playwright.sync_api import expect

from tests.detectors.apps.web.test_page import assert_markup_stayed_text


def get(client, route, **parameters):
    return client.get(f"/api/{route}", params=parameters).json()


def test_the_routes_answer_as_python_does(client, english):
    db = english.database
    assert get(client, "next", phrase="my green")["words"] == db.next("my green").to_dicts()
    assert get(client, "next", phrase="あの赤い", language="ja")["context"] == "赤い"
    assert get(client, "collocates", query="tea", side="left")["collocates"][0]["word"] == "green"
    keywords = get(client, "keywords", domain="letters")["keywords"]
    assert [row["phrase"] for row in keywords] == [k.phrase for k in db.keywords("letters")]
    assert get(client, "spellings", word="the")["spellings"] == [
        {"spelling": "The", "occurrences": 3}
    ]
    assert get(client, "examples", query="the", case_sensitive=True)["examples"] == []
    assert "[colour color]" in get(client, "count", query="a|b")["hint"]
    found = client.post("/api/overlap", json={"text": "🍣 So we drink green tea."}).json()
    assert [(s["start"], s["text"]) for s in found["stretches"]] == [(5, "we drink green tea.")]
    assert client.post("/api/overlap", json={"text": "赤い花が咲いた。"}).json()["covered"] == 6
    sql = {"sql": "SELECT count(*) FROM matches('green tea') JOIN documents USING (document)"}
    assert client.post("/api/sql", json=sql).json()["rows"] == [[3]]


@pytest.mark.parametrize(
    ("route", "parameters", "message"),
    [
        ("keywords", {"domain": "law"}, "no domain"),
        ("collocates", {"query": "tea", "window": 0}, "window"),
        ("examples", {"query": "tea", "sort": "up"}, "sort"),
    ],
)
def test_a_bad_question_is_explained(client, route, parameters, message):
    assert message in get(client, route, **parameters)["error"]


def test_explore_has_a_concordance_collocates_and_next_words(page, address):
    page.goto(f"{address}/#explore?pattern=tea")
    page.get_by_role("button", name="Concordance").click()
    page.get_by_label("Sort by").select_option("left")
    endings = ["black", "drink green", "drink green", "of green", "for sweet"]
    expect(page.locator("td.before")).to_contain_text(endings)
    assert_markup_stayed_text(page, "#usage")
    page.get_by_role("button", name="Next word").click()
    expect(page.locator("#usage .bars:not(.rates) .value")).to_have_text(["80%", "20%"])
    page.get_by_role("button", name="Collocates").click()
    page.locator("#usage").get_by_role("link", name="green").click()
    expect(page.locator("#explore-status")).to_have_text("3 sentences · 2 documents")


def test_overlap_is_painted_and_keywords_lead_to_examples(page):
    page.get_by_role("link", name="Overlap").click()
    page.get_by_label("Text to look for").fill("🍣 <b>So</b> we drink green tea. No.")
    page.get_by_role("button", name="Find", exact=True).click()
    expect(page.locator("#painted mark")).to_have_text(["we drink green tea."])
    expect(page.locator("#painted")).to_contain_text("<b>So</b>")
    page.get_by_role("link", name="Keywords").click()
    page.locator("#keywords").get_by_role("button", name="drink").click()
    expect(page.locator("#examples li")).to_have_count(2)


def test_the_routes_take_grammar_and_name_the_tagger(client, english):
    db = english.database
    sketch = get(client, "sketch", word="tea", other="flower")
    assert sketch["partners"] == db.sketch("tea", "flower").to_dicts() != []
    grouped = get(client, "search", pattern="_ADJ_ tea", by="tag", slot=1)
    assert [(m["phrase"], m["occurrences"]) for m in grouped["matches"]] == [("JJ", 5)]
    [related] = get(client, "search", pattern="drink =object=> *")["matches"]
    assert get(client, "count", query=related["query"])["occurrences"] == related["occurrences"]
    verbs = get(client, "collocates", query="tea", by="lemma", word_class="VERB", min_count=2)
    assert [row["query"] for row in verbs["collocates"]] == ["~drink_VERB"]
    assert {each["tagger"] for each in (sketch, grouped, verbs)} == {db.tagger}
    assert "tagger" not in get(client, "search", pattern="* tea")
    [wider] = get(client, "examples", query="rose", context=1, seed=1)["examples"]
    assert wider["text"].endswith("very cheap.")


def test_phrases_are_compared_at_a_glance(page):
    page.get_by_role("link", name="Compare").click()
    page.get_by_role("button", name="Add a phrase").click()
    for number, colour in enumerate(["green", "black", "red"], 1):
        page.get_by_label(f"Phrase {number}").fill(f"{colour} tea")
    page.keyboard.press("Enter")
    expect(page.locator(".overview .bar")).to_have_text(
        ["green tea75%3", "black tea25%1", "red tea0%0"]
    )
    expect(page.locator(".cards mark")).to_have_text(["green tea", "black tea"])
    expect(page.locator(".cards article").first.locator(".label")).to_have_text(["letters", "news"])


def test_a_sketch_s_partner_leads_to_its_sentences(page, english):
    page.get_by_role("link", name="Sketch").click()
    page.get_by_label("Word", exact=True).fill("tea")
    page.keyboard.press("Enter")
    verbs = page.locator("article", has_text="verbs with tea as object")
    verbs.get_by_role("button", name="drink").click()
    expect(page.locator("#examples mark")).to_have_text(["drink green tea"] * 2)
    expect(page.locator("footer")).to_contain_text(f"tagger {english.database.tagger}")


def test_a_condition_slices_every_question(client, english):
    where = "id::INT < 2"
    part, asked = english.database.where(where), {"query": "tea", "where": where}
    counted = get(client, "count", **asked)
    assert (counted["occurrences"], counted["slice_digest"]) == (3, part.slice_digest)
    assert [each["count"] for each in get(client, "rates", **asked)["rates"]] == [3]
    assert len(get(client, "examples", **asked)["examples"]) == 3
    groups = get(client, "groups", field="id", **asked)["groups"]
    assert groups == part.count_by("tea", "id").to_dicts()
    batch = client.post("/api/count", json={"queries": ["tea"], "where": where}).json()
    assert batch["counts"][0]["occurrences"] == 3
    assert get(client, "count", query="tea", domain=["letters", "news"])["occurrences"] == 5
    assert "no field" in get(client, "groups", query="tea", field="len(id)")["error"]


def test_a_condition_on_the_page_stays_in_the_address(page, address):
    page.goto(f"{address}/#explore?pattern=tea&tab=fields&field=id")
    page.get_by_label("Documents where").fill("domain = 'letters'")
    page.keyboard.press("Enter")
    expect(page.locator("#explore-status")).to_contain_text("4 occurrences")
    page.reload()
    expect(page.locator(".groups .label")).to_have_text(["00", "13", "21"])
    expect(page.locator("footer")).to_contain_text("slice domain = 'letters'")
