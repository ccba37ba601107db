cimport cython

cdef int FULL


@cython.final
cdef class Vector:
    cdef short[::1] values
    cdef double scale

    cdef void put(self, Py_ssize_t at, double value)

    @cython.locals(largest=double, at=Py_ssize_t)
    cdef void fit(self, const double[::1] exact)


@cython.final
cdef class Matrix:
    cdef const signed char[::1] values
    cdef const float[::1] scales
    cdef Py_ssize_t height, width

    @cython.locals(start=Py_ssize_t, at=Py_ssize_t, total=int)
    cdef double times(self, Py_ssize_t row, Vector vector) noexcept

    @cython.locals(at=Py_ssize_t, vector=Vector)
    cdef Vector row(self, Py_ssize_t row)
