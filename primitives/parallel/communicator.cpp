#include <semigrid/primitives/parallel/communicator.hpp>

#include <algorithm>
#include <bit>
#include <chrono>
#include <map>
#include <thread>

#include <semigrid/primitives/detail/mailboxes.hpp>
#include <semigrid/primitives/parallel/counters.hpp>

namespace semigrid {
namespace {

MPI_Comm duplicate(MPI_Comm comm) {
    MPI_Comm copy = MPI_COMM_NULL;
    MPI_Comm_dup(comm, &copy);
    return copy;
}

/// MPI does not say what a collective sends, so it is counted as recursive doubling would send it.
std::size_t doubling_steps(int ranks) { return std::bit_width(static_cast<unsigned>(ranks - 1)); }

}  // namespace

Communicator::Communicator(MPI_Comm comm) : Communicator(duplicate(comm), Adopt{}) {}

struct Communicator::Owned {
    explicit Owned(MPI_Comm comm) : comm(comm) {}
    Owned(const Owned&) = delete;
    Owned& operator=(const Owned&) = delete;
    ~Owned() {
        mailboxes.reset();
        if (comm != MPI_COMM_NULL && !mpi_is_finalized()) MPI_Comm_free(&comm);
    }

    MPI_Comm comm;
    std::optional<detail::Mailboxes> mailboxes;
};

Communicator::Communicator(MPI_Comm comm, Adopt /*unused*/) : owned_(std::make_shared<Owned>(comm)), comm_(comm) {
    if (has_mpi()) {
        MPI_Comm_rank(comm, &rank_);
        MPI_Comm_size(comm, &size_);
    }
    owned_->mailboxes.emplace(comm, size_);
}

detail::Mailboxes& mailboxes_of(const Communicator& comm) { return *comm.owned_->mailboxes; }

bool Communicator::operator==(const Communicator& other) const {
    if (!has_mpi() || !other.has_mpi()) return has_mpi() == other.has_mpi();
    int relation = MPI_UNEQUAL;
    MPI_Comm_compare(mpi(), other.mpi(), &relation);
    return relation == MPI_IDENT || relation == MPI_CONGRUENT;
}

Communicator Communicator::split(int colour) const {
    if (!has_mpi()) return *this;
    MPI_Comm part = MPI_COMM_NULL;
    MPI_Comm_split(mpi(), colour, rank_, &part);
    return {part, Adopt{}};
}

Communicator Communicator::node() const {
    if (!has_mpi()) return *this;
    MPI_Comm part = MPI_COMM_NULL;
    MPI_Comm_split_type(mpi(), MPI_COMM_TYPE_SHARED, rank_, MPI_INFO_NULL, &part);
    return {part, Adopt{}};
}

void Communicator::barrier() const {
    if (size_ > 1) MPI_Barrier(mpi());
}

void Communicator::sleeping_barrier() const {
    if (size_ == 1) return;
    using namespace std::chrono_literals;
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Ibarrier(mpi(), &request);
    // Each pause is a small share of the wait so far, so a short wait ends promptly and a long one costs nothing.
    std::chrono::microseconds waited{0};
    for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS && done == 0;) {
        const auto pause = std::clamp(waited / 128, 20us, 2000us);
        std::this_thread::sleep_for(pause);
        waited += pause;
    }
}

Index Communicator::sum_before(Index value) const {
    if (size_ == 1) return 0;
    const detail::RoundScope round(sizeof(Index) * doubling_steps(size_), doubling_steps(size_));
    Index sum = 0;
    MPI_Exscan(&value, &sum, 1, MPI_INT64_T, MPI_SUM, mpi());
    return rank_ == 0 ? 0 : sum;
}

std::string Communicator::broadcast(std::string text, int root) const {
    text.resize(broadcast(text.size(), root));
    broadcast_bytes(text.data(), text.size(), root);
    return text;
}

std::optional<std::string> Communicator::first_message(const std::optional<std::string>& message) const {
    const int first = all_reduce<Min>(message ? rank_ : size_);
    if (first == size_) return std::nullopt;
    return broadcast(message.value_or(""), first);
}

void Communicator::all_reduce_bytes(void* value, std::size_t bytes, MPI_User_function* combine) const {
    const detail::RoundScope round(bytes * doubling_steps(size_), doubling_steps(size_));
    // Making a type and an operation takes longer than a small reduction, so they are kept until MPI ends.
    thread_local std::map<std::pair<MPI_User_function*, std::size_t>, std::pair<MPI_Datatype, MPI_Op>> known;
    const auto [entry, is_new] = known.try_emplace({combine, bytes}, MPI_DATATYPE_NULL, MPI_OP_NULL);
    auto& [type, operation] = entry->second;
    if (is_new) {
        MPI_Type_contiguous(static_cast<int>(bytes), MPI_BYTE, &type);
        MPI_Type_commit(&type);
        MPI_Op_create(combine, 1, &operation);
    }
    MPI_Allreduce(MPI_IN_PLACE, value, 1, type, operation, mpi());
}

void Communicator::all_gather_bytes(const void* value, std::size_t bytes, void* all) const {
    if (size_ == 1) {
        std::memcpy(all, value, bytes);
        return;
    }
    const detail::RoundScope round(bytes * static_cast<std::size_t>(size_ - 1), doubling_steps(size_));
    MPI_Allgather(value, static_cast<int>(bytes), MPI_BYTE, all, static_cast<int>(bytes), MPI_BYTE, mpi());
}

void Communicator::broadcast_bytes(void* value, std::size_t bytes, int root) const {
    if (size_ == 1) return;
    const detail::RoundScope round(bytes, 1);
    MPI_Bcast(value, static_cast<int>(bytes), MPI_BYTE, root, mpi());
}

void agree(const Communicator& comm, const std::function<void()>& work) {
    if (const auto message = comm.first_message(failure_of(work))) throw Error(*message);
}

std::optional<std::string> failure_of(const std::function<void()>& work) {
    try {
        work();
        return std::nullopt;
    } catch (const std::bad_alloc&) {
        return "out of memory";
    } catch (const std::exception& failure) {
        return failure.what();
    }
}

bool mpi_is_finalized() {
    int finalized = 0;
    MPI_Finalized(&finalized);
    return finalized != 0;
}

}  // namespace semigrid
