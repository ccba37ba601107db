cimport cython

from rerank_parsers.kernels.moves cimport MoveScorer
from rerank_parsers.kernels.state cimport State
from rerank_parsers.kernels.tagger cimport Tagger

cdef int LEFT_CHILD, POS, POSITION, WIDTH, _BLIND


@cython.final
cdef class Extender:
    cdef Tagger tagger
    cdef MoveScorer moves
    cdef State state
    cdef int[::1] sums
    cdef signed char[::1] summed

    @cython.locals(count=Py_ssize_t, candidate=Py_ssize_t, reach="double[::1]", state=State, hypothesis=State)
    cpdef void extend(self, list states, const int[::1] rows, const int[::1] tags, double[::1] best, int[::1] links)
    @cython.locals(
        state=State, moves=MoveScorer, started=bint, hopeful=bint, candidate=Py_ssize_t, probability=double,
        head=int, dependent=int,
    )
    cdef bint _visit(
        self, const int[::1] rows, const int[::1] tags, double[::1] reach, double[::1] best, int[::1] links
    )
    @cython.locals(tag=Py_ssize_t)
    cdef void _sum_blind_layer(self) noexcept
    @cython.locals(state=State, moves=MoveScorer, field=int)
    cdef void _score(self, const int[::1] rows, Py_ssize_t candidate, int tag) noexcept
    cdef void _keep(self, int slot) noexcept
    cdef void _recall(self, int slot) noexcept
