"""The network as an ONNX graph with 8-bit weights, and back again for more training."""

import itertools
from typing import Any

import numpy as np
import onnx
import torch
from onnx import TensorProto, helper, numpy_helper

from detectors.training.english.network.network import EPSILON, HEAD_WIDTH, Network

INPUTS = ("pieces", "cases", "firsts", "lasts")
_OPSET, _IR_VERSION = 20, 9


def to_onnx(network: Network) -> bytes:
    """A graph that reads one row, and gives every label's score for each of its words."""
    graph = _Graph({name: tensor.numpy() for name, tensor in network.state_dict().items()})
    node = graph.node
    places = node("Slice", graph.weight("places.weight"), np.array([0]), node("Shape", "pieces"))
    cases = node("Gather", graph.weight("cases.weight"), "cases")
    states = graph.norm("norm", graph.embedding("pieces"), node("Add", places, cases))
    for layer in (f"layers.{at}." for at in range(len(network.layers))):
        heads = np.array([0, 3, -1, HEAD_WIDTH])
        three = node("Reshape", graph.linear(layer + "attend", states), heads)
        query, key, value = (
            node("Transpose", node("Gather", three, np.array(at), axis=1), perm=order)
            for at, order in enumerate(([1, 0, 2], [1, 2, 0], [1, 0, 2]))
        )
        scaled = node("Mul", query, np.array(HEAD_WIDTH**-0.5, np.float32))
        seen = node("MatMul", node("Softmax", node("MatMul", scaled, key)), value)
        seen = node("Reshape", node("Transpose", seen, perm=[1, 0, 2]), np.array([0, -1]))
        states = graph.norm(layer + "first_norm", states, graph.linear(layer + "gather", seen))
        wide = node("Gelu", graph.linear(layer + "widen", states))
        states = graph.norm(layer + "second_norm", states, graph.linear(layer + "narrow", wide))
    words = node("Add", node("Gather", states, "firsts"), node("Gather", states, "lasts"))
    scores = graph.linear("heads", words)
    whole = helper.make_graph(
        graph.nodes,
        "tagger",
        [helper.make_tensor_value_info(name, TensorProto.INT64, [None]) for name in INPUTS],
        [helper.make_tensor_value_info(scores, TensorProto.FLOAT, [None, None])],
        graph.constants,
    )
    opsets = [helper.make_opsetid("", _OPSET)]
    return helper.make_model(
        whole, opset_imports=opsets, ir_version=_IR_VERSION
    ).SerializeToString()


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


class _Graph:
    def __init__(self, weights: dict[str, np.ndarray]) -> None:
        self.nodes: list[onnx.NodeProto] = []
        self.constants: list[onnx.TensorProto] = []
        self._weights = weights
        self._names = (f"v{number}" for number in itertools.count())

    def node(self, operator: str, *inputs: str | np.ndarray, **attributes: Any) -> str:
        names = [each if isinstance(each, str) else self._constant(each) for each in inputs]
        name = next(self._names)  # onnxruntime 1.20 cannot fuse nodes that have no names.
        self.nodes.append(helper.make_node(operator, names, [name], name, **attributes))
        return name

    def weight(self, name: str) -> str:
        return self._constant(self._weights[name], name)

    def norm(self, name: str, states: str, change: str) -> str:
        scale, shift = self.weight(f"{name}.weight"), self.weight(f"{name}.bias")
        both = self.node("Add", states, change)
        return self.node("LayerNormalization", both, scale, shift, epsilon=EPSILON)

    def embedding(self, name: str) -> str:
        levels, steps = _rounded(self._weights[f"{name}.weight"])
        rows = self.node("Gather", self._constant(levels, f"{name}.weight"), name)
        step = self.node("Gather", self._constant(steps, f"{name}.weight.step"), name)
        return self.node("Mul", self.node("Cast", rows, to=TensorProto.FLOAT), step)

    def linear(self, name: str, states: str) -> str:
        """The states too are rounded to 8 bits, so that the product is one of integers."""
        levels, steps = _rounded(self._weights[f"{name}.weight"])
        rounded, step, zero = outputs = [next(self._names) for _ in range(3)]
        self.nodes.append(helper.make_node("DynamicQuantizeLinear", [states], outputs, rounded))
        product = self.node(
            "MatMulInteger", rounded, self._constant(levels.T, f"{name}.weight"), zero
        )
        scale = self.node("Mul", step, self._constant(steps[:, 0], f"{name}.weight.step"))
        scaled = self.node("Mul", self.node("Cast", product, to=TensorProto.FLOAT), scale)
        return self.node("Add", scaled, self.weight(f"{name}.bias"))

    def _constant(self, array: np.ndarray, name: str | None = None) -> str:
        self.constants.append(numpy_helper.from_array(array, name or next(self._names)))
        return self.constants[-1].name


def _rounded(matrix: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each row as whole numbers, and the step between them.

    Two neighbours sum to at most 128. A processor that lacks VNNI adds their products in 16 bits,
    and larger ones could overflow there.
    """
    pairs = np.abs(matrix[:, ::2]) + np.abs(matrix[:, 1::2])
    steps = np.maximum(pairs.max(axis=1, keepdims=True), 1e-8) / np.float32(127)
    return np.round(matrix / steps).astype(np.int8), steps
