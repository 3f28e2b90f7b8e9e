// A semigrid semiring in the form that CombBLAS's routines take.
#pragma once

#include <mpi.h>

#include <cstring>

#include <semigrid/semirings/semirings.hpp>

namespace semigrid {

/// S for a matrix of A times a matrix or vector of B:
///     combblas::Mult_AnXBn_Synch<CombBlasSemiring<MinPlus, double>, double, Block>(a, b)
/// CombBLAS's product with a dense vector starts from `id()`. So for that one, S needs a monoid's `identity`.
template <class S, class A, class B = A>
struct CombBlasSemiring {
    static_assert(check_semiring<S, A, B>());

    // NOLINTBEGIN(readability-identifier-naming): the names are CombBLAS's
    using T_promote = Product<S, A, B>;

    static T_promote multiply(const A& a, const B& b) { return S::multiply(a, b); }
    static T_promote add(const T_promote& a, const T_promote& b) { return S::add(a, b); }
    static void axpy(const A& a, const B& x, T_promote& y) { y = add(y, multiply(a, x)); }
    static T_promote id() { return identity_of<S, T_promote>(); }

    /// Whether the last product is to be dropped.
    static bool returnedSAID() { return false; }
    // NOLINTEND(readability-identifier-naming)

    static MPI_Op mpi_op() {
        static MPI_Op operation = [] {
            MPI_Op created = MPI_OP_NULL;
            MPI_Op_create(&add_arrays, 1, &created);
            return created;
        }();
        return operation;
    }

private:
    static void add_arrays(void* in, void* in_out, int* count,
                           MPI_Datatype* /*type*/) {  // NOLINT(*-non-const-parameter)
        for (std::size_t offset = 0; offset < *count * sizeof(T_promote); offset += sizeof(T_promote)) {
            T_promote a;
            T_promote b;
            std::memcpy(&a, static_cast<char*>(in) + offset, sizeof(a));
            std::memcpy(&b, static_cast<char*>(in_out) + offset, sizeof(b));
            const T_promote sum = add(a, b);
            std::memcpy(static_cast<char*>(in_out) + offset, &sum, sizeof(sum));
        }
    }
};

}  // namespace semigrid
