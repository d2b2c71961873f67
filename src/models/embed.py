# SPDX-License-Identifier: LGPL-2.1-or-later
"""Turns a TensorFlow Lite model into the C tables of network.h.

    embed.py NAME MODEL.tflite OUTPUT.c"""

import struct
import sys
from dataclasses import dataclass
from pathlib import Path

KINDS = {0: "ADD", 3: "CONVOLVE", 4: "DEPTHWISE", 14: "LOGISTIC", 17: "POOL",
         18: "MULTIPLY", 19: "RELU", 23: "RESIZE", 34: "PAD", 40: "MEAN",
         54: "PRELU", 117: "HARD_SWISH"}
CONCATENATE, DEQUANTIZE, RESHAPE, TRANSPOSED_CONVOLUTION = 2, 6, 22, 32
FLOAT16 = 1


class Table:
    """A table of a FlatBuffer, whose fields go by number."""

    def __init__(self, data: bytes, pointer: int) -> None:
        self.data = data
        self.at = pointer + self.read("I", pointer)

    def read(self, form: str, at: int) -> int:
        return int(struct.unpack_from("<" + form, self.data, at)[0])

    def field(self, number: int) -> int:
        """Where a field is, or 0 if it has its default."""
        index = self.at - self.read("i", self.at)
        if 4 + 2 * number >= self.read("H", index):
            return 0
        offset = self.read("H", index + 4 + 2 * number)
        return offset and self.at + offset

    def number(self, number: int, form: str = "i") -> int:
        return self.field(number) and self.read(form, self.field(number))

    def vector(self, number: int, size: int) -> range:
        at = self.field(number)
        if not at:
            return range(0)
        at += self.read("I", at)
        return range(at + 4, at + 4 + size * self.read("I", at), size)

    def numbers(self, number: int) -> list[int]:
        return [self.read("i", at) for at in self.vector(number, 4)]

    def tables(self, number: int) -> list["Table"]:
        return [Table(self.data, at) for at in self.vector(number, 4)]

    def content(self, number: int) -> bytes:
        span = self.vector(number, 1)
        return self.data[span.start:span.stop]


@dataclass
class Layer:
    kind: str
    inputs: list[int]
    output: int
    same: bool = False
    stride: int = 0
    window: int = 0


class Model:
    def __init__(self, data: bytes) -> None:
        root = Table(data, 0)
        graph = root.tables(2)[0]
        self.codes = [code.number(0, "b") for code in root.tables(1)]
        self.buffers, self.tensors = root.tables(4), graph.tables(0)
        self.shapes = [tensor.numbers(0) for tensor in self.tensors]
        self.used = graph.numbers(1)  # tensors, in their new order
        self.first_weight: dict[int, int] = {}
        self.weights: list[int] = []
        self.layers: list[Layer] = []
        self.outputs = graph.numbers(2)
        for operator in graph.tables(3):
            self.add(operator)
        if self.layers[-1].kind == "LOGISTIC":
            # Results are logits, in every model.
            self.outputs = self.layers.pop().inputs

    def constant(self, tensor: int, form: str) -> tuple[int, ...]:
        data = self.buffers[self.tensors[tensor].number(2)].content(0)
        count = len(data) // struct.calcsize(form)
        return struct.unpack(f"<{count}{form}", data)

    def place(self, tensor: int) -> int:
        if tensor not in self.used:
            self.used.append(tensor)
        return self.used.index(tensor)

    def add(self, operator: Table) -> None:
        code = self.codes[operator.number(0)]
        inputs, (output,) = operator.numbers(1), operator.numbers(2)
        if code == DEQUANTIZE:
            if self.tensors[inputs[0]].number(1, "b") != FLOAT16:
                sys.exit("The model's weights are not half floats")
            self.first_weight[output] = len(self.weights)
            self.weights += self.constant(inputs[0], "H")
        elif code in (RESHAPE, CONCATENATE):
            # They only gather the results, which are read where they are.
            self.outputs = [each for each in self.outputs if each != output]
            self.outputs += inputs if code == RESHAPE else []
        elif code == TRANSPOSED_CONVOLUTION:
            self.add_subpixels(inputs, output)
        elif code not in KINDS:
            sys.exit(f"The model has the unknown operator {code}")
        else:
            self.add_layer(KINDS[code], operator, inputs, output)

    def add_subpixels(self, inputs: list[int], output: int) -> None:
        """A 2x2 transposed convolution to one channel, as a 1x1 convolution
        whose four channels are the quarters of each pixel."""
        source, weights, bias = inputs
        self.shapes[weights] = [4, 1, 1, self.shapes[source][3]]
        self.shapes[bias] = [4]
        self.shapes[output] = [*self.shapes[source][:3], 4]
        self.weights += [self.weights[self.first_weight[bias]]] * 4
        self.first_weight[bias] = len(self.weights) - 4
        self.layers.append(Layer("CONVOLVE", inputs, output, stride=1))

    def add_layer(self, kind: str, operator: Table, inputs: list[int],
                  output: int) -> None:
        layer = Layer(kind, inputs, output)
        if kind in ("CONVOLVE", "DEPTHWISE", "POOL"):
            options = Table(operator.data, operator.field(4))
            layer.same = options.number(0, "b") == 0
            layer.stride = options.number(1)
            layer.window = options.number(3) if kind == "POOL" else 0
        elif kind == "PAD" and any(self.constant(inputs[1], "i")[:-1]):
            sys.exit("The model pads more than its last channels")
        if kind in ("MEAN", "PAD", "RESIZE"):
            inputs.pop()  # the shape of the output says the same
        self.layers.append(layer)
        if [each.kind for each in self.layers[-2:]] == ["RESIZE", "CONVOLVE"]:
            self.convolve_before_resizing()

    def convolve_before_resizing(self) -> None:
        """Both are linear, so the result is the same for far less work."""
        resize, convolve = self.layers[-2:]
        small, between = resize.inputs[0], resize.output
        self.shapes[between] = [*self.shapes[small][:3],
                                self.shapes[convolve.output][3]]
        resize.inputs[0], resize.output = between, convolve.output
        convolve.inputs[0], convolve.output = small, between
        self.layers[-2:] = convolve, resize

    def source(self, name: str) -> str:
        layers = [
            f"{{ BO1_LAYER_{each.kind}, {len(each.inputs)}, "
            f"{{ {', '.join(str(self.place(n)) for n in each.inputs)} }}, "
            f"{self.place(each.output)}, {int(each.same)}, {each.stride}, "
            f"{each.window} }}," for each in self.layers]
        tensors = []
        for each in self.used:
            shape = self.shapes[each]
            tensors.append(f"{{ {len(shape)}, {{ {str(shape)[1:-1]} }}, "
                           f"{self.first_weight.get(each, -1)} }},")
        outputs = str([self.place(each) for each in self.outputs])[1:-1]
        return "\n".join([
            '#include "models/network.h"',
            "static const uint16_t weights[] = {",
            *(str(self.weights[i:i + 64])[1:-1] + ","
              for i in range(0, len(self.weights), 64)), "};",
            "static const Bo1Tensor tensors[] = {", *tensors, "};",
            "static const Bo1Layer layers[] = {", *layers, "};",
            f"const Bo1NetworkModel bo1_{name}_model = {{ weights, tensors, "
            f"layers, {len(self.weights)}, {len(tensors)}, "
            f"{len(self.layers)}, {len(self.outputs)}, {{ {outputs} }} }};\n"])


if __name__ == "__main__":
    Path(sys.argv[3]).write_text(
        Model(Path(sys.argv[2]).read_bytes()).source(sys.argv[1]))
