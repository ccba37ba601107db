import pytest
from toy_grammar import Grammar


def lines_of(count, seed):
    grammar = Grammar(seed)
    return [" ".join(token for token, _ in grammar.sentence().tokens()) for _ in range(count)]


@pytest.fixture(scope="session")
def toy_lines():
    return lines_of


@pytest.fixture(scope="session")
def toy_conllu(tmp_path_factory):
    grammar, path = Grammar(seed=1), tmp_path_factory.mktemp("treebank") / "toy.conllu"
    path.write_text("".join(grammar.sentence().to_conllu() for _ in range(200)))
    return path


@pytest.fixture(scope="session")
def toy_model(trained, toy_conllu):
    """Word frequencies, with each scorer in both its formulas."""
    scorers = {"ngram": 1}
    for kind in ("pos", "affinity", "dependency"):
        scorers[kind] = {"passes": 3}
        scorers[f"thesis-{kind}"] = {"kind": kind, "formula": "thesis"}
    scorers["li-hirst"] = {"kind": "affinity", "formula": "thesis", "symmetric": True}
    resources = {"syntax": {"treebank": str(toy_conllu), "beam": 1}}
    return trained("\n".join(lines_of(1500, 3)), ngram={"order": 1}, scorers=scorers, resources=resources)
