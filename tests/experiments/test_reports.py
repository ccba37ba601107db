import base64
import csv
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest

import rerank

HOSTILE = ["=1+1 home", "<script>alert('home')</script> home", '@home, "home"']
EXPERIMENT = """
    title = "<b>Bold</b> & co"
    metrics = ["kspc", "da"]
    [systems.plain]
    ngram.order = 1
    [systems."=2+2 <i>$x_$"]
    ngram.order = 1
    scorers = { ngram = 1, homely.kind = "homely.py:Homely" }
    [tables."<u>Mine"]
    function = "homely.py:rows"
    first = "<img>"
"""


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.sources, self.text = set(), [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.sources += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


@pytest.fixture
def homely(project):
    (project.folder / "train.txt").write_text("good good good home home\n")
    (project.folder / "test.txt").write_text("\n".join([*HOSTILE, "-good"]))
    (project.folder / "homely.py").write_text(
        "class Homely:\n"
        "    def score(self, context, candidates):\n"
        "        return [1 + 9 * (word == 'home') for word in candidates.words]\n"
        "def rows(first):\n"
        "    return [{'name': first, 'value': 0.5}]\n"
    )
    return project


def test_text_stays_text_in_the_report_and_the_csv(homely):
    run = homely.run(EXPERIMENT)
    page = Page((homely.folder / "out" / "report.html").read_text())
    assert not page.tags & {"script", "i", "u", "link"}
    assert all(text in page.text for text in [*HOSTILE, "<b>Bold</b> & co", "<img>", "<u>Mine"])
    (picture,) = page.sources
    plot = ElementTree.fromstring(base64.b64decode(picture.removeprefix("data:image/svg+xml;base64,")))
    assert "=2+2 <i>$x_$" in "".join(plot.itertext())

    with (homely.folder / "out" / "sentences.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    saved = {row["sentence"]: int(row["keys_saved"]) for row in rows}
    assert saved == {"'" + HOSTILE[0]: 1, HOSTILE[1]: 2, "'" + HOSTILE[2]: 2, "'-good": -1}
    with (homely.folder / "out" / "results.csv").open(newline="") as file:
        *_, last = csv.DictReader(file)
    assert (last["system"], last["metric"]) == ("'=2+2 <i>$x_$", "da")
    assert float(last["value"]) == pytest.approx(100 * 5 / 6)
    assert last["signature"] == run.results["signature"]["id"]
    assert run.results["tables"] == {"<u>Mine": [{"name": "<img>", "value": 0.5}]}


def test_the_winner_is_saved(project):
    for name in ("train", "test"):
        (project.folder / f"{name}.txt").write_text("good good good\ngo home\n" * 3)
    run = project.run(
        'metrics = ["kspc"]\nsystems.a.sweep.ngram.order = [1, 2]', "--save", project.folder / "best"
    )
    assert "Saved a ngram.order=2" in run.err
    assert rerank.load(project.folder / "best").suggest("go ", keys="4663")[0].word == "home"


@pytest.mark.slow
def test_the_report_leads_with_the_answer_and_marks_cached_timings(project):
    text = """
        modes = ["keyboard"]
        systems.plain = {}
        systems.fitted = { add_scorers.short.kind = "mine.py:Short", tune = "added" }
        [systems."a system with a long name, which the sweep makes longer still"]
        add_scorers.short.kind = "mine.py:Short"
        sweep.scorers.short.weight = [0, 9]
    """
    first, again = project.run(text), project.run(text)
    assert max(map(len, again.out.splitlines())) <= 100
    assert ("Cached" in first.out, "Cached" in again.out, again.results) == (False, True, first.results)
    *_, fitted, unweighted, heavy = again.rows.values()
    assert (
        unweighted["figures"]["ksr"]["difference_low"] == unweighted["figures"]["ksr"]["difference_high"] == 0
    )
    ksr = heavy["figures"]["ksr"]
    assert ksr["difference_low"] < ksr["difference"] < ksr["difference_high"]
    page = Page((project.folder / "out" / "report.html").read_text())
    for answer in again.out.partition("other figures")[0], page.text.partition("all figures")[0]:
        assert f"{ksr['difference_low']:+.2f} to {ksr['difference_high']:+.2f}" in answer
        assert f"short {fitted['weights'][0]['short']:g}" in answer
    assert "Cached" in page.text
    assert b"short.weight</text>" in base64.b64decode(page.sources[0].partition(",")[2])
