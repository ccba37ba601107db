"""`rerank parse`."""

import sys
from typing import Annotated

from typer import Argument, Option

import rerank
from rerank_parsers import Syntax, draw_tree, read_treebank
from rerank_plugins.linguistic.annotation.parser import PARSER_FILE


def parse(
    file: Annotated[str, Argument(help="A CoNLL-U or CoNLL-X file; - is standard input.")],
    model: Annotated[str, Option("--model", "-m", help="A shipped model's name, or a model folder.")] = "en",
    keep_tags: Annotated[bool, Option("--keep-tags", help="Parse by the file's own tags.")] = False,
    beam: Annotated[int, Option(help="How many hypotheses to keep.")] = 1,
    tree: Annotated[bool, Option("--tree", help="Draw each tree, instead of printing CoNLL-U.")] = False,
    encoding: Annotated[str | None, Option(help="The input's encoding, instead of a guess.")] = None,
) -> None:
    """Tag and parse a treebank's words, and print CoNLL-U."""
    parser_file = rerank.find_model(model, PARSER_FILE)
    if not parser_file.exists():
        raise rerank.RerankError(f"The model {model} has no parser. Train it with --treebank FILE.")
    syntax = Syntax.load(parser_file)
    sentences = list(read_treebank(file, encoding, syntax.language))
    for sentence in rerank.show_progress(sentences, "Parsing"):
        parsed = syntax.parse(sentence, keep_tags, beam)
        sys.stdout.buffer.write((f"{draw_tree(parsed)}\n\n" if tree else parsed.to_conllu()).encode())
