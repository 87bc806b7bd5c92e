"""The second opinion, from a tiny masked model of random weights and a hub of our own."""

import dataclasses
import functools
import hashlib
import http.server
import json
import math
import os
import subprocess
import sys
import threading

import numpy as np
import pytest
from safetensors.numpy import load_file, save_file

from detectors import Checker
from detectors.english import model
from detectors.english.masked.filling import Blank, MaskedModel
from detectors.scoring.judge import Judge
from ngramdb.errors import InputError, NgramdbError

WORDS = ["[PAD]", "[UNK]", "[CLS]", "[SEP]", "[MASK]", ".", "it", "is", "i", "did", "a", "mistake"]
WORDS += ["committed", "yesterday"]
WIDTH, LAYERS = 32, 2
TEXT = "I did a mistake yesterday."


def write_model(folder, kind="roberta", favourite=None):
    rng, weights = np.random.default_rng(0), {}
    dense, norm, bias = {
        "roberta": ("lm_head.dense", "lm_head.layer_norm", "lm_head.bias"),
        "bert": (
            *(f"cls.predictions.transform.{n}" for n in ("dense", "LayerNorm")),
            "cls.predictions.bias",
        ),
    }[kind]
    for name, rows in ("word", len(WORDS)), ("position", 512), ("token_type", 1):
        weights[f"{kind}.embeddings.{name}_embeddings.weight"] = rng.normal(0, 0.3, (rows, WIDTH))
    square = (WIDTH, WIDTH)
    shapes = {f"{kind}.embeddings.LayerNorm": (WIDTH,), dense: square, norm: (WIDTH,)}
    for layer in (f"{kind}.encoder.layer.{at}." for at in range(LAYERS)):
        shapes |= {f"{layer}attention.self.{name}": square for name in ("query", "key", "value")}
        shapes |= {f"{layer}{name}output.LayerNorm": (WIDTH,) for name in ("", "attention.")}
        shapes |= {f"{layer}attention.output.dense": square, f"{layer}output.dense": (WIDTH, 64)}
        shapes[f"{layer}intermediate.dense"] = (64, WIDTH)
    for name, shape in shapes.items():
        weights[f"{name}.weight"] = rng.normal(len(shape) == 1, 0.2, shape)
        weights[f"{name}.bias"] = rng.normal(0, 0.1, shape[0])
    weights[bias] = np.array([20.0 * (word == favourite) for word in WORDS])
    folder.mkdir(exist_ok=True)
    save_file({k: v.astype(np.float32) for k, v in weights.items()}, folder / "model.safetensors")
    config = {"model_type": kind, "hidden_size": WIDTH, "num_attention_heads": 2}
    (folder / "config.json").write_text(json.dumps(config | {"num_hidden_layers": LAYERS}))
    words = ["<mask>" if word == "[MASK]" and kind == "roberta" else word for word in WORDS]
    plain = dict.fromkeys(("single_word", "lstrip", "rstrip", "normalized"), False)
    tokenizer = {
        "version": "1.0",
        "added_tokens": [{"id": 4, "content": words[4], "special": True, **plain}],
        "normalizer": {"type": "Lowercase"},
        "pre_tokenizer": {"type": "BertPreTokenizer"},
        "post_processor": {"type": "BertProcessing", "cls": ["[CLS]", 2], "sep": ["[SEP]", 3]},
        "model": {
            "type": "WordPiece",
            "unk_token": "[UNK]",
            "continuing_subword_prefix": "##",
            "max_input_chars_per_word": 100,
            "vocab": {word: at for at, word in enumerate(words)},
        },
    }
    (folder / "tokenizer.json").write_text(json.dumps(tokenizer))
    return folder


