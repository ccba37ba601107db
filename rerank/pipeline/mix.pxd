cimport cython
from libc cimport math

cdef double _ZERO


@cython.locals(score=double, total=double)
cpdef list as_scores(answer)

@cython.locals(score=double)
cpdef list loglinear(column, double weight)

@cython.locals(at=Py_ssize_t)
cpdef add_to(list totals, list shares)
