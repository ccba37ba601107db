cimport cython

from rerank_parsers.kernels.classifier cimport Classifier
from rerank_parsers.kernels.state cimport State

cdef int CHOICES


@cython.final
cdef class Tagger:
    cdef Classifier classifier
    cdef const int[::1] upos_ids

    cdef int predict(self, State state) noexcept
    cdef void assign(self, State state, int tag) noexcept
    @cython.locals(row=int, tag=int)
    cpdef void tag_all(self, State state, list given)
