cimport cython

from rerank_parsers.kernels.state cimport State

cdef int DEP, HEAD
cdef object _new_tuple

cpdef void load_words(State state, words, row_of)

@cython.locals(row=int, parsed=list)
cpdef tuple with_arcs(words, State state, list relations)

@cython.locals(row=int)
cpdef bint has_label_from(State state, int first) noexcept
