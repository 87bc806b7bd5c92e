"""A masked model's files: found in a folder or fetched from the hub, and made into a graph once."""

import hashlib
import json
import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from detectors.rule import hub_name
from ngramdb.errors import InputError, require
from ngramdb.runtime import replacing, warn

INPUTS = ("pieces", "places", "passages", "asked")
"""Each piece, its place in its passage, the number of that passage, and the rows to be filled."""

_REMEDY = "Give a RoBERTa or a BERT that fills masks, such as hf:distilbert/distilroberta-base."
_HEADS = {
    "roberta": ("lm_head.dense", "lm_head.layer_norm", "lm_head.bias"),
    "bert": (
        "cls.predictions.transform.dense",
        "cls.predictions.transform.LayerNorm",
        "cls.predictions.bias",
    ),
}
"""By kind of model, the names of the weights that turn a state into a word."""
_GRAPH_VERSION = 1
"""Raise it when the graph changes, so that those in users' caches are made again."""


def config_of(lm: Path) -> dict[str, Any]:
    """It is read first, so that a model of another kind is refused before it is downloaded."""
    try:
        config = json.loads(file_of(lm, "config.json").read_bytes())
        kind, tasks = str(config["model_type"]), [*map(str, config.get("architectures") or ())]
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise InputError(f"The config.json of {lm} does not describe a model. {_REMEDY}") from None
    is_masked = not tasks or any(each.endswith(("MaskedLM", "PreTraining")) for each in tasks)
    if kind not in _HEADS or not is_masked or config.get("hidden_act", "gelu") != "gelu":
        raise InputError(f"{lm} is a model of another kind ({(tasks or [kind])[0]}). {_REMEDY}")
    return config


def file_of(lm: Path, name: str) -> Path:
    if repository := hub_name(lm):
        return _from_the_hub(repository, name)
    if not (lm / name).is_file():
        raise InputError(
            f"{lm} has no {name}. A masked model's folder holds config.json, tokenizer.json and "
            "model.safetensors. A KenLM model is one file."
        )
    return lm / name


def _from_the_hub(repository: str, name: str) -> Path:
    """Once a file is in the hub's cache, the network is not used."""
    os.environ.setdefault("HF_HUB_DISABLE_TELEMETRY", "1")
    hub = require("huggingface_hub", "masked")
    try:
        if isinstance(cached := hub.try_to_load_from_cache(repository, name), str):
            return Path(cached)
        warn(f"Downloading {name} of {repository} from the Hugging Face hub. This is done once.")
        return Path(hub.hf_hub_download(repository, name))
    except Exception as error:  # Those of the hub and of its HTTP client have no class in common.
        reason = str(error).strip().partition("\n")[0] or type(error).__name__
        raise InputError(
            f"Cannot download {name} of {repository} from the Hugging Face hub: {reason} "
            "Check the name and the connection, or give --lm a folder that holds the model."
        ) from error


def graph_of(lm: Path, config: Mapping[str, Any]) -> bytes:
    """From the user's cache, unless the weights have changed."""
    weights = file_of(lm, "model.safetensors").resolve()
    stamp = (_GRAPH_VERSION, str(weights), weights.stat().st_size, weights.stat().st_mtime_ns)
    name = hashlib.sha256(json.dumps([stamp, config]).encode()).hexdigest()[:20]
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "ngramdb")
    kept = cache / f"masked-{name}.onnx"
    with suppress(OSError):
        graph = kept.read_bytes()
        if hashlib.sha256(graph[:-32]).digest() == graph[-32:]:
            return graph[:-32]
    require("onnx", "masked")
    safetensors = require("safetensors", "masked")
    try:
        graph = _converted(require("safetensors.numpy", "masked").load_file(weights), config)
    except (safetensors.SafetensorError, LookupError, ValueError, TypeError) as error:
        raise InputError(
            f"The model.safetensors of {lm} is damaged, or lacks what a masked model needs "
            f"({error}). {_REMEDY}"
        ) from error
    with suppress(OSError):  # Without a cache, each start takes a few seconds more.
        cache.mkdir(parents=True, exist_ok=True)
        with replacing(kept) as draft:
            draft.write_bytes(graph + hashlib.sha256(graph).digest())
    return graph


def _converted(stored: Mapping[str, np.ndarray], config: Mapping[str, Any]) -> bytes:
    """A graph that reads several passages in one row, and gives log chances for the asked rows."""
    from detectors.english.network.graph import Graph, renamed

    kind, layers = config["model_type"], config["num_hidden_layers"]
    stored = {
        name.removeprefix(f"{kind}.").replace(".gamma", ".weight").replace(".beta", ".bias"): each
        for name, weight in stored.items()
        for each in [weight.astype(np.float32, copy=False)]
    }
    weights, (dense, norm, bias) = renamed(stored, layers), _HEADS[kind]
    for part in ("weight", "bias"):
        weights[f"dense.{part}"] = stored[f"{dense}.{part}"]
        weights[f"last_norm.{part}"] = stored[f"{norm}.{part}"]
    weights["words.weight"], weights["words.bias"] = weights["pieces.weight"], stored[bias]
    first_place = config.get("pad_token_id", 1) + 1 if kind == "roberta" else 0
    sentence_type = stored["embeddings.token_type_embeddings.weight"][0]
    weights["places.weight"] = weights["places.weight"][first_place:] + sentence_type

    head_width = config["hidden_size"] // config["num_attention_heads"]
    graph = Graph(weights, head_width, float(config.get("layer_norm_eps", 1e-12)))
    node = graph.node
    together = node("Equal", "passages", node("Unsqueeze", "passages", np.array([1])))
    barriers = node("Where", together, np.array(0, np.float32), np.array(-1e4, np.float32))
    places = node("Gather", graph.weight("places.weight"), "places")
    states = graph.norm("norm", graph.embedding("pieces"), places)
    for number in range(layers):
        states = graph.layer(number, states, barriers, "asked" if number == layers - 1 else "")
    states = graph.norm("last_norm", node("Gelu", graph.linear("dense", states)))
    return graph.whole("masked", INPUTS, [node("LogSoftmax", graph.linear("words", states))])
