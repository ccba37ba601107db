"""The card of a folder that extends a model. It carries the base's licence and credits."""

import re
from pathlib import Path

from rerank.model.folder import CARD_FILE
from rerank.pipeline.models import Model

_MARK = "<!-- rerank fit wrote this card, and writes it again while this line stands. -->"
_LOCAL_LINK = re.compile(r"\[([^\]]*)\]\((?!\w+:)[^)]*\)")


def write_card(model: Model, name: str, destination: Path) -> None:
    """Write the card into the model's folder, unless someone has made the one at `destination` their own."""
    standing, manifest = destination / CARD_FILE, model.manifest
    if not manifest.base or (standing.is_file() and _MARK.encode() not in standing.read_bytes()):
        return
    base, kind = manifest.base, manifest.component(name).kind
    lines = [
        _MARK,
        f"# {base.name} with {name}",
        f"This folder extends the model `{base.name}`, whose files have the joint SHA-256 `{base.sha256}`.",
        f"It holds no code, and needs the plugin `{kind}`, from `{manifest.needs[kind]}`.",
    ]
    if files := manifest.recipe["fit"]["train"]:
        lines += [f"`{name}` was trained on {', '.join(files)}, whose words its file may hold."]
    if (card := model.base and model.base.path(CARD_FILE)) and card.is_file():
        credits = _LOCAL_LINK.sub(r"\1", card.read_text("utf-8", "replace")).replace(_MARK, "").strip()
        lines += ["## Credits", "The base's card follows.", re.sub(r"(?m)^#", "###", credits)]
    (model.folder / CARD_FILE).write_text("\n\n".join(lines) + "\n", "utf-8")
