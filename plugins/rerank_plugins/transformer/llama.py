"""llama.cpp's C API, as far as scoring needs it. Calls release the GIL. A session serves one thread at a time."""

import ctypes
import functools
import os
import weakref
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import rerank

SEQUENCES = 16
CELLS = 256
"""Pieces that the cache holds, over all sequences. Attention goes over 256 cells however few are in use."""

_PIECES_AT_ONCE = 64
"""The working memory grows with this."""
_LONGEST_PIECE = 512


class Input(NamedTuple):
    """A piece in a batch. It attends to the earlier pieces of its sequences."""

    piece: int
    position: int
    sequences: list[int]
    wants_logits: bool


class Model:
    """The weights, which are mapped and not read, and their tokeniser."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.api = api = _library()
        settings = api.llama_model_default_params()
        settings.n_gpu_layers = 0
        self.handle = api.llama_model_load_from_file(os.fsencode(path), settings)
        if not self.handle:
            raise rerank.RerankError(
                f"llama.cpp cannot load {path}. Check that it is a whole model, or upgrade llama-cpp-python."
            )
        weakref.finalize(self, api.llama_model_free, self.handle).atexit = False
        others = (api.llama_model_has_encoder, api.llama_model_is_recurrent, api.llama_model_is_hybrid)
        if any(is_other(self.handle) for is_other in (*others, api.llama_model_is_diffusion)):
            raise rerank.RerankError(f"{path} is not a causal transformer. Name a model that is one.")
        self._vocabulary = api.llama_model_get_vocab(self.handle)
        self.size: int = api.llama_vocab_n_tokens(self._vocabulary)
        self.start: int = next(
            (
                piece
                for find in (api.llama_vocab_bos, api.llama_vocab_eos)
                if (piece := find(self._vocabulary)) >= 0
            ),
            0,
        )

    def tokenise(self, text: str) -> tuple[int, ...]:
        """The pieces of a text. What looks like a control token in it is only text."""
        data = text.encode("utf-8", "replace")
        pieces = (ctypes.c_int32 * (len(data) + 4))()
        count = self.api.llama_tokenize(self._vocabulary, data, len(data), pieces, len(pieces), False, False)
        return tuple(pieces[:count])

    def spellings(self) -> list[bytes]:
        """Each piece's UTF-8, which may be part of a character."""
        buffer = ctypes.create_string_buffer(_LONGEST_PIECE)
        spell, vocabulary = self.api.llama_token_to_piece, self._vocabulary
        lengths = (spell(vocabulary, piece, buffer, _LONGEST_PIECE, 0, True) for piece in range(self.size))
        return [ctypes.string_at(buffer, max(length, 0)) for length in lengths]


class Session:
    """A model at work: its adapter, and a key-value cache whose sequences can share their beginnings."""

    def __init__(self, model: Model, adapter: Path | None = None, threads: int = 1) -> None:
        self._model, self._api = model, (api := model.api)
        settings = api.llama_context_default_params()
        settings.n_ctx = settings.n_batch = CELLS
        settings.n_ubatch = _PIECES_AT_ONCE
        settings.n_seq_max, settings.kv_unified = SEQUENCES, True
        settings.n_threads = settings.n_threads_batch = threads
        self._handle = api.llama_init_from_model(model.handle, settings)
        if not self._handle:
            raise rerank.RerankError(
                f"llama.cpp cannot run {model.path}. Free some memory, or name a smaller model."
            )
        self._memory = api.llama_get_memory(self._handle)
        self._batch = api.llama_batch_init(CELLS, 0, SEQUENCES)
        weakref.finalize(self, _free, model, self._handle, self._batch).atexit = False
        if adapter:
            self._apply(adapter)

    def share(self, donor: int, sequence: int, length: int) -> None:
        """Make a sequence the first `length` pieces of another, or of itself. No keys or values are copied."""
        if sequence == donor:
            self._api.llama_memory_seq_rm(self._memory, sequence, length, -1)
        else:
            self._api.llama_memory_seq_rm(self._memory, sequence, -1, -1)
            self._api.llama_memory_seq_cp(self._memory, donor, sequence, 0, length)

    def decode(self, inputs: Sequence[Input]) -> list[rerank.Array] | None:
        """The logits that are wanted, good until the next call; or None if the cache has no room."""
        batch = self._batch
        batch.n_tokens = len(inputs)
        for at, (piece, position, sequences, wants_logits) in enumerate(inputs):
            batch.token[at], batch.pos[at], batch.logits[at] = piece, position, wants_logits
            batch.n_seq_id[at] = len(sequences)
            for place, sequence in enumerate(sequences):
                batch.seq_id[at][place] = sequence
        if (status := self._api.llama_decode(self._handle, batch)) == 1:
            return None
        if status:
            raise rerank.RerankError(f"llama.cpp failed with status {status}. Check the model's file.")
        return [
            np.ctypeslib.as_array(self._api.llama_get_logits_ith(self._handle, at), (self._model.size,))
            for at, each in enumerate(inputs)
            if each.wants_logits
        ]

    def _apply(self, path: Path) -> None:
        """The adapter is read whole, and is freed with the model."""
        api = self._api
        if not (adapter := api.llama_adapter_lora_init(self._model.handle, os.fsencode(path))):
            raise rerank.RerankError(
                f"{path} is not a LoRA adapter for {self._model.path.name}. "
                "Name the model that it was trained on, or set the option adapter to another file, or to false."
            )
        api.llama_set_adapters_lora(
            self._handle, (api.llama_adapter_lora_p_ctypes * 1)(adapter), 1, (ctypes.c_float * 1)(1.0)
        )


def _free(model: Model, session: object, batch: object) -> None:
    """Holding `model` until now keeps it from being freed first."""
    model.api.llama_free(session)
    model.api.llama_batch_free(batch)


@functools.cache
def _library() -> Any:
    api = rerank.import_extra("llama_cpp", "transformer")
    api.llama_backend_init()
    api.llama_log_set(_silence(), None)
    return api


@functools.cache
def _silence() -> object:
    """llama.cpp would print hundreds of lines. It keeps only a pointer to this, so the cache keeps it alive."""
    return rerank.import_extra("llama_cpp", "transformer").llama_log_callback(lambda *_: None)
