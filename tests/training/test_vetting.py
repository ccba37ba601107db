import rerank


def test_dictionaries_vet_the_vocabulary(trained, tmp_path):
    (tmp_path / "dictionary.txt").write_text("we\nlike\ncocoa\nRose\nscones\n")
    (tmp_path / "more.txt").write_text("bedpan\n")
    texts = {
        "book": "We like jsut rose and Zorbulon.\n",
        "paper": "We like jsut rose and Zorbulon.\n",
        "chat": "we like cocoa\n",
        "podcast": "We like jsut scones and Kubernetes.\n",
    }
    words = {"dictionaries": [str(tmp_path / "dictionary.txt")], "keep_lists": [str(tmp_path / "more.txt")]}
    model = trained(texts, source={"chat": {"unedited": True}, "podcast": {"jargon": True}}, words=words)
    offered = {each.word for each in rerank.load(model).suggest("so ", 100)}
    assert offered == {"we", "like", "cocoa", "Zorbulon", "bedpan"}
