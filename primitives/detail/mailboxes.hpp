// Short messages between ranks that talk again and again, as the levels of a search do. Their buffers and requests
// are set up once, so that a round is two calls of MPI however many peers it has.
#pragma once

#include <mpi.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

namespace semigrid::detail {

class Mailboxes {
public:
    static constexpr std::size_t capacity = 8192;
    static constexpr int first_tag = 16;

    Mailboxes(MPI_Comm comm, int ranks) : comm_(comm), ranks_(ranks) {}
    Mailboxes(const Mailboxes&) = delete;
    Mailboxes& operator=(const Mailboxes&) = delete;
    ~Mailboxes();

    /// Where to write a message of up to `capacity` bytes for `rank`. More than those may arrive.
    std::byte* to(int rank, std::size_t bytes);

    /// Where the next message from `rank` will be, until the next round.
    const std::byte* from(int rank);

    /// Starts this round's messages.
    void start();

    /// Ends the round.
    void wait();

    /// A persistent send has a fixed length, so lengths are rounded up to 64, 96, 128, 192, 256 and so on.
    static std::size_t sent_bytes(std::size_t bytes) { return length_of_class(class_of(bytes)); }

private:
    static constexpr std::size_t length_classes = 15;

    struct Box {
        explicit Box(int tag) : tag(tag) { requests.fill(MPI_REQUEST_NULL); }
        int tag;  // MPI_Startall keeps no order, so two messages of one round to one rank differ in this
        std::uint64_t last_round = 0;
        std::unique_ptr<Box> next;  // for a second message of one round
        std::array<MPI_Request, length_classes> requests;
        std::array<std::byte, capacity> bytes{};
    };
    using Boxes = std::vector<std::unique_ptr<Box>>;  // by rank

    static std::size_t class_of(std::size_t bytes);
    static std::size_t length_of_class(std::size_t number) { return (number % 2 == 0 ? 64U : 96U) << (number / 2); }

    Box& free_box(Boxes& boxes, int rank) const;

    MPI_Comm comm_;
    int ranks_;
    std::uint64_t round_ = 1;
    Boxes inboxes_;
    Boxes outboxes_;
    std::vector<MPI_Request*> in_round_;
    std::vector<MPI_Request> started_;
};

}  // namespace semigrid::detail
