"""Writing a BERT encoder as an ONNX graph with 8-bit weights. It needs `onnx`, and no PyTorch."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from onnx import NodeProto, TensorProto, helper, numpy_helper

_OPSET, _IR_VERSION = 20, 9
_NAMES = {
    "pieces": "embeddings.word_embeddings",
    "places": "embeddings.position_embeddings",
    "norm": "embeddings.LayerNorm",
}
_LAYER_NAMES = {
    "gather": "attention.output.dense",
    "first_norm": "attention.output.LayerNorm",
    "widen": "intermediate.dense",
    "narrow": "output.dense",
    "second_norm": "output.LayerNorm",
}


def renamed(stored: Mapping[str, np.ndarray], layers: int) -> dict[str, np.ndarray]:
    """The weights of an encoder from the Hugging Face hub, by the names that a graph takes."""
    names, weights = dict(_NAMES), {}
    for at in range(layers):
        names |= {f"layers.{at}.{a}": f"encoder.layer.{at}.{b}" for a, b in _LAYER_NAMES.items()}
        for part in ("weight", "bias"):
            three = (
                f"encoder.layer.{at}.attention.self.{n}.{part}" for n in ("query", "key", "value")
            )
            weights[f"layers.{at}.attend.{part}"] = np.concatenate([stored[n] for n in three])
    for ours, theirs in names.items():
        weights[f"{ours}.weight"] = stored[f"{theirs}.weight"]
        if f"{theirs}.bias" in stored:
            weights[f"{ours}.bias"] = stored[f"{theirs}.bias"]
    return weights


@dataclass
class Graph:
    """Each method adds nodes, and returns the name of their result. States have a row a piece."""

    weights: Mapping[str, np.ndarray]
    head_width: int
    epsilon: float
    _nodes: list[NodeProto] = field(default_factory=list)
    _constants: list[TensorProto] = field(default_factory=list)
    _numbers: "itertools.count[int]" = field(default_factory=itertools.count)

    def node(self, operator: str, *inputs: str | np.ndarray, **attributes: Any) -> str:
        names = [each if isinstance(each, str) else self._constant(each) for each in inputs]
        name = self._name()  # onnxruntime 1.20 cannot fuse nodes that have no names.
        self._nodes.append(helper.make_node(operator, names, [name], name, **attributes))
        return name

    def weight(self, name: str) -> str:
        return self._constant(self.weights[name], name)

    def norm(self, name: str, *parts: str) -> str:
        scale, shift = self.weight(f"{name}.weight"), self.weight(f"{name}.bias")
        whole = self.node("Add", *parts) if len(parts) > 1 else parts[0]
        return self.node("LayerNormalization", whole, scale, shift, epsilon=self.epsilon)

    def embedding(self, name: str) -> str:
        levels, steps = _rounded(self.weights[f"{name}.weight"])
        rows = self.node("Gather", self._constant(levels, f"{name}.weight"), name)
        step = self.node("Gather", self._constant(steps, f"{name}.weight.step"), name)
        return self.node("Mul", self.node("Cast", rows, to=TensorProto.FLOAT), step)

    def linear(self, name: str, states: str) -> str:
        """The states too are rounded to 8 bits, so that the product is one of integers."""
        node = self.node
        levels, steps = _rounded(self.weights[f"{name}.weight"])
        rounded, step, zero = outputs = [self._name() for _ in range(3)]
        self._nodes.append(helper.make_node("DynamicQuantizeLinear", [states], outputs, rounded))
        product = node("MatMulInteger", rounded, self._constant(levels.T, f"{name}.weight"), zero)
        scale = node("Mul", step, self._constant(steps[:, 0], f"{name}.weight.step"))
        scaled = node("Mul", node("Cast", product, to=TensorProto.FLOAT), scale)
        return node("Add", scaled, self.weight(f"{name}.bias"))

    def layer(self, number: int, states: str, barriers: str = "", kept: str = "") -> str:
        """`barriers` are added to the scores of attention. `kept` are the only rows to work out."""
        node, name = self.node, f"layers.{number}."
        heads = np.array([0, 3, -1, self.head_width])
        three = node("Reshape", self.linear(name + "attend", states), heads)
        query, key, value = (
            node("Transpose", node("Gather", three, np.array(at), axis=1), perm=order)
            for at, order in enumerate(([1, 0, 2], [1, 2, 0], [1, 0, 2]))
        )
        scaled = node("Mul", query, np.array(self.head_width**-0.5, np.float32))
        scores = node("MatMul", scaled, key)
        scores = node("Add", scores, barriers) if barriers else scores
        seen = node("MatMul", node("Softmax", scores), value)
        seen = node("Reshape", node("Transpose", seen, perm=[1, 0, 2]), np.array([0, -1]))
        if kept:
            states, seen = node("Gather", states, kept), node("Gather", seen, kept)
        states = self.norm(name + "first_norm", states, self.linear(name + "gather", seen))
        wide = node("Gelu", self.linear(name + "widen", states))
        return self.norm(name + "second_norm", states, self.linear(name + "narrow", wide))

    def whole(self, name: str, inputs: Sequence[str], outputs: Sequence[str]) -> bytes:
        """The inputs are lists of whole numbers, and the outputs are matrices."""
        graph = helper.make_graph(
            self._nodes,
            name,
            [helper.make_tensor_value_info(n, TensorProto.INT64, [None]) for n in inputs],
            [helper.make_tensor_value_info(n, TensorProto.FLOAT, [None, None]) for n in outputs],
            self._constants,
        )
        opsets = [helper.make_opsetid("", _OPSET)]
        model = helper.make_model(graph, opset_imports=opsets, ir_version=_IR_VERSION)
        return model.SerializeToString()

    def _name(self) -> str:
        return f"v{next(self._numbers)}"

    def _constant(self, array: np.ndarray, name: str | None = None) -> str:
        self._constants.append(numpy_helper.from_array(array, name or self._name()))
        return self._constants[-1].name


def _rounded(matrix: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each row as whole numbers, and the step between them.

    Two neighbours sum to at most 128. A processor that lacks VNNI adds their products in 16 bits,
    and larger ones could overflow there.
    """
    pairs = np.abs(matrix[:, ::2]) + np.abs(matrix[:, 1::2])
    steps = np.maximum(pairs.max(axis=1, keepdims=True), 1e-8) / np.float32(127)
    return np.round(matrix / steps).astype(np.int8), steps
