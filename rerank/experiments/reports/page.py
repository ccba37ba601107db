"""One HTML file that needs no other, and runs no script."""

import base64
import dataclasses
from collections.abc import Iterator
from pathlib import Path

import jinja2

from rerank.experiments.reports import wording
from rerank.experiments.reports.plots import plots
from rerank.experiments.results import Example, Results


def page(results: Results) -> str:
    environment = jinja2.Environment(
        autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined
    )
    template = environment.from_string(Path(__file__).with_name("page.html").read_text("utf-8"))
    signature = dataclasses.asdict(results.signature)
    return template.render(
        results=results, signature=signature, wording=wording, plots=plots, picture=_picture, pieces=_pieces
    )


def _picture(svg: str) -> str:
    return "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()


def _pieces(example: Example) -> Iterator[tuple[str, int]]:
    """The line in stretches, each with the keys saved on it."""
    done = 0
    for start, end, saved in example.changes:
        yield example.text[done:start], 0
        yield example.text[start:end], saved
        done = end
    yield example.text[done:], 0
