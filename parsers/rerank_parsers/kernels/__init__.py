"""The hot loops. Cython compiles each module that has a .pxd file; uncompiled, results are the same."""
