#include <semigrid/primitives/detail/mailboxes.hpp>

#include <bit>

#include <semigrid/primitives/parallel/communicator.hpp>

namespace semigrid::detail {

Mailboxes::~Mailboxes() {
    if (mpi_is_finalized()) return;
    for (const Boxes* boxes : {&inboxes_, &outboxes_}) {
        for (const std::unique_ptr<Box>& first : *boxes) {
            for (Box* box = first.get(); box != nullptr; box = box->next.get()) {
                for (MPI_Request& request : box->requests) {
                    if (request != MPI_REQUEST_NULL) MPI_Request_free(&request);
                }
            }
        }
    }
}

std::size_t Mailboxes::class_of(std::size_t bytes) {
    if (bytes <= length_of_class(0)) return 0;
    const std::size_t power_of_two = 2 * (static_cast<std::size_t>(std::bit_width(bytes - 1)) - 6);
    return bytes <= length_of_class(power_of_two - 1) ? power_of_two - 1 : power_of_two;
}

Mailboxes::Box& Mailboxes::free_box(Boxes& boxes, int rank) const {
    boxes.resize(static_cast<std::size_t>(ranks_));
    std::unique_ptr<Box>* box = &boxes[static_cast<std::size_t>(rank)];
    int tag = first_tag;
    for (; *box && (*box)->last_round == round_; ++tag) box = &(*box)->next;
    if (!*box) *box = std::make_unique<Box>(tag);
    (*box)->last_round = round_;
    return **box;
}

std::byte* Mailboxes::to(int rank, std::size_t bytes) {
    Box& box = free_box(outboxes_, rank);
    MPI_Request& request = box.requests[class_of(bytes)];
    if (request == MPI_REQUEST_NULL)
        MPI_Send_init(box.bytes.data(), static_cast<int>(sent_bytes(bytes)), MPI_BYTE, rank, box.tag, comm_, &request);
    in_round_.push_back(&request);
    return box.bytes.data();
}

const std::byte* Mailboxes::from(int rank) {
    Box& box = free_box(inboxes_, rank);
    MPI_Request& request = box.requests.front();
    if (request == MPI_REQUEST_NULL)
        MPI_Recv_init(box.bytes.data(), static_cast<int>(capacity), MPI_BYTE, rank, box.tag, comm_, &request);
    in_round_.push_back(&request);
    return box.bytes.data();
}

void Mailboxes::start() {
    for (const MPI_Request* request : in_round_) started_.push_back(*request);
    if (!started_.empty()) MPI_Startall(static_cast<int>(started_.size()), started_.data());
}

void Mailboxes::wait() {
    if (!started_.empty()) MPI_Waitall(static_cast<int>(started_.size()), started_.data(), MPI_STATUSES_IGNORE);
    // The handles are in-out arguments, and Open MPI does replace them.
    for (std::size_t k = 0; k < started_.size(); ++k) *in_round_[k] = started_[k];
    in_round_.clear();
    started_.clear();
    ++round_;
}

}  // namespace semigrid::detail
