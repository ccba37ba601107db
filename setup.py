"""Compiles the kernels: every module that has a .pxd file beside it."""

from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

ROOTS = {"rerank": ".", "parsers": "parsers", "plugins": "plugins"}

kernels = [
    Extension(
        ".".join(declarations.relative_to(root).with_suffix("").parts),
        [declarations.with_suffix(".py").as_posix()],
        # Fused multiply-adds would round differently from the same module run uncompiled.
        extra_compile_args=["-O2", "-g0", "-ffp-contract=off"],
    )
    for folder, root in ROOTS.items()
    for declarations in sorted(Path(folder).rglob("*.pxd"))
]

setup(ext_modules=cythonize(kernels, build_dir="build/cython", include_path=list(ROOTS.values())))
