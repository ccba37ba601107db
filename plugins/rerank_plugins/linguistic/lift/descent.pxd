cimport cython


@cython.final
cdef class Vectors:
    cdef float[:, ::1] values
    cdef float[::1] steps
    cdef Py_ssize_t size

    cdef inline float step(self, Py_ssize_t row, float square, float rate) noexcept


@cython.final
cdef class Descent:
    cdef Vectors inputs, gates, outputs
    cdef const int[:, ::1] word_rows
    cdef const float[:, ::1] word_weights
    cdef Py_ssize_t size
    cdef float[::1] context, context_gradient, words, odds

    @cython.locals(total=double, example=Py_ssize_t)
    cpdef double learn(self, const int[:, ::1] contexts, const int[:, ::1] choices, float rate)

    @cython.locals(at=Py_ssize_t, slot=Py_ssize_t, row=Py_ssize_t)
    cdef void sum_context(self, const int[:, ::1] contexts, Py_ssize_t example) noexcept

    @cython.locals(
        total=float, score=float, weight=float, choice=Py_ssize_t, word=Py_ssize_t, start=Py_ssize_t,
        at=Py_ssize_t, feature=Py_ssize_t, row=Py_ssize_t,
    )
    cdef float weigh_choices(self, const int[:, ::1] choices, Py_ssize_t example) noexcept

    @cython.locals(
        square=float, gradient=float, weight=float, choice=Py_ssize_t, word=Py_ssize_t, start=Py_ssize_t,
        at=Py_ssize_t, feature=Py_ssize_t, row=Py_ssize_t,
    )
    cdef void step_outputs(self, const int[:, ::1] choices, Py_ssize_t example, float rate) noexcept

    @cython.locals(
        square=float, input_step=float, gate_step=float, value=float, gate=float,
        at=Py_ssize_t, slot=Py_ssize_t, row=Py_ssize_t,
    )
    cdef void step_inputs(self, const int[:, ::1] contexts, Py_ssize_t example, float rate) noexcept
