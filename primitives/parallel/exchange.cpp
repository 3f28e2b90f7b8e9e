#include <semigrid/primitives/parallel/exchange.hpp>

#include <algorithm>
#include <bit>

#include <semigrid/primitives/parallel/counters.hpp>

namespace semigrid::detail {
namespace {

constexpr int header_tag = 1;
constexpr int data_tag = 2;

class Requests {
public:
    explicit Requests(MPI_Comm comm) : comm_(comm) {}

    void send(const void* data, std::size_t bytes, int rank, int tag) {
        in_pieces(bytes, tag, [&](std::size_t offset, int count, MPI_Request* request) {
            MPI_Isend(static_cast<const char*>(data) + offset, count, MPI_BYTE, rank, tag, comm_, request);
        });
    }
    void receive(void* data, std::size_t bytes, int rank, int tag) {
        in_pieces(bytes, tag, [&](std::size_t offset, int count, MPI_Request* request) {
            MPI_Irecv(static_cast<char*>(data) + offset, count, MPI_BYTE, rank, tag, comm_, request);
        });
    }
    void wait() {
        MPI_Waitall(static_cast<int>(requests_.size()), requests_.data(), MPI_STATUSES_IGNORE);
        requests_.clear();
    }

private:
    template <class Post>
    void in_pieces(std::size_t bytes, int tag, Post post) {
        const std::size_t limit = tag == data_tag ? message_bytes_limit : bytes;
        for (std::size_t offset = 0; offset < bytes; offset += limit) {
            post(offset, static_cast<int>(std::min(limit, bytes - offset)), &requests_.emplace_back());
        }
    }

    MPI_Comm comm_;
    std::vector<MPI_Request> requests_;
};

RoundScope book_round(const Communicator& comm, std::span<const Outgoing> outgoing, bool collective_headers) {
    std::size_t bytes = 0;
    std::size_t messages = collective_headers ? std::bit_width(static_cast<unsigned>(comm.size() - 1)) : 0;
    for (const Outgoing& message : outgoing) {
        if (message.rank == comm.rank()) continue;
        bytes += sizeof(Header) + message.data.size();
        messages +=
            (collective_headers ? 0 : 1) + (message.data.size() + message_bytes_limit - 1) / message_bytes_limit;
    }
    return {bytes, messages};
}

}  // namespace

std::vector<Header> exchange_bytes(const Communicator& comm, std::span<const Outgoing> outgoing,
                                   std::span<const int> sources, bool all_to_all,
                                   const std::function<void*(std::size_t)>& allocate) {
    const bool collective_headers = all_to_all && comm.size() >= collective_headers_from;
    const RoundScope round = book_round(comm, outgoing, collective_headers);
    std::vector<Header> sent;
    sent.reserve(outgoing.size());
    for (const Outgoing& message : outgoing) sent.push_back({message.data.size(), message.notes});

    std::vector<Header> received(sources.size());
    Requests headers(comm.mpi());
    Requests rest(comm.mpi());
    if (collective_headers) {
        MPI_Alltoall(sent.data(), sizeof(Header), MPI_BYTE, received.data(), sizeof(Header), MPI_BYTE, comm.mpi());
    } else {
        for (std::size_t k = 0; k < sources.size(); ++k) {
            headers.receive(&received[k], sizeof(Header), sources[k], header_tag);
        }
        for (std::size_t k = 0; k < sent.size(); ++k) rest.send(&sent[k], sizeof(Header), outgoing[k].rank, header_tag);
    }
    // The data leaves with its header, so a short array costs one latency and not two.
    for (const Outgoing& message : outgoing)
        rest.send(message.data.data(), message.data.size(), message.rank, data_tag);
    headers.wait();

    std::size_t total = 0;
    for (const Header& header : received) total += header.bytes;
    auto* target = static_cast<std::byte*>(allocate(total));
    for (std::size_t k = 0; k < sources.size(); ++k) {
        rest.receive(target, received[k].bytes, sources[k], data_tag);
        target += received[k].bytes;
    }
    rest.wait();
    return received;
}

}  // namespace semigrid::detail
