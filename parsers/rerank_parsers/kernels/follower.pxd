cimport cython

from rerank_parsers.kernels.beam cimport Beam, Parser
from rerank_parsers.kernels.state cimport State
from rerank_parsers.kernels.tagger cimport Tagger

cdef int ARRIVAL_COLUMNS, DEP, HEAD, ITEM_COLUMNS, LEFT_CHILD, OPEN, OPEN_ITEMS, POS, POSITION, STACK
cdef int STACK_ITEMS


@cython.final
cdef class Follower:
    cdef Tagger tagger
    cdef Beam beam
    cdef readonly list tags

    @cython.locals(index=int, word=int, state=State, copy=State)
    cpdef list advance(self, list states, const int[::1] rows, int count, int position)
    @cython.locals(
        start=Py_ssize_t, sentence=Py_ssize_t, index=Py_ssize_t, at=Py_ssize_t, first=int, word=int, best=State
    )
    cpdef void annotate(
        self, const int[::1] rows, const int[::1] row_starts, const int[::1] tokens, const int[::1] ends,
        int[::1] out,
    )
    @cython.locals(tag=int, index=int, state=State)
    cdef int _take(self, const int[::1] rows, int word, int position) except -1


@cython.locals(item=int, row=int)
cpdef void write_items(State state, int[::1] out, Py_ssize_t at) noexcept

cdef void write_word(State state, int row, int[::1] out, Py_ssize_t at) noexcept
