cimport cython

from rerank_parsers.kernels.classifier cimport Classifier
from rerank_parsers.kernels.moves cimport MoveScorer
from rerank_parsers.kernels.state cimport State

cdef int LEFT_ARC, RIGHT_ARC, SHIFT, UPOS

cpdef int label_choice_set(State state, int move) noexcept


@cython.final
cdef class Parser:
    cdef MoveScorer moves
    cdef Classifier labels

    @cython.locals(label=int)
    cdef void make(self, State state, int move) noexcept


@cython.final
cdef class Beam:
    cdef Parser parser
    cdef readonly int width, capacity
    cdef list states, successors
    cdef int count, offered
    cdef double floor

    @cython.locals(state=State)
    cpdef State restart(self)
    @cython.locals(best=State, state=State, index=int, _=int)
    cpdef State parse(self)
    @cython.locals(index=int, state=State, best=double)
    cdef void step(self, bint may_add_root)
    @cython.locals(parser=Parser)
    cdef void _expand(self, State state, bint may_add_root)
    @cython.locals(probability=double, place=int, successor=State, rival=State)
    cdef void _offer(self, State state, int move, double move_probability)
