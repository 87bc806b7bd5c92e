import numpy as np
import pytest

from detectors.japanese.network import FILLERS, ParticleNetwork

pytest.importorskip("torch", reason="needs the extra `train`")


def test_a_network_trained_in_pytorch_gives_its_particles_in_numpy(tmp_path, monkeypatch):
    from scripts import japanese_network

    monkeypatch.setattr(japanese_network, "BATCH_TOKENS", 16)
    monkeypatch.setattr(japanese_network, "WARM_UP_STEPS", 2)
    nouns = "猫犬馬牛鳥魚船車花山川海空雲石森"
    endings = ["に乗る", "を買う", "が走る"]
    text = "\n".join(f"{noun}{ending}。" for noun in nouns for ending in endings)
    japanese_network.train({key: [(text, True)] for key in "abcde"}, tmp_path / "network.npz")
    with np.load(tmp_path / "network.npz") as arrays:
        network = ParticleNetwork(arrays)
    sentences = [("象", "で", ending[1:], "。") for ending in endings]
    chances = network.log_probabilities(sentences, [(at, 1, 2) for at in range(3)])
    assert [FILLERS[at] for at in chances.argmax(axis=1)] == ["に", "を", "が"]
