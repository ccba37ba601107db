"""An adapter as a GGUF file, which llama.cpp and the tools built on it also read."""

from pathlib import Path

import gguf
import numpy as np

from rerank_plugins.transformer.adapting.network import ARCHITECTURE, LowRank

_SUFFIXES = (".weight.lora_a", ".weight.lora_b")
_BYTES = gguf.GGMLQuantizationType.Q8_0
_BLOCK = gguf.GGML_QUANT_SIZES[_BYTES][0]


def write_adapter(path: Path, low_rank: LowRank) -> None:
    """A byte a weight where the rows are whole blocks of 32, and otherwise two. No alpha means a scale of 1."""
    writer = gguf.GGUFWriter(path, ARCHITECTURE)
    writer.add_type(gguf.GGUFType.ADAPTER)
    writer.add_string(gguf.Keys.Adapter.TYPE, "lora")
    for name, pair in low_rank.items():
        for suffix, matrix in zip(_SUFFIXES, pair, strict=True):
            kind = gguf.GGMLQuantizationType.F16 if matrix.shape[1] % _BLOCK else _BYTES
            writer.add_tensor(name + suffix, gguf.quantize(matrix, kind), raw_dtype=kind)
    writer.write_header_to_file()
    writer.write_kv_data_to_file()
    writer.write_tensors_to_file()
    writer.close()


def read_adapter(path: Path) -> LowRank:
    file = gguf.GGUFReader(path)
    field = file.get_field(gguf.Keys.Adapter.LORA_ALPHA)
    alpha = field.contents() if field else 0
    matrices = {each.name: np.array(gguf.dequantize(each.data, each.tensor_type)) for each in file.tensors}
    names = dict.fromkeys(name.rpartition(".weight")[0] for name in matrices)
    pairs = {name: [matrices[name + suffix] for suffix in _SUFFIXES] for name in names}
    return {name: (a, b * (alpha / len(a) or 1)) for name, (a, b) in pairs.items()}
