import numpy as np
import pytest
from uncompiled import uncompiled

from rerank_plugins import quantised

PATHS = {
    "fastest": (quantised, False),
    "portable": (quantised, True),
    "uncompiled": (uncompiled(quantised), True),
}


def products(path, rows, units):
    """Each row times the units, whose largest magnitude is 4,096, so that the vector's scale is 1."""
    kernel, portable = PATHS[path]
    matrix = kernel.Matrix(rows.astype(np.int8), np.ones(len(rows), np.float32), portable)
    vector = kernel.Vector(len(units))
    vector.fit(units.astype(float))
    return [matrix.times(row, vector) for row in range(len(rows))]


@pytest.mark.parametrize("path", PATHS)
def test_every_path_gives_the_exact_sum_at_any_width(path):
    rng = np.random.default_rng(0)
    for width in [*range(1, 82), 160, 384]:
        rows, units = rng.integers(-128, 128, (3, width)), rng.integers(-4096, 4097, width)
        units[rng.integers(width)] = 4096
        assert products(path, rows, units) == (rows @ units).tolist()


@pytest.mark.parametrize("path", PATHS)
def test_the_widest_row_does_not_overflow(path):
    rows, units = np.full((2, 4096), 127) * [[1], [-1]], np.full(4096, 4096)
    assert products(path, rows, units) == (rows @ units).tolist()
