cimport cython

cdef extern from "rerank_plugins/dot.h":
    int dot "DOT"(const signed char[::1] matrix, Py_ssize_t start, short[::1] vector, Py_ssize_t count, bint portable)
    void prefetch "PREFETCH"(...)

cdef int FULL


@cython.final
cdef class Vector:
    cdef short[::1] values
    cdef double scale

    @cython.locals(raised=int)
    cdef void put(self, Py_ssize_t at, double value) noexcept

    @cython.locals(largest=double, at=Py_ssize_t)
    cpdef void fit(self, const double[::1] exact)


@cython.final
cdef class Matrix:
    cdef const signed char[::1] values
    cdef const float[::1] scales
    cdef Py_ssize_t height, width
    cdef bint portable

    @cython.locals(total=int)
    cpdef double times(self, Py_ssize_t row, Vector vector) noexcept

    @cython.locals(row=Py_ssize_t)
    cdef void add_product(self, Vector vector, double[::1] totals) noexcept

    @cython.locals(at=Py_ssize_t)
    cdef void fetch(self, Py_ssize_t row) noexcept

    @cython.locals(at=Py_ssize_t, vector=Vector)
    cdef Vector row(self, Py_ssize_t row)
