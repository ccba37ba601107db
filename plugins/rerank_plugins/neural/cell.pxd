cimport cython

cdef double E
cdef int FULL


@cython.final
cdef class Vector:
    cdef short[::1] values
    cdef double scale


@cython.final
cdef class Matrix:
    cdef const signed char[::1] values
    cdef const float[::1] scales
    cdef Py_ssize_t height, width

    @cython.locals(start=Py_ssize_t, at=Py_ssize_t, total=int, product=double)
    cdef double times(self, Py_ssize_t row, Vector vector) noexcept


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
        cells=Py_ssize_t, at=Py_ssize_t, read=Vector, after=State,
        let_in=double, kept=double, new=double, let_out=double,
    )
    cpdef State step(self, State before, Py_ssize_t word)

    @cython.locals(odds=list, word=Py_ssize_t, logit=double)
    cpdef list odds(self, State state, object words)

    cdef Py_ssize_t _row_of(self, Py_ssize_t word) except -1

    @cython.locals(row=Py_ssize_t, at=Py_ssize_t, vector=Vector)
    cdef Vector _vector_of(self, Py_ssize_t word)

    cdef double _gate(self, Py_ssize_t row, Vector read, State before) noexcept

    @cython.locals(exact=double[::1], largest=double, at=Py_ssize_t)
    cdef void _project(self, State state)


@cython.locals(result=double)
cdef double _sigmoid(double value) noexcept
cdef double _tanh(double value) noexcept
cdef int _rounded(double value) noexcept
