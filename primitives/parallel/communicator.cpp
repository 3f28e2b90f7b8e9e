#include <semigrid/primitives/parallel/communicator.hpp>

#include <algorithm>
#include <bit>
#include <chrono>
#include <map>
#include <thread>
#include <utility>

#include <semigrid/primitives/detail/messages/mailboxes.hpp>
#include <semigrid/primitives/detail/messages/mpi_status.hpp>
#include <semigrid/primitives/model/tuning.hpp>
#include <semigrid/primitives/parallel/counters.hpp>

namespace semigrid {
namespace {

MPI_Comm duplicate(MPI_Comm comm) {
    if (comm == MPI_COMM_NULL) throw Error("the communicator is null");
    int joins_two_groups = 0;
    detail::check_mpi(MPI_Comm_test_inter(comm, &joins_two_groups));
    if (joins_two_groups != 0)
        throw Error("an intercommunicator cannot be used: join its groups with MPI_Intercomm_merge");
    MPI_Comm copy = MPI_COMM_NULL;
    detail::check_mpi(MPI_Comm_dup(comm, &copy));
    return copy;
}

/// MPI does not say what a collective sends, so it is counted as recursive doubling would send it.
std::size_t doubling_steps(int ranks) { return std::bit_width(static_cast<unsigned>(ranks - 1)); }

/// MPI's own waits spin, which takes cores from the ranks that still work.
void sleep_until_done(MPI_Request request) {
    using namespace std::chrono_literals;
    // Each pause is a small share of the wait so far, so a short wait ends promptly and a long one costs nothing.
    for (std::chrono::microseconds waited{0};;) {
        int done = 0;
        detail::check_mpi(MPI_Test(&request, &done, MPI_STATUS_IGNORE));
        if (done != 0) return;
        const auto pause = std::clamp(waited / 128, 20us, 2000us);
        std::this_thread::sleep_for(pause);
        waited += pause;
    }
}

constexpr int waking_tag = 3;

}  // namespace

void detail::throw_mpi_failure(int status) {
    std::string cause(MPI_MAX_ERROR_STRING, '\0');
    int length = 0;
    MPI_Error_string(status, cause.data(), &length);
    throw LocalError("MPI failed: " + cause.substr(0, length));
}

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
        detail::check_mpi(MPI_Comm_rank(comm, &rank_));
        detail::check_mpi(MPI_Comm_size(comm, &size_));
    }
    owned_->mailboxes.emplace(comm, size_);
}

detail::Mailboxes& mailboxes_of(const Communicator& comm) { return *comm.owned_->mailboxes; }

bool Communicator::operator==(const Communicator& other) const {
    if (!has_mpi() || !other.has_mpi()) return has_mpi() == other.has_mpi();
    int relation = MPI_UNEQUAL;
    detail::check_mpi(MPI_Comm_compare(mpi(), other.mpi(), &relation));
    return relation == MPI_IDENT || relation == MPI_CONGRUENT;
}

Communicator Communicator::split(int colour) const {
    if (!has_mpi()) return *this;
    MPI_Comm part = MPI_COMM_NULL;
    detail::check_mpi(MPI_Comm_split(mpi(), colour, rank_, &part));
    return {part, Adopt{}};
}

Communicator Communicator::node() const {
    if (!has_mpi()) return *this;
    MPI_Comm part = MPI_COMM_NULL;
    detail::check_mpi(MPI_Comm_split_type(mpi(), MPI_COMM_TYPE_SHARED, rank_, MPI_INFO_NULL, &part));
    return {part, Adopt{}};
}

void Communicator::barrier() const {
    if (size_ > 1) detail::check_mpi(MPI_Barrier(mpi()));
}

void Communicator::sleeping_barrier() const {
    if (size_ == 1) return;
    MPI_Request request = MPI_REQUEST_NULL;
    detail::check_mpi(MPI_Ibarrier(mpi(), &request));
    sleep_until_done(request);
}

void Communicator::sleep_until_woken_by(int rank) const {
    MPI_Request request = MPI_REQUEST_NULL;
    detail::check_mpi(MPI_Irecv(nullptr, 0, MPI_BYTE, rank, waking_tag, mpi(), &request));
    sleep_until_done(request);
}

void Communicator::wake(int rank) const { detail::check_mpi(MPI_Send(nullptr, 0, MPI_BYTE, rank, waking_tag, mpi())); }

Index Communicator::sum_before(Index value) const {
    if (size_ == 1) return 0;
    const detail::RoundScope round(sizeof(Index) * doubling_steps(size_), doubling_steps(size_));
    Index sum = 0;
    detail::check_mpi(MPI_Exscan(&value, &sum, 1, MPI_INT64_T, MPI_SUM, mpi()));
    return rank_ == 0 ? 0 : sum;
}

std::string Communicator::broadcast(std::string text, int root) const {
    text.resize(broadcast(text.size(), root));
    broadcast_bytes(text.data(), text.size(), root);
    return text;
}

std::vector<std::string> Communicator::broadcast(std::vector<std::string> texts, int root) const {
    if (size_ == 1) return texts;
    std::vector<std::size_t> lengths;
    std::string joined;
    for (const std::string& text : std::exchange(texts, {})) {
        lengths.push_back(text.size());
        joined += text;
    }
    joined = broadcast(std::move(joined), root);
    for (std::size_t begin = 0; const std::size_t length : broadcast(std::move(lengths), root))
        texts.push_back(joined.substr(std::exchange(begin, begin + length), length));
    return texts;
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
    auto& [type, operation] = known.try_emplace({combine, bytes}, MPI_DATATYPE_NULL, MPI_OP_NULL).first->second;
    if (operation == MPI_OP_NULL) {
        detail::check_mpi(MPI_Type_contiguous(static_cast<int>(bytes), MPI_BYTE, &type));
        detail::check_mpi(MPI_Type_commit(&type));
        detail::check_mpi(MPI_Op_create(combine, 1, &operation));
    }
    detail::check_mpi(MPI_Allreduce(MPI_IN_PLACE, value, 1, type, operation, mpi()));
}

void Communicator::all_gather_bytes(const void* value, std::size_t bytes, void* all) const {
    if (size_ == 1) {
        std::memcpy(all, value, bytes);
        return;
    }
    const detail::RoundScope round(bytes * static_cast<std::size_t>(size_ - 1), doubling_steps(size_));
    detail::check_mpi(
        MPI_Allgather(value, static_cast<int>(bytes), MPI_BYTE, all, static_cast<int>(bytes), MPI_BYTE, mpi()));
}

void Communicator::broadcast_bytes(void* value, std::size_t bytes, int root) const {
    if (size_ == 1) return;
    const detail::RoundScope round(bytes, 1);
    for (std::size_t done = 0; done < bytes; done += tuning().message_bytes_limit) {
        const auto count = static_cast<int>(std::min(bytes - done, tuning().message_bytes_limit));
        detail::check_mpi(MPI_Bcast(static_cast<char*>(value) + done, count, MPI_BYTE, root, mpi()));
    }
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
    } catch (...) {
        return "an exception of an unknown type";
    }
}

bool mpi_is_finalized() {
    int finalized = 0;
    MPI_Finalized(&finalized);
    return finalized != 0;
}

}  // namespace semigrid
