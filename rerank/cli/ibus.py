"""`rerank ibus`."""

import functools
import sys
from pathlib import Path
from typing import Annotated

from typer import Option

from rerank.cli import options
from rerank.errors import RerankError, import_extra
from rerank.pipeline.discovery import discover


def command(
    install: Annotated[
        bool, Option("--install", help="Add it to the desktop's input methods, with the other options given.")
    ] = False,
    uninstall: Annotated[bool, Option("--uninstall", help="Undo --install.")] = False,
    model: options.Model = "en",
    profile: options.Profile = None,
    k: Annotated[int, Option("-k", min=1, max=9, help="How many suggestions are shown.")] = 5,
    function_keys: Annotated[
        bool, Option("--function-keys", help="Pick with F1 to F9, so that digits always type.")
    ] = False,
    unfiltered: options.Unfiltered = False,
    from_daemon: Annotated[bool, Option("--from-daemon", hidden=True)] = False,
) -> None:
    """Suggest words in any Linux desktop program, as an IBus input method."""
    from rerank.ibus import component
    from rerank.ibus.engine import Engine
    from rerank.ibus.keyboard import Keyboard

    if install and uninstall:
        raise RerankError("--install and --uninstall undo each other. Give one of them.")
    if uninstall:
        print(component.uninstall())
        return
    import_extra("jeepney", "ibus")
    keyboard = Keyboard()
    predictor = options.open_predictor(model, None, None, unfiltered, profile=profile)
    if install:
        line = [sys.executable, "-P", "-m", "rerank", "ibus", "--from-daemon", "-k", str(k)]
        line += ["--model", model if model in discover().named("model") else _from_anywhere(Path(model))]
        line += ["--profile", _from_anywhere(profile)] if profile else []
        line += ["--function-keys"] * function_keys + ["--no-filter"] * unfiltered
        print(component.install(line, predictor.language.code))
        return
    from rerank.ibus.service import Service

    service = Service(functools.partial(Engine, predictor, k, function_keys, keyboard))
    if from_daemon:
        service.claim_name()
    else:
        service.take_over(component.description(predictor.language.code))
        print("Type in any program. Ctrl-C here ends the input method.", flush=True)
    service.run()


def _from_anywhere(path: Path) -> str:
    """A path that does not depend on the working folder. `~` stays, to be the home of whoever types."""
    return str(path if path.parts[:1] == ("~",) else path.absolute())
