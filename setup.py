"""Compiles the kernels: every module that has a .pxd file beside it."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

ROOTS = {"rerank": ".", "parsers": "parsers", "plugins": "plugins"}
# Cython's memoryview support, built once instead of into each kernel.
SHARED = "rerank._cython_support"
# Fused multiply-adds would round differently from the same module run uncompiled.
FLAGS = ["-O3", "-g0", "-ffp-contract=off"]

kernels = [
    Extension(
        ".".join(declarations.relative_to(root).with_suffix("").parts),
        [declarations.with_suffix(".py").as_posix()],
        extra_compile_args=FLAGS,
        libraries=["m"],
    )
    for folder, root in ROOTS.items()
    for declarations in sorted(Path(folder).rglob("*.pxd"))
]
support = Extension(SHARED, ["build/cython/_cython_support.c"], extra_compile_args=["-O1", "-g0"])
Path("build/cython").mkdir(parents=True, exist_ok=True)

setup(
    ext_modules=cythonize(
        [*kernels, support],
        build_dir="build/cython",
        include_path=list(ROOTS.values()),
        shared_utility_qualified_name=SHARED,
    ),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
