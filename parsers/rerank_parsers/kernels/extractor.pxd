cimport cython

from rerank_parsers.kernels.state cimport State

cdef int DISTANCE, HEAD, LEFT_CHILD, LEFT_SIBLING, ORDINAL, RIGHT_CHILD, RIGHT_SIBLING, WIDTH
cdef unsigned long long _MULTIPLIER, _64_BITS


@cython.final
cdef class Extractor:
    cdef const int[::1] addresses, atoms, parts
    cdef readonly Py_ssize_t arity, count, first_with_tag, first_with_word
    cdef int[::1] rows, values
    cdef unsigned long long[::1] keys

    @cython.locals(address=Py_ssize_t, at=Py_ssize_t, row=int)
    cdef void locate(self, State state) noexcept
    @cython.locals(atom=Py_ssize_t, row=int, field=int)
    cdef void read(self, State state) noexcept
    @cython.locals(feature=Py_ssize_t, part=Py_ssize_t, _=Py_ssize_t, key=cython.ulonglong)
    cdef void combine(self, Py_ssize_t first, Py_ssize_t end) noexcept
    cdef void extract(self, State state) noexcept
    @cython.locals(feature=Py_ssize_t)
    cpdef list keys_of(self, State state)


@cython.locals(link=int, _=int)
cdef int _follow(State state, int row, int steps, int leftwards, int rightwards) noexcept

@cython.locals(words=int)
cdef int _distance(State state, int row) noexcept
