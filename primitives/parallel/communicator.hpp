// Typed collectives, and failures that all ranks agree on.
#pragma once

#include <mpi.h>

#include <cstring>
#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <semigrid/primitives/model/types.hpp>
#include <semigrid/semirings/monoids.hpp>

namespace semigrid {
namespace detail {
class Mailboxes;
}

/// A private duplicate of an MPI communicator, so that our messages never meet the caller's. Copies share it.
/// Everything but the accessors is collective. Where MPI returns a failure, it throws a LocalError.
class Communicator {
public:
    /// Converts implicitly, so any function that takes a Communicator takes an MPI_Comm. Throws if it is null, or
    /// an intercommunicator.
    Communicator(MPI_Comm comm);  // NOLINT(google-explicit-constructor)

    /// This process alone, for which MPI need not be running. The primitives and the orderings work on it, and
    /// CombBLAS's routines do not.
    static Communicator without_mpi() { return {MPI_COMM_NULL, Adopt{}}; }

    MPI_Comm mpi() const { return comm_; }
    bool has_mpi() const { return comm_ != MPI_COMM_NULL; }
    int rank() const { return rank_; }
    int size() const { return size_; }

    /// Whether both are the same ranks in the same order. Not collective.
    bool operator==(const Communicator& other) const;

    /// The ranks that give the same `colour`, in their present order.
    Communicator split(int colour) const;

    /// The ranks that share this rank's memory.
    Communicator node() const;

    void barrier() const;

    /// A barrier for long waits. MPI's own waits spin, which takes cores from the ranks that still work.
    void sleeping_barrier() const;

    /// The same for two ranks. Only those take part.
    void sleep_until_woken_by(int rank) const;
    void wake(int rank) const;

    template <class M, Value T>
    T all_reduce(T value) const {
        if (size_ > 1) all_reduce_bytes(&value, sizeof(T), &combine<M, T>);
        return value;
    }

    template <Value T>
    std::vector<T> all_gather(const T& value) const {
        std::vector<T> all(static_cast<std::size_t>(size_));
        all_gather_bytes(&value, sizeof(T), all.data());
        return all;
    }

    /// The sum of `value` over the lower ranks.
    Index sum_before(Index value) const;

    template <Value T>
    T broadcast(T value, int root = 0) const {
        broadcast_bytes(&value, sizeof(T), root);
        return value;
    }

    template <Value T>
    std::vector<T> broadcast(std::vector<T> values, int root = 0) const {
        values.resize(broadcast(values.size(), root));
        broadcast_bytes(values.data(), values.size() * sizeof(T), root);
        return values;
    }
    std::string broadcast(std::string text, int root = 0) const;
    std::vector<std::string> broadcast(std::vector<std::string> texts, int root = 0) const;

    /// The message of the lowest rank that has one.
    std::optional<std::string> first_message(const std::optional<std::string>& message) const;

    /// For `exchange`.
    friend detail::Mailboxes& mailboxes_of(const Communicator& comm);

private:
    template <class M, class T>
    static void combine(void* in, void* in_out, int* count, MPI_Datatype* /*type*/) {  // NOLINT(*-non-const-parameter)
        for (std::size_t offset = 0; offset < *count * sizeof(T); offset += sizeof(T)) {
            T a;
            T b;
            std::memcpy(&a, static_cast<char*>(in) + offset, sizeof(T));
            std::memcpy(&b, static_cast<char*>(in_out) + offset, sizeof(T));
            const T sum = M::add(a, b);
            std::memcpy(static_cast<char*>(in_out) + offset, &sum, sizeof(T));
        }
    }

    struct Adopt {};
    Communicator(MPI_Comm comm, Adopt);

    void all_reduce_bytes(void* value, std::size_t bytes, MPI_User_function* combine) const;
    void all_gather_bytes(const void* value, std::size_t bytes, void* all) const;
    void broadcast_bytes(void* value, std::size_t bytes, int root) const;

    struct Owned;
    std::shared_ptr<Owned> owned_;
    MPI_Comm comm_;
    int rank_ = 0;
    int size_ = 1;
};

/// Runs `work`, which must not communicate. If it throws on any rank, all ranks throw the lowest such rank's message
/// as an Error. Collective.
void agree(const Communicator& comm, const std::function<void()>& work);

/// The same for work that rank 0 does alone. Gives its result there, and an empty one on the other ranks.
template <class Work>
auto on_rank_0(const Communicator& comm, Work work) {
    if constexpr (std::is_void_v<decltype(work())>) {
        agree(comm, [&] { comm.rank() == 0 ? work() : void(); });
    } else {
        decltype(work()) result{};
        on_rank_0(comm, [&] { result = work(); });
        return result;
    }
}

/// The same, and every rank gets the result.
template <class Work>
auto from_rank_0(const Communicator& comm, Work work) {
    return comm.broadcast(on_rank_0(comm, work));
}

/// Runs `work` and gives the message of what it threw, for `first_message`. Not collective.
std::optional<std::string> failure_of(const std::function<void()>& work);

/// Whether MPI_Finalize has been called. Not collective.
bool mpi_is_finalized();

}  // namespace semigrid
