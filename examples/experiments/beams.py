"""The thesis's table 3.4, for thesis.toml: the liblinear parser's accuracy at each width of its beam."""

import rerank
from rerank_parsers import Syntax, attachment_scores, read_treebank


def attachment_by_beam(locate, language: str, test: str, train=(), beams=(1, 2, 4, 8, 16, 32, 64)):
    """From gold tags. The parser is the shipped one, or is trained on `train` with the thesis's features."""
    if train:
        trees = [tree for name in train for tree in read_treebank(locate(name), language=language)]
        syntax = Syntax.train(trees, language, features="FM2", label_features="FM3")
    else:
        syntax = Syntax.load(rerank.find_model(language) / "syntax.safetensors")
    gold = read_treebank(locate(test), language=language)
    for beam in beams:
        scores = attachment_scores(gold, (syntax.parse(tree, keep_tags=True, beam=beam) for tree in gold))
        yield {"beam": beam, "LAS": scores.las, "UAS": scores.uas}
