"""A tiny training, from an encoder of random weights. It needs the extra `train`."""

import json
import random

import numpy as np
import pytest

torch = pytest.importorskip("torch", reason="needs the extra `train`, which `.ci/run` installs")

from safetensors.torch import save_file  # noqa: E402

from detectors import Checker  # noqa: E402
from detectors.english import model  # noqa: E402
from detectors.english.network.reading import PieceReader  # noqa: E402
from detectors.training.english.network import encoder, export, training  # noqa: E402

SENTENCES = ["She has a dog and two cats.", "We went to the station with three friends."]
WIDTH = 32


def write_encoder(folder):
    words = sorted({word for text in SENTENCES for word in text.lower().rstrip(".").split()})
    words += [".", ",", "cat", "friend", "dogs", "have", "go"]
    vocabulary = ["[PAD]", "[UNK]", "[CLS]", "[SEP]", "[MASK]", "[unused0]", *words]
    shapes = {
        "embeddings.word_embeddings": (len(vocabulary), WIDTH),
        "embeddings.position_embeddings": (512, WIDTH),
        "embeddings.token_type_embeddings": (2, WIDTH),
    }
    torch.manual_seed(0)
    weights = {f"{name}.weight": 0.3 * torch.randn(shape) for name, shape in shapes.items()}
    layers = {"embeddings.LayerNorm": torch.nn.LayerNorm(WIDTH)}
    own = {f"attention.self.{name}": (WIDTH, WIDTH) for name in ("query", "key", "value")}
    own |= {"attention.output.dense": (WIDTH, WIDTH), "intermediate.dense": (WIDTH, 4 * WIDTH)}
    own |= {"output.dense": (4 * WIDTH, WIDTH)}
    layers |= {f"encoder.layer.0.{name}": torch.nn.Linear(*shape) for name, shape in own.items()}
    for name in ("attention.output", "output"):
        layers[f"encoder.layer.0.{name}.LayerNorm"] = torch.nn.LayerNorm(WIDTH)
    for name, layer in layers.items():
        weights |= {f"{name}.{part}": tensor for part, tensor in layer.state_dict().items()}
    save_file(weights, folder / "model.safetensors")
    (folder / "vocab.txt").write_text("\n".join(vocabulary))
    config = {"hidden_size": WIDTH, "num_attention_heads": 1, "num_hidden_layers": 1}
    (folder / "config.json").write_text(json.dumps(config))


@pytest.fixture(scope="module")
def database(make_database):
    rng = random.Random(0)
    return make_database([" ".join(rng.choices(SENTENCES, k=8)) for _ in range(150)])


def test_a_new_tagger_learns_and_trains_on(run, database, tmp_path, monkeypatch):
    monkeypatch.setattr(training, "LEARNING_RATE", 0.01)
    monkeypatch.setattr(training, "PIECES_IN_A_BATCH", 100)
    monkeypatch.setattr("detectors.training.english.training.LEAST_ERRORS", 20)
    write_encoder(tmp_path)
    options = "--db", database.path, "--tokens", 1500, "--network-tokens"
    outcome = run(
        "train", tmp_path / "m", *options, 20_000, "--encoder", tmp_path, "--error-rate", 2
    )
    assert "Trained the tagger" in outcome.out, outcome.err
    assert not (tmp_path / "m.checkpoint").exists()
    [finding] = Checker(database, model=tmp_path / "m").check("She has a dog and two cat.")
    assert finding.suggestions[0] == "cats"

    [parse] = model.load(tmp_path / "m").tagger.parse([["She", "has", "a", "dog", "."]])
    assert [(word.dep, word.head) for word in parse[:2]] == [("nsubj", 1), ("ROOT", 1)]

    outcome = run(
        "train", tmp_path / "more", *options, 500, "--model", tmp_path / "m", "--error-rate", 2
    )
    assert outcome.status == 0, outcome.err
    first, second = (model.load(tmp_path / name).tagger for name in ("m", "more"))
    assert first.labels == second.labels and first.graph != second.graph


def test_the_shipped_graph_gives_what_pytorch_gives():
    tagger = model.load(None).tagger
    row = PieceReader(tagger.vocabulary).row(
        [["She", "go", "to", "the", "skool", "yesterday", "."]]
    )
    pieces, cases, firsts, lasts = map(torch.tensor, row)
    with torch.no_grad():
        expected, _ = export.from_onnx(tagger.graph)(pieces[None], cases[None], firsts, lasts)
    size = len(tagger.labels.operations)
    found = torch.tensor(tagger.scores(row)[0])
    np.testing.assert_allclose(found[:, :size].softmax(1), expected[:, :size].softmax(1), atol=0.1)


def test_a_folder_without_an_encoder_is_named(tmp_path):
    with pytest.raises(Exception, match="holds no encoder"):
        encoder.from_encoder(tmp_path, model.load(None).tagger.labels)
