cimport cython
from libc cimport math


@cython.final
cdef class Crossing:
    cdef const signed char[:, ::1] weights
    cdef const int[::1] kinds
    cdef const int[:, ::1] places
    cdef const float[:, ::1] amounts
    cdef Py_ssize_t width, slots

    @cython.locals(summed=double[::1], row=Py_ssize_t, at=Py_ssize_t)
    cpdef object summed(self, list rows)

    @cython.locals(kind=Py_ssize_t, slot=Py_ssize_t, total=double)
    cdef double log_odds(self, double[::1] summed, Py_ssize_t word) except? -1

    @cython.locals(word=Py_ssize_t)
    cpdef list lifts(self, double[::1] summed, object words)

    @cython.locals(word=Py_ssize_t, group=Py_ssize_t, at=Py_ssize_t, usual=double, lifts=list)
    cpdef list lifts_in_groups(
        self, double[::1] summed, object words, const int[::1] groups, const int[::1] starts, const int[::1] members,
        const float[::1] shares, double power,
    )
