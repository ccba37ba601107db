import rerank


def offered(folder, text):
    return [each.word for each in rerank.load(folder).suggest(text)]


def test_a_treebank_gives_its_sentences(trained):
    tree = (
        "# text = Zebras graze\n1\tZebras\tzebra\tNOUN\t_\t_\t2\tnsubj\t_\t_\n"
        "2\tgraze\tgraze\tVERB\t_\t_\t0\troot\t_\t_\n\n"
    )
    model = trained({"t.conllu": tree * 3}, source={"t.conllu": {"treebank": True}})
    assert {word.lower() for word in offered(model, "")} == {"zebras", "graze"}


def test_a_verbatim_source_leads_only_after_its_own_contexts(trained):
    texts = {"prose": "that is my question\n" * 50, "messages": "where is my stick\nit is cold\n"}
    source = {"prose": {"weight": 4}, "messages": {"weight": 1}}
    assert offered(trained(texts, source=source), "where is my ")[0] == "question"
    source["messages"]["verbatim"] = True
    model = trained(texts, source=source)
    assert [offered(model, f"{word} is my ")[0] for word in ("where", "that")] == ["stick", "question"]
