"""Finding a model by its name or folder, with the models that it extends."""

import os
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from rerank.contract.registry import Registry
from rerank.errors import RerankError, unknown_name
from rerank.model.checksums import joint_checksum
from rerank.model.folder import MANIFEST_FILE, open_model
from rerank.model.manifest import Base, Manifest


class Model(NamedTuple):
    """A model folder. Its manifest says all that there is to say, but some files may be its base's."""

    folder: Path
    manifest: Manifest
    base: "Model | None" = None

    @property
    def lineage(self) -> list["Model"]:
        """This model, its base, and so on. The last has the vocabulary and the n-gram."""
        return [self, *(self.base.lineage if self.base else ())]

    @property
    def files(self) -> dict[str, Path]:
        """Where each listed file is. A model's own hides its base's of that name."""
        return {name: each.folder / name for each in self.lineage[::-1] for name in each.manifest.files}

    @property
    def checksum(self) -> str:
        return joint_checksum(each.manifest.files for each in self.lineage)

    def path(self, file: str) -> Path:
        """The nearest file of this name. If there is none, the path is in the last base."""
        paths = [each.folder / file for each in self.lineage]
        return next(filter(Path.exists, paths), paths[-1])

    def as_base(self, extension: Path, registry: Registry) -> Base:
        """How a model in the folder `extension` refers to this one."""
        folder = self.folder.resolve()
        for name, entry in registry.named("model").items():
            if Path(str(entry.target)).resolve() == folder:
                return Base(name, self.checksum)
        with suppress(ValueError):  # No relative path leads to another drive.
            way = Path(os.path.relpath(folder, extension.resolve())).as_posix()
            return Base(way, self.checksum, str(folder))
        return Base(str(folder), self.checksum)


def resolve_model(model: str | os.PathLike[str], registry: Registry) -> Model:
    """The model of a registered name or a folder, once its files and its bases' have been found whole."""
    folder = model_folder(model, registry)
    return with_bases(folder, open_model(folder), registry)


def model_folder(model: str | os.PathLike[str], registry: Registry) -> Path:
    """The folder that `model` names. A registered name wins over a folder of that name, which `./name` reaches."""
    shipped = registry.named("model")
    if isinstance(model, str) and model in shipped:
        return Path(str(shipped[model].target))
    if not Path(model).exists():
        raise unknown_name("model or model folder", str(model), shipped)
    return Path(model)


def with_bases(folder: Path, manifest: Manifest, registry: Registry, above: tuple[Path, ...] = ()) -> Model:
    """A model with its base opened, which has to be the very one that it was fitted onto."""
    if not (wanted := manifest.base):
        return Model(folder, manifest)
    above = (*above, folder.resolve())
    shipped = registry.named("model").get(wanted.name)
    places = [Path(str(shipped.target))] if shipped else [above[-1] / wanted.name, wanted.last_seen]
    paths = [Path(os.path.normpath(place)) for place in places if place]
    found = [path for path in paths if (path / MANIFEST_FILE).is_file() and path.resolve() not in above]
    for path in found:
        if (base := with_bases(path, open_model(path), registry, above)).checksum == wanted.sha256:
            return Model(folder, manifest, base)
    if found:
        raise RerankError(
            f"{folder} extends another version of the model {wanted.name}. "
            "Restore that version, or run rerank fit again."
        )
    raise RerankError(f"{folder} extends the model {wanted.name}, which is missing. Install or restore it.")
