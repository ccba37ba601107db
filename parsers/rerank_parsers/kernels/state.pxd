cimport cython

cdef int BELOW, DEP, HEAD, INPUT, LEFT_ARC, LEFT_CHILD, LEFT_COUNT, LEFT_LABELS, LEFT_SIBLING, OPEN
cdef int ORDINAL, POS, REDUCE, RIGHT_ARC, RIGHT_CHILD, RIGHT_SIBLING, STACK, UPOS, WIDTH


@cython.final
cdef class State:
    cdef int[::1] cells
    cdef readonly int capacity, size, top, next, after_next, chosen_move
    cdef readonly double probability

    cdef void clear(self) noexcept
    cpdef void look_at(self, int row) noexcept
    @cython.locals(used=int)
    cpdef void become(self, State other)
    cpdef int get(self, int row, int field) noexcept
    cpdef void put(self, int row, int field, int value) noexcept
    @cython.locals(row=int)
    cpdef list column(self, int field)
    @cython.locals(start=Py_ssize_t, cell=Py_ssize_t, _=int)
    cpdef void append(self, const int[::1] rows, Py_ssize_t first, int count) noexcept
    cpdef void set_tag(self, int row, int tag, int upos) noexcept
    @cython.locals(row=int)
    cpdef int find(self, int source, int depth) noexcept
    cpdef int pop_move(self) noexcept
    cpdef void apply(self, int move, int label) noexcept
    @cython.locals(side=int, outwards=int, inwards=int, sibling=int)
    cdef void _attach(self, int head, int dependent, int label) noexcept
    cdef bint reopen(self) noexcept
    @cython.locals(depth=int, row=int, field=int, value=int, moved=dict)
    cdef void forget(self)
