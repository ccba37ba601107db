cimport cython
from libc cimport math

from rerank_plugins.quantised cimport Matrix, Vector


@cython.final
cdef class Lifting:
    cdef Matrix inputs, outputs
    cdef const float[:, ::1] gates, word_weights
    cdef const float[::1] base
    cdef const int[:, ::1] word_rows
    cdef Py_ssize_t slots, words, kinds
    cdef dict row_of

    @cython.locals(
        width=Py_ssize_t, total=double[::1], at=Py_ssize_t, slot=Py_ssize_t, row=Py_ssize_t, scale=double,
        context=Vector,
    )
    cpdef Vector context(self, object features)

    @cython.locals(lifts=list, word=Py_ssize_t, total=double, kind=Py_ssize_t, row=Py_ssize_t)
    cpdef list lifts(self, Vector context, object words)
