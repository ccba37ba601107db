cimport cython
from libc cimport math

from rerank_plugins.quantised cimport Matrix, Vector

cdef double _LEAST_LIFT, _TINY


@cython.final
cdef class State:
    cdef float[::1] memory
    cdef Vector hidden, expected


@cython.final
cdef class Cell:
    cdef Matrix vectors, inputs, recurrent, projection
    cdef const int[::1] rows
    cdef const float[::1] word_biases, gate_biases, projection_biases

    cpdef State blank(self)

    @cython.locals(
        cells=Py_ssize_t, at=Py_ssize_t, after=State, gates=double[::1], expected=double[::1],
        let_in=double, kept=double, new=double,
    )
    cpdef State step(self, State before, Py_ssize_t word)

    @cython.locals(odds=list, word=Py_ssize_t, row=Py_ssize_t, logit=double)
    cpdef list odds(self, State state, object words)

    cdef inline Py_ssize_t _row_of(self, Py_ssize_t word) except -1

    @cython.locals(cells=Py_ssize_t, at=Py_ssize_t, gates=double[::1])
    cdef double[::1] _gates(self, Vector read, State before)


@cython.locals(
    at=Py_ssize_t, own=double, prior=double, all_odds=double, all_priors=double, scale=double, found=list
)
cpdef list lifts(words, odds, priors)

cdef double _sigmoid(double value) noexcept
cdef double _tanh(double value) noexcept
