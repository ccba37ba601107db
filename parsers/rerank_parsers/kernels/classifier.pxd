cimport cython

from rerank_parsers.kernels.extractor cimport Extractor
from rerank_parsers.kernels.state cimport State

cdef double _E


@cython.final
cdef class Classifier:
    cdef Extractor extractor
    cdef const unsigned int[::1] buckets, entries, choice_starts
    cdef const unsigned char[::1] choices
    cdef double scale
    cdef int classes
    cdef int[::1] scores
    cdef unsigned int[::1] spans

    @cython.locals(answer=int)
    cpdef void score(self, State state, Py_ssize_t end) noexcept
    @cython.locals(
        bucket_count=cython.ulonglong, bucket=cython.ulonglong, feature=Py_ssize_t, index=Py_ssize_t,
        fingerprint=cython.uint, entry=cython.uint, weight=int,
    )
    cdef void add(self, Py_ssize_t first, Py_ssize_t end) noexcept
    @cython.locals(first=Py_ssize_t, end=Py_ssize_t, index=Py_ssize_t, best=int)
    cpdef int choose(self, State state, int choice_set) noexcept
    @cython.locals(odds_against=double)
    cpdef double sigmoid(self, int answer) noexcept
