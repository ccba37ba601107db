cimport cython
from libc cimport math
from libc.stdint cimport int64_t, uint32_t, uint64_t


@cython.final
cdef class Packed:
    cdef const uint32_t[::1] cells
    cdef int64_t width
    cdef uint64_t mask

    @cython.locals(bit=int64_t, high=uint64_t)
    cdef inline int64_t at(self, int64_t index) except -1

    @cython.locals(middle=int64_t)
    cdef inline int64_t first_from(self, int64_t value, int64_t start, int64_t end) except -1


@cython.final
cdef class TopKHeap:
    cdef Py_ssize_t size
    cdef double[::1] scores
    cdef int[::1] words

    cdef inline bint beats(self, double score, int word, Py_ssize_t at) except -1

    @cython.locals(at=Py_ssize_t, child=Py_ssize_t)
    cdef void replace_worst(self, double score, int word)

    cdef list drain(self)


@cython.final
cdef class Search:
    cdef Packed context_word, context_backoff, first_child, first_entry, entry_word, entry_score
    cdef const double[::1] scores, backoffs
    cdef const uint32_t[::1] layers
    cdef int64_t parents
    cdef int block_bits

    @cython.locals(context=int64_t, word=int64_t, end=int64_t)
    cpdef tuple match(self, newest_first)

    cpdef list score(self, tuple chain, words)

    cpdef list probabilities(self, tuple chain, words, double floor)

    @cython.locals(context=int64_t, entry=int64_t, weight=double)
    cdef double score_of(self, tuple chain, int64_t word) except? 1

    @cython.locals(
        shorter=Py_ssize_t, longer=Py_ssize_t, weight=double, context=int64_t, start=int64_t, last=int64_t,
        entry=int64_t,
    )
    cpdef spread(self, tuple chain, int64_t low, int64_t high, double[::1] scores)

    @cython.locals(
        heap=TopKHeap, weight=double, longer=Py_ssize_t, context=int64_t, first=int64_t, last=int64_t,
        low=int64_t, high=int64_t, start=int64_t, end=int64_t, layer=int,
    )
    cpdef list best(self, tuple chain, ranges, Py_ssize_t count)

    @cython.locals(shift=int, block=int64_t, bound=double, first=int64_t, word=int64_t, index=Py_ssize_t)
    cdef int collect(
        self, TopKHeap heap, tuple chain, Py_ssize_t longer, double weight, int layer, int64_t start, int64_t end
    ) except -1

    @cython.locals(end=int64_t, entry=int64_t)
    cdef inline int64_t find(self, int64_t context, int64_t word) except -2

    cpdef double backoff(self, int64_t context)
