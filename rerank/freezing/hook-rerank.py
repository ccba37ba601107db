"""What PyInstaller cannot see for itself: the installed plugins, what is imported by name, and data files."""

from importlib.metadata import entry_points

from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata, is_package

_points = entry_points(group="rerank")
_distributions = {point.dist.name for point in _points if point.dist}
_modules = {"rerank", "rerank_parsers", *(point.module.partition(".")[0] for point in _points)}

hiddenimports = [
    name for module in sorted(_modules) for name in collect_submodules(module, on_error="ignore")
]
datas = [file for module in sorted(_modules) if is_package(module) for file in collect_data_files(module)]
datas += [folder for name in sorted(_distributions) for folder in copy_metadata(name)]
