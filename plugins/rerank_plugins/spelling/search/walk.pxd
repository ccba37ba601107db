cimport cython
from libc.stdint cimport uint8_t, uint32_t, uint64_t


@cython.locals(link=uint32_t, cost=int, letter=uint8_t, edge=uint32_t)
cpdef int cost_of(const uint8_t[::1] letters, const uint32_t[::1] links, bytes word)


@cython.final
cdef class Edits:
    cdef int size, swap, with_mark
    cdef uint64_t marks
    cdef const uint64_t[::1] openers
    cdef const uint8_t[::1] singles, is_mark, lengths, costs
    cdef const uint32_t[::1] first_rule, meant, typed


@cython.final
cdef class Walk:
    cdef Edits edits
    cdef const uint8_t[::1] typed, letters
    cdef const uint32_t[::1] links
    cdef uint8_t[::1] path
    cdef int[::1] rows, best_totals, tally
    cdef uint32_t[::1] pending, swapped
    cdef int length, boundary, longest, never, most_pending
    cdef uint32_t any_mark
    cdef uint64_t all_letters
    cdef int reach, bound, most, kept, beam, sure, row, prior, slack, low, high, top
    cdef list found

    @cython.locals(middle=int, end=int, letters=uint32_t)
    cdef void prepare_swap(self, int column) noexcept

    @cython.locals(letters=uint32_t, letter=uint32_t, at=int)
    cdef inline uint32_t window(self, int column, int count) noexcept

    cpdef list within(self, list graphs, int beam, int sure)

    @cython.locals(row=int, hopeful=uint64_t, link=uint32_t, own=int, letter=uint8_t, start=int, end=int, column=int)
    cdef int visit(self, uint32_t edge, int depth, int prior, int low, int high, int first, int last) except -1

    @cython.locals(hopeful=uint64_t, one=uint64_t, column=int, spare=int, at=int, awaited=uint32_t)
    cdef inline uint64_t hopeful_letters(self, int row, int prior, int low, int high, int first, int last) noexcept

    @cython.locals(best_total=int)
    cdef inline int spare(self, int column) noexcept

    cdef void keep(self, int error, int own, int depth, uint32_t note)

    @cython.locals(column=int, cost=int, at=int, awaited=uint32_t)
    cdef inline void fill(self, uint32_t letter, int low, int high, int first, int last) noexcept

    @cython.locals(pair=int, spare=int, rule=uint32_t)
    cdef inline void begin_edits(self, uint32_t letter, int column, int cost) noexcept

    @cython.locals(marked=uint32_t)
    cdef inline void edit_with_mark(self, uint32_t letter, int column, int cost) noexcept

    cdef inline void go_on(self, uint32_t letters, int column, int cost) noexcept

    cdef inline bint is_live(self, int column, int cost) noexcept

    cdef inline void relax(self, int column, int cost) noexcept
