cimport cython

from rerank_parsers.kernels.extractor cimport Extractor
from rerank_parsers.kernels.state cimport State

cdef int HEAD
cdef unsigned long long ATTACHED_SALT
cdef double _E


@cython.final
cdef class MoveScorer:
    cdef Extractor extractor
    cdef const unsigned int[::1] slots
    cdef double scale
    cdef int shift_sum, right_arc_sum, pop_sum
    cdef readonly double shift, right_arc, pop

    cpdef void weigh(self, State state) noexcept
    cdef void begin(self, State state, Py_ssize_t end) noexcept
    @cython.locals(
        salt=cython.ulonglong, bucket_count=cython.ulonglong, key=cython.ulonglong, bucket=cython.ulonglong,
        fingerprint=cython.uint, one=cython.uint, other=cython.uint, slot=cython.uint,
        feature=Py_ssize_t, shift=int, right_arc=int, pop=int,
    )
    cdef void add(self, State state, Py_ssize_t first, Py_ssize_t end) noexcept
    @cython.locals(shift=double, right_arc=double, pop=double, total=double)
    cdef void conclude(self, State state) noexcept
    @cython.locals(odds_against=double)
    cdef double _sigmoid(self, int score) noexcept


cdef int _signed(int byte) noexcept
