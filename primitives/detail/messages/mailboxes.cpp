#include <semigrid/primitives/detail/messages/mailboxes.hpp>

#include <bit>

#include <semigrid/primitives/detail/messages/mpi_status.hpp>
#include <semigrid/primitives/parallel/communicator.hpp>

namespace semigrid::detail {

Mailboxes::~Mailboxes() {
    if (mpi_is_finalized()) return;
    for (Box& box : boxes_) {
        for (MPI_Request& request : box.requests) {
            if (request != MPI_REQUEST_NULL) MPI_Request_free(&request);
        }
    }
}

std::size_t Mailboxes::class_of(std::size_t bytes) {
    if (bytes <= length_of_class(0)) return 0;
    const std::size_t power_of_two = 2 * (static_cast<std::size_t>(std::bit_width(bytes - 1)) - 6);
    return bytes <= length_of_class(power_of_two - 1) ? power_of_two - 1 : power_of_two;
}

int Mailboxes::new_box(int tag) {
    constexpr std::size_t stride = capacity + 64;  // no power of two, or the boxes would share cache sets
    constexpr std::size_t boxes_in_slab = 7;
    const std::size_t place = boxes_.size() % boxes_in_slab;
    if (place == 0) slabs_.emplace_back(boxes_in_slab * stride, std::byte{0});
    boxes_.push_back({slabs_.back().data() + place * stride, tag});
    boxes_.back().requests.fill(MPI_REQUEST_NULL);
    return static_cast<int>(boxes_.size()) - 1;
}

int Mailboxes::free_box(std::vector<int>& first_box, int rank) {
    first_box.resize(static_cast<std::size_t>(ranks_), none);
    if (first_box[rank] == none) first_box[rank] = new_box(first_tag);
    int box = first_box[rank];
    for (; boxes_[box].last_round == round_; box = boxes_[box].next) {
        if (boxes_[box].next != none) continue;
        const int added = new_box(boxes_[box].tag + 1);
        boxes_[box].next = added;
    }
    boxes_[box].last_round = round_;
    return box;
}

std::byte* Mailboxes::to(int rank, std::size_t bytes) {
    const Message message = in_round_.emplace_back(Message{free_box(first_outbox_, rank), class_of(bytes)});
    Box& box = boxes_[message.box];
    MPI_Request& request = box.requests[message.length_class];
    if (request == MPI_REQUEST_NULL)
        check_mpi(
            MPI_Send_init(box.bytes, static_cast<int>(sent_bytes(bytes)), MPI_BYTE, rank, box.tag, comm_, &request));
    started_.push_back(request);
    return box.bytes;
}

const std::byte* Mailboxes::from(int rank) {
    const Message message = in_round_.emplace_back(Message{free_box(first_inbox_, rank), 0});
    Box& box = boxes_[message.box];
    MPI_Request& request = box.requests.front();
    if (request == MPI_REQUEST_NULL)
        check_mpi(MPI_Recv_init(box.bytes, static_cast<int>(capacity), MPI_BYTE, rank, box.tag, comm_, &request));
    started_.push_back(request);
    return box.bytes;
}

void Mailboxes::start() {
    if (started_.empty()) return;
    check_mpi(MPI_Startall(static_cast<int>(started_.size()), started_.data()));
    // The handles are in-out arguments, which an MPI may replace.
    for (std::size_t k = 0; k < started_.size(); ++k)
        boxes_[in_round_[k].box].requests[in_round_[k].length_class] = started_[k];
}

void Mailboxes::wait() {
    if (!started_.empty())
        check_mpi(MPI_Waitall(static_cast<int>(started_.size()), started_.data(), MPI_STATUSES_IGNORE));
    in_round_.clear();
    started_.clear();
    ++round_;
}

}  // namespace semigrid::detail
