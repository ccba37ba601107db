"""A dependency tree for people to read."""

from collections import defaultdict

from rerank_parsers.treebank.sentence import Sentence


def draw_tree(sentence: Sentence) -> str:
    """One line for each word, indented under its head: its number, form, UPOS and relation."""
    children = defaultdict(list)
    for number, word in enumerate(sentence.words, 1):
        children[word.head or 0].append(number)
    lines = []
    # Each entry is a word, what leads its own line, and what leads the lines of its dependents.
    waiting = [(root, "", "") for root in reversed(children[0])]
    while waiting:
        number, branch, trunk = waiting.pop()
        word = sentence.words[number - 1]
        lines.append(f"{branch}{number} {word.form}  {word.upos}  {word.deprel}")
        for child in reversed(children[number]):
            twig, below = ("└─ ", "   ") if child == children[number][-1] else ("├─ ", "│  ")
            waiting.append((child, trunk + twig, trunk + below))
    return "\n".join(lines)
