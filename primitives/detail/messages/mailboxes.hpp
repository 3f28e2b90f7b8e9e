// Short messages between ranks that talk again and again, as the levels of a search do. Their buffers and requests
// are set up once, so that a round is two calls of MPI however many peers it has.
#pragma once

#include <mpi.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <semigrid/primitives/model/buffer.hpp>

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
    static constexpr int none = -1;

    struct Box {
        std::byte* bytes;
        int tag;          // MPI_Startall keeps no order, so two messages of one round to one rank differ in this
        int next = none;  // the box for a further message of one round
        std::uint64_t last_round = 0;
        std::array<MPI_Request, length_classes> requests{};
    };

    struct Message {
        int box;
        std::size_t length_class;
    };

    static std::size_t class_of(std::size_t bytes);
    static std::size_t length_of_class(std::size_t number) { return (number % 2 == 0 ? 64U : 96U) << (number / 2); }

    /// A box for `rank` that this round has not used. `first_box` has each rank's first.
    int free_box(std::vector<int>& first_box, int rank);
    int new_box(int tag);

    MPI_Comm comm_;
    int ranks_;
    std::uint64_t round_ = 1;
    // The boxes lie close together, since a round finds them out of the cache.
    std::vector<Box> boxes_;
    std::vector<Buffer<std::byte>> slabs_;
    std::vector<int> first_inbox_;
    std::vector<int> first_outbox_;
    std::vector<Message> in_round_;
    std::vector<MPI_Request> started_;
};

}  // namespace semigrid::detail