def roberta(weights, pieces):
    """Log chances at each place, after Liu et al., in plain NumPy."""

    def linear(name, x):
        return x @ weights[f"{name}.weight"].T + weights[f"{name}.bias"]

    def norm(name, x):
        x = (x - x.mean(1, keepdims=True)) / x.std(1, keepdims=True)
        return x * weights[f"{name}.weight"] + weights[f"{name}.bias"]

    def gelu(x):
        return x * (1 + np.vectorize(math.erf)(x / 2**0.5)) / 2

    words, places, types = (
        weights[f"roberta.embeddings.{name}_embeddings.weight"]
        for name in ("word", "position", "token_type")
    )
    x = norm("roberta.embeddings.LayerNorm", words[pieces] + places[2 : 2 + len(pieces)] + types)
    for layer in (f"roberta.encoder.layer.{at}." for at in range(LAYERS)):
        three = (linear(f"{layer}attention.self.{name}", x) for name in ("query", "key", "value"))
        seen = []
        for query, key, value in zip(*(np.split(each, 2, 1) for each in three), strict=True):
            odds = np.exp(query @ key.T / (WIDTH / 2) ** 0.5)
            seen.append(odds / odds.sum(1, keepdims=True) @ value)
        x += linear(f"{layer}attention.output.dense", np.hstack(seen))
        x = norm(f"{layer}attention.output.LayerNorm", x)
        wide = gelu(linear(f"{layer}intermediate.dense", x))
        x = norm(f"{layer}output.LayerNorm", x + linear(f"{layer}output.dense", wide))
    scores = norm("lm_head.layer_norm", gelu(linear("lm_head.dense", x))) @ words.T
    return scores - np.log(np.exp(scores).sum(1, keepdims=True))


@pytest.fixture(autouse=True)
def own_cache(monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))


@pytest.fixture
def trusting(monkeypatch):
    """A judge that takes whatever the masked model proposes."""
    made = dataclasses.replace(
        model.load(None), masked_judge=Judge([["by masked", 0.5, 0.0, 30.0]])
    )
    monkeypatch.setattr(model, "load", lambda _: made)


def test_blanks_that_share_a_row_get_what_each_would_alone(tmp_path):
    folder = write_model(tmp_path / "lm")
    text = ["i", "did", "a", "mistake", "."]
    passages = {
        Blank(1, 2): "i [MASK] a mistake .",
        Blank(2, 3): "i did [MASK] mistake .",
        Blank(2, 4, ("it",)): "i did it [MASK] .",
    }
    filled = MaskedModel(folder).fill(text, dict.fromkeys(passages, WORDS[5:]))
    for blank, passage in passages.items():
        pieces = [2, *map(WORDS.index, passage.split()), 3]
        expected = roberta(load_file(folder / "model.safetensors"), pieces)[pieces.index(4), 5:]
        np.testing.assert_allclose([*filled[blank].asked.values()], expected, atol=0.25)


@pytest.mark.parametrize("kind", ["roberta", "bert"])
def test_it_proposes_from_its_own_vocabulary(checker, tmp_path, trusting, kind):
    folder = write_model(tmp_path / "lm", kind, "committed")
    [finding] = Checker(checker.counts, lm=folder, only="verb-choice").check(TEXT)
    assert (finding.text, finding.suggestions[0]) == ("did", "committed")
    assert "committed" not in checker.check(TEXT)[0].suggestions


def test_a_phrase_that_the_corpus_attests_well_stands(make_database, tmp_path, trusting):
    database = make_database(["We did a mistake in the trial on purpose."] * 20)
    folder = write_model(tmp_path / "lm", favourite="committed")
    found = Checker(database, lm=folder, only="verb-choice").candidates(TEXT)
    assert not any("committed" in finding.suggestions for finding in found)


def test_the_shipped_judge_heeds_it(checker, tmp_path):
    def confidence(favourite):
        folder = write_model(tmp_path / favourite, favourite=favourite)
        found = Checker(checker.counts, lm=folder).candidates("Yesterday it are a mistake.")
        return max((each.confidence for each in found if "is" in each.suggestions), default=0)

    assert confidence("is") > confidence("mistake")


