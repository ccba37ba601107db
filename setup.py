"""Compiles the kernels: every module that has a .pxd file beside it."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOTS = {"rerank": ".", "parsers": "parsers", "plugins": "plugins"}
# Cython's memoryview support, built once instead of into each kernel.
SHARED = "rerank._cython_support"
QUICK = "-O0" in os.environ.get("CFLAGS", "").split()


class BuildKernels(build_ext):
    """Gives each compiler its own flags. No multiply-add is fused: it would round unlike the uncompiled module."""

    def build_extension(self, extension):
        if self.compiler.compiler_type == "msvc":
            extension.extra_compile_args = ["/fp:precise"]
        else:
            level = "-O0" if QUICK else "-O1" if extension.name == SHARED else "-O3"
            extension.extra_compile_args = [level, "-g0", "-ffp-contract=off"]
            extension.libraries = ["m"]
        super().build_extension(extension)


kernels = [
    Extension(
        ".".join(declarations.relative_to(root).with_suffix("").parts),
        [declarations.with_suffix(".py").as_posix()],
        include_dirs=[root],
    )
    for folder, root in ROOTS.items()
    for declarations in sorted(Path(folder).rglob("*.pxd"))
]
support = Extension(SHARED, ["build/cython/_cython_support.c"])
Path("build/cython").mkdir(parents=True, exist_ok=True)

setup(
    ext_modules=cythonize(
        [*kernels, support],
        build_dir="build/cython",
        include_path=list(ROOTS.values()),
        shared_utility_qualified_name=SHARED,
    ),
    cmdclass={"build_ext": BuildKernels},
    options={"build_ext": {"parallel": os.cpu_count()}},
)
