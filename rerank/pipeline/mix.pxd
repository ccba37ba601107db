cimport cython
from libc cimport math

cdef double _ZERO


@cython.locals(column=list, at=Py_ssize_t, score=double, total=double)
cpdef list as_scores(list answer)

cdef double _log_share(double score, double weight) noexcept


@cython.final
cdef class Tally:
    cdef object mix
    cdef Py_ssize_t size
    cdef readonly list names
    cdef double[::1] shares

    @cython.locals(start=Py_ssize_t, at=Py_ssize_t)
    cpdef add(self, name, list column, double weight)

    @cython.locals(start=Py_ssize_t)
    cpdef credit(self, name, Py_ssize_t at, double gain)

    @cython.locals(totals=list, at=Py_ssize_t, row=Py_ssize_t, total=double)
    cpdef list totals(self)

    @cython.locals(parts=dict, row=Py_ssize_t)
    cpdef dict parts(self, Py_ssize_t at)