def test_any_text_is_read(checker, tmp_path):
    masked = Checker(checker.counts, lm=write_model(tmp_path / "lm"))
    assert masked.check("She go to <mask> [MASK] \0 🍣 " + "x" * 99 + " and do n't has car")


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("config.json", '{"model_type": "gpt2"}', "another kind"),
        ("config.json", '{"model_type": "bert", "architectures": ["BertModel"]}', "another kind"),
        ("config.json", "[", "does not describe a model"),
        ("config.json", '{"model_type": "bert"}', "lacks what a masked model needs"),
        ("model.safetensors", "cut short", "is damaged"),
        ("tokenizer.json", "{}", "are damaged"),
        ("tokenizer.json", None, "has no tokenizer.json"),
    ],
)
def test_an_unfit_model_is_refused(checker, tmp_path, name, content, message):
    folder = write_model(tmp_path / "lm")
    (folder / name).write_text(content) if content else (folder / name).unlink()
    with pytest.raises(InputError, match=message):
        Checker(checker.counts, lm=folder).check(TEXT)


def test_a_missing_extra_is_named(checker, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "tokenizers", None)
    with pytest.raises(NgramdbError, match=r"\.\[masked\]"):
        Checker(checker.counts, lm="hf:some/model").check(TEXT)


def test_a_damaged_cache_is_made_again(tmp_path):
    folder, blanks = write_model(tmp_path / "lm"), {Blank(0, 1): ["it"]}
    first = MaskedModel(folder).fill(["it", "is"], blanks)
    [kept] = (tmp_path / "cache/ngramdb").iterdir()
    kept.write_bytes(kept.read_bytes()[:1000])
    assert MaskedModel(folder).fill(["it", "is"], blanks) == first


def test_a_projects_settings_never_start_a_download(run, tmp_path):
    (tmp_path / "pyproject.toml").write_text('[tool.ngramdb]\nlm = "hf:some/model"\n')
    (tmp_path / "essay.txt").write_text(TEXT)
    outcome = run("check", tmp_path / "essay.txt")
    assert (outcome.status, "may not start a download" in outcome.err) == (2, True)


class Hub(http.server.BaseHTTPRequestHandler):
    def __init__(self, folder, asked, *request):
        self.folder, self.asked = folder, asked
        super().__init__(*request)

    def do_HEAD(self):
        self.asked.append(self.path)
        is_known = self.path.startswith("/our/tiny/resolve/")
        data = (self.folder / self.path.split("/")[-1]).read_bytes() if is_known else b""
        self.send_response(200 if is_known else 404)
        self.send_header("X-Repo-Commit", "0" * 40)
        self.send_header("ETag", hashlib.sha256(data).hexdigest())
        self.send_header("Content-Length", str(len(data)))
        self.end_headers()
        return data

    def do_GET(self):
        self.wfile.write(self.do_HEAD())

    def log_message(self, *_):
        pass


def test_a_model_is_downloaded_once(tmp_path):
    asked = []
    handler = functools.partial(Hub, write_model(tmp_path / "lm"), asked)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as hub:
        threading.Thread(target=hub.serve_forever, daemon=True).start()
        own = {"HF_ENDPOINT": f"http://127.0.0.1:{hub.server_port}", "HF_HOME": str(tmp_path)}
        kept = {k: v for k, v in os.environ.items() if "PROXY" not in k.upper() and k[:3] != "HF_"}

        def check(name):
            asked.clear()
            command = [sys.executable, "-c", "from ngramdb.cli import main; main()", "check", "-"]
            return subprocess.run(
                [*command, "--lm", name], input=TEXT, env=kept | own, capture_output=True, text=True
            )

        assert "Downloading model.safetensors" in check("hf:our/tiny").stderr and asked
        assert check("hf:our/tiny").returncode < 2 and not asked
        failed = check("hf:our/absent")
        assert (failed.returncode, "Cannot download config.json" in failed.stderr) == (2, True)
        hub.shutdown()
