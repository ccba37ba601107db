"""`rerank experiment`."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from rerank.cli import options
from rerank.errors import RerankError, import_extra


def command(
    file: Annotated[Path, Argument(help="The experiment, in TOML.")],
    output: Annotated[
        Path | None, Option("--output", "-o", help="The folder for the reports; results/NAME by default.")
    ] = None,
    data: Annotated[Path | None, Option(help="The file's $DATA folder; RERANK_DATA by default.")] = None,
    cache: Annotated[
        Path | None, Option(help="Where finished steps are kept; OUTPUT/cache by default.")
    ] = None,
    check: Annotated[
        bool,
        Option(
            "--check", help="Only check the file, try its local plugins on a few lines, and list its systems."
        ),
    ] = False,
    save: Annotated[Path | None, Option(help="Write the winning system to this model folder.")] = None,
    system: Annotated[str | None, Option(help="Save this system instead of the winner.")] = None,
    corpus: Annotated[str | None, Option(help="Save the system of this corpus, not of the first.")] = None,
    jobs: Annotated[int | None, Option(min=1, help="Worker processes; one for each core by default.")] = None,
    scheduler: options.Scheduler = None,
) -> None:
    """Train, tune and compare the systems of an experiment file. Steps that are done are not done again."""
    from rerank.experiments.design.reading import read_design
    from rerank.model.folder import replaceable_files

    if (system or corpus) and not save:
        raise RerankError("--system and --corpus choose what to save. Add --save DIR.")
    design = read_design(file, data)
    corpus = design.require(corpus, system)
    if save:
        replaceable_files(save)
    for module in ("joblib", "scipy", "jinja2", "matplotlib"):
        import_extra(module, "train")
    if check:
        from rerank.experiments.rehearsal import rehearse
        from rerank.experiments.reports.terminal import show_systems

        rehearse(design)
        show_systems(design)
        return
    from rerank.experiments.reports import files, terminal
    from rerank.experiments.running import Run
    from rerank.training.workers import using_cluster

    output = output or Path("results", file.stem)
    cache = (cache or output / "cache").resolve()
    try:
        output.mkdir(parents=True, exist_ok=True)
        run = Run(design, cache)
        with using_cluster(scheduler, cache / "unfinished"):
            results = run.results(jobs)
        files.write_all(results, output)
    except OSError as error:
        raise RerankError(
            f"Cannot write {error.filename or output}: {error.strerror or error}. "
            "Check the path, its permissions and the free space."
        ) from error
    terminal.show(results)
    done = ", ".join(f"{count} {kind}" for kind, count in run.done.items())
    print(f"Steps done: {done or 'none, as all were cached'}. See {output / 'report.html'}", file=sys.stderr)
    if save:
        system = system or results.winner(corpus)
        run.save(corpus, system, save)
        print(f"Saved {system} to {save}", file=sys.stderr)
