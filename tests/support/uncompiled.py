"""Kernels as plain Python, whether or not they have been compiled."""

import importlib.util
import sys
from pathlib import Path
from unittest.mock import patch


def uncompiled(*modules):
    """The last of the modules, from its source, importing the sources of those before it."""
    with patch.dict(sys.modules):
        for module in modules:
            source = Path(module.__file__).with_name(f"{module.__name__.rpartition('.')[2]}.py")
            spec = importlib.util.spec_from_file_location(module.__name__, source)
            sys.modules[module.__name__] = plain = importlib.util.module_from_spec(spec)
            spec.loader.exec_module(plain)
    return plain
