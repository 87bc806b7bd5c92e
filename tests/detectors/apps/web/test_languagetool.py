"""Real clients against the LanguageTool API. Both must always be given the loopback address."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import language_tool_python
import pytest
from pylanguagetool import api as pylanguagetool

TEXT = "🍣🍣 She go home. 👩‍🔬 They likes it."
CORRECTED = "🍣🍣 She goes home. 👩‍🔬 They like it."
ANNOTATION = [
    {"markup": "<h1 title='🍣'>"},
    {"text": "Notes"},
    {"markup": "</h1><p>", "interpretAs": "\n\n"},
    {"text": "🍣 She"},
    {"markup": "&nbsp;", "interpretAs": " "},
    {"markup": "<b>"},
    {"text": "go"},
    {"markup": "</b><!-- They goes. -->"},
    {"text": " home."},
    {"markup": "</p>"},
]
MARKED_UP = "".join(part.get("text") or part["markup"] for part in ANNOTATION)


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")


@pytest.fixture
def tool(address):
    with language_tool_python.LanguageTool("en-US", remote_server=address) as tool:
        yield tool


def corrected(text, matches):
    """Apply the first suggestions as an editor does, in UTF-16 units."""
    units = text.encode("utf-16-le")
    for match in reversed(matches):
        start, end = 2 * match["offset"], 2 * (match["offset"] + match["length"])
        units = units[:start] + match["replacements"][0]["value"].encode("utf-16-le") + units[end:]
    return units.decode("utf-16-le")


@pytest.mark.parametrize("method", ["GET", "POST"])
def test_offsets_count_utf16_units(client, method):
    form = {"language": "en-US", "text": "🍣🍣 She go home."}
    answer = client.request(method, "/v2/check", **{"params" if method == "GET" else "data": form})
    [match] = answer.json()["matches"]
    assert (match["offset"], match["length"]) == (9, 2)


def test_language_tool_python_checks_and_corrects(tool):
    first, second = tool.check(TEXT)
    assert (first.offset, first.matched_text, first.rule_id) == (7, "go", "AGREEMENT")
    assert second.sentence.endswith("They likes it.")
    assert "She" not in second.sentence
    assert tool.correct(TEXT) == CORRECTED


def test_language_tool_python_corrects_annotated_markup(tool, monkeypatch):
    # The client has no call for annotations, so only the form that it sends is replaced.
    form = {"language": "en-US", "data": json.dumps({"annotation": ANNOTATION})}
    monkeypatch.setattr(tool, "_create_params", lambda text: form)
    assert tool.correct(MARKED_UP) == MARKED_UP.replace("<b>go<", "<b>goes<")


@pytest.mark.parametrize(
    ("settings", "found"),
    [
        ({"disabled_rules": {"AGREEMENT"}}, False),
        ({"disabled_categories": {"GRAMMAR"}}, False),
        ({"disabled_rules": {"WHITESPACE_RULE"}, "disabled_categories": {"TYPOS"}}, True),
        ({"enabled_rules": {"AGREEMENT"}, "enabled_rules_only": True}, True),
        ({"enabled_categories": {"TYPOS"}, "enabled_rules_only": True}, False),
        ({"picky": True}, True),
    ],
)
def test_rules_can_be_switched(tool, settings, found):
    for name, value in settings.items():
        setattr(tool, name, value)
    assert ("AGREEMENT" in [match.rule_id for match in tool.check("She go home.")]) == found


def test_pylanguagetool_checks_and_corrects(address):
    answer = pylanguagetool.check(TEXT, f"{address}/v2/", "auto", preferred_variants="de-DE,en-GB")
    assert answer["language"]["code"] == "en-GB"
    assert corrected(TEXT, answer["matches"]) == CORRECTED


def test_pylanguagetool_corrects_annotated_markup(address, monkeypatch):
    # This client sends only `text`, so that one field is exchanged on its way out.
    post = pylanguagetool.requests.post

    def post_as_data(url, data):
        return post(url, data={"language": data["language"], "data": data["text"]})

    monkeypatch.setattr(pylanguagetool.requests, "post", post_as_data)
    answer = pylanguagetool.check(json.dumps({"annotation": ANNOTATION}), f"{address}/v2/", "en")
    assert corrected(MARKED_UP, answer["matches"]) == MARKED_UP.replace("<b>go<", "<b>goes<")


def test_pylanguagetool_command_prints_the_corrected_line(address):
    program = "from pylanguagetool.cli import main; main()"
    command = [sys.executable, "-c", program, "--api-url", f"{address}/v2/", "--no-color", "-r"]
    done = subprocess.run(command, input="🍣🍣 She go home.", capture_output=True, encoding="utf-8")
    assert done.returncode == 1
    assert "She goes home." in done.stdout


def test_auto_recognises_japanese(address):
    codes = [language["longCode"] for language in pylanguagetool.get_languages(f"{address}/v2/")]
    answer = pylanguagetool.check("赤い花が咲いた。", f"{address}/v2/", "auto")
    assert answer["language"]["detectedLanguage"]["code"] == "ja-JP"
    assert "ja-JP" in codes


@pytest.mark.parametrize("form", [{"text": ""}, {"data": '{"annotation": []}'}, {"text": " \n"}])
def test_an_empty_text_has_no_matches(client, form):
    assert client.post("/v2/check", data={"language": "auto", **form}).json()["matches"] == []


@pytest.mark.parametrize(
    ("form", "reason"),
    [
        ({"text": "Hello."}, "'language'"),
        ({"language": "de-DE", "text": "Hallo."}, "no counts for 'de'"),
        ({"language": "en"}, "exactly one"),
        ({"language": "en", "text": "Hello.", "data": "{}"}, "exactly one"),
        ({"language": "en", "data": "{}"}, "'annotation'"),
        ({"language": "en", "data": "[" * 5000}, "'data' cannot be read"),
        ({"language": "en", "data": '{"annotation": [{"text": "a", "markup": "b"}]}'}, "both"),
    ],
)
def test_bad_forms_are_explained(client, form, reason):
    answer = client.post("/v2/check", data=form)
    assert answer.status_code == 400
    assert reason in answer.text


@pytest.mark.skipif(not shutil.which("javac"), reason="needs a Java development kit on PATH")
def test_java_s_client_is_answered_though_httptools_is_installed(address):
    pytest.importorskip("httptools")
    program = Path(__file__).with_name("Check.java")
    command = ["java", program, f"{address}/v2/check", "language=en-US&text=She+go+home."]
    answer = json.loads(subprocess.check_output(command, timeout=600))
    assert corrected("She go home.", answer["matches"]) == "She goes home."


def test_the_server_describes_itself_as_languagetool_does(client):
    configuration = client.get("/v2/configinfo", params={"language": "en-US"}).json()
    assert configuration["software"] == client.get("/v2/info").json()["software"]
    longest = int(client.get("/v2/maxtextlength").text)
    assert configuration["parameter"] == {"maxTextLength": longest}
    too_long = {"language": "en", "text": " " * (longest + 1)}
    assert client.post("/v2/check", data=too_long).status_code == 400
    [rule] = [rule for rule in configuration["rules"] if rule["ruleId"] == "AGREEMENT"]
    assert (rule["categoryId"], rule["locQualityIssueType"]) == ("GRAMMAR", "grammar")
    assert client.get("/v2/configinfo").status_code == 400


@pytest.mark.parametrize(("mode", "matches"), [("textLevelOnly", 0), ("allButTextLevelOnly", 1)])
def test_the_add_on_s_two_requests_give_each_match_once(client, mode, matches):
    form = {"language": "auto", "text": "She go home.", "mode": mode}
    assert len(client.post("/v2/check", data=form).json()["matches"]) == matches


@pytest.mark.parametrize("language", ["auto", "en-US"])
@pytest.mark.parametrize(
    "text", ["Die Kinder spielen in the Garten, was ich sehr mag.", "Она идёт домой.", "花が咲く。"]
)
def test_a_language_that_is_not_served_has_no_matches(serving, english, language, text):
    with serving(english) as client:
        answer = client.post("/v2/check", data={"language": language, "text": text})
    assert (answer.status_code, answer.json()["matches"]) == (200, [])


def test_a_japanese_mother_tongue_gets_japanese(address):
    answer = pylanguagetool.check("She go home.", f"{address}/v2/", "en-US", mother_tongue="ja-JP")
    [match] = answer["matches"]
    assert "コーパスでの出現数" in match["message"]
    assert (match["shortMessage"], match["rule"]["category"]["name"]) == (
        "主語と動詞の一致",
        "文法",
    )
