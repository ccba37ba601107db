cimport cython

from rerank_parsers.kernels.extractor cimport Extractor
from rerank_parsers.kernels.state cimport State

cdef int MAX_CLASSES


@cython.final
cdef class Classifier:
    cdef Extractor extractor
    cdef const unsigned int[::1] buckets, entries, choice_starts
    cdef const unsigned char[::1] choices
    cdef int[::1] scores
    cdef unsigned int[::1] spans

    @cython.locals(first=Py_ssize_t, end=Py_ssize_t, index=Py_ssize_t, best=int)
    cpdef int choose(self, State state, int choice_set) noexcept
    @cython.locals(
        extractor=Extractor, answer=int, bucket_count=cython.ulonglong, bucket=cython.ulonglong,
        feature=Py_ssize_t, index=Py_ssize_t, fingerprint=cython.uint, entry=cython.uint, weight=int,
    )
    cdef void _score(self, State state) noexcept
