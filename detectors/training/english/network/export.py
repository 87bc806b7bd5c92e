"""The network as an ONNX graph with 8-bit weights, and back again for more training."""

import numpy as np
import onnx
import torch
from onnx import numpy_helper

from detectors.english.network.graph import Graph
from detectors.english.network.reading import Row
from detectors.training.english.network.network import EPSILON, HEAD_WIDTH, Network


def to_onnx(network: Network) -> bytes:
    """A graph that reads one row, and gives each word's scores for edits and for syntax."""
    weights = {name: tensor.numpy() for name, tensor in network.state_dict().items()}
    graph = Graph(weights, HEAD_WIDTH, EPSILON)
    node = graph.node
    places = node("Slice", graph.weight("places.weight"), np.array([0]), node("Shape", "pieces"))
    cases = node("Gather", graph.weight("cases.weight"), "cases")
    states = graph.norm("norm", graph.embedding("pieces"), node("Add", places, cases))
    levels = [states]
    for number in range(len(network.layers)):
        levels.append(graph.layer(number, levels[-1]))
    middle, last = (
        node("Add", node("Gather", each, "firsts"), node("Gather", each, "lasts"))
        for each in (levels[network.middle], levels[-1])
    )
    blended = node("Gelu", graph.linear("blend", node("Concat", middle, last, axis=1)))
    outputs = graph.linear("heads", last), graph.linear("syntax", blended)
    return graph.whole("tagger", Row._fields, outputs)


def from_onnx(stored: bytes) -> Network:
    constants = onnx.load_from_string(stored).graph.initializer
    arrays = {each.name: numpy_helper.to_array(each) for each in constants}
    weights = {}
    for name, array in arrays.items():
        if name.endswith((".weight", ".bias")):
            whole = array * arrays.get(f"{name}.step", np.float32(1))
            is_linear = array.dtype == np.int8 and name != "pieces.weight"
            weights[name] = torch.tensor(whole.T if is_linear else whole)
    return Network.holding(weights)
