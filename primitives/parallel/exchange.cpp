#include <semigrid/primitives/parallel/exchange.hpp>

#include <algorithm>
#include <bit>
#include <cstring>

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
        if (!requests_.empty()) MPI_Waitall(static_cast<int>(requests_.size()), requests_.data(), MPI_STATUSES_IGNORE);
        requests_.clear();
    }

private:
    template <class Post>
    void in_pieces(std::size_t bytes, int tag, Post post) {
        const std::size_t limit = tag == data_tag ? message_bytes_limit : bytes;
        for (std::size_t offset = 0; offset < bytes; offset += limit) {
            requests_.push_back(MPI_REQUEST_NULL);
            post(offset, static_cast<int>(std::min(limit, bytes - offset)), requests_.end() - 1);
        }
    }

    MPI_Comm comm_;
    Buffer<MPI_Request> requests_;
};

/// One call of exchange_bytes. An envelope is a header and, if the array is short, the array behind it.
class Exchange {
public:
    Exchange(const Communicator& comm, std::span<const Outgoing> outgoing, std::span<const int> sources,
             Headers headers)
        : comm_(comm),
          outgoing_(outgoing),
          sources_(sources),
          collective_(headers == Headers::collective),
          short_bytes_(headers == Headers::with_short_arrays ? short_array_bytes : 0),
          inbox_(sources.size() * longest_envelope()),
          incoming_(comm.mpi()),
          rest_(comm.mpi()) {}

    Buffer<Header> run(const std::function<void*(std::size_t)>& allocate) {
        const RoundScope round = book_round();
        collective_ ? swap_headers() : post_envelopes();
        // The data leaves with its header, and does not wait to be asked for.
        for (const Outgoing& message : outgoing_) {
            if (message.rank != comm_.rank() && message.data.size() > short_bytes_)
                rest_.send(message.data.data(), message.data.size(), message.rank, data_tag);
        }
        incoming_.wait();

        Buffer<Header> headers = read_headers();
        std::size_t total = 0;
        for (const Header& header : headers) total += header.bytes;
        receive_arrays(headers, static_cast<std::byte*>(allocate(total)));
        rest_.wait();
        return headers;
    }

private:
    std::size_t longest_envelope() const { return sizeof(Header) + short_bytes_; }
    std::byte* envelope_from(std::size_t source) { return inbox_.data() + source * longest_envelope(); }

    std::size_t envelope_bytes(const Outgoing& message) const {
        return sizeof(Header) + (message.data.size() <= short_bytes_ ? message.data.size() : 0);
    }

    RoundScope book_round() const {
        std::size_t bytes = 0;
        std::size_t messages = collective_ ? std::bit_width(static_cast<unsigned>(comm_.size() - 1)) : 0;
        for (const Outgoing& message : outgoing_) {
            if (message.rank == comm_.rank()) continue;
            bytes += sizeof(Header) + message.data.size();
            if (!collective_) ++messages;
            if (message.data.size() > short_bytes_) messages += (message.data.size() - 1) / message_bytes_limit + 1;
        }
        return {bytes, messages};
    }

    void swap_headers() {
        Buffer<Header> sent;
        for (const Outgoing& message : outgoing_) sent.push_back({message.data.size(), message.sums});
        MPI_Alltoall(sent.data(), sizeof(Header), MPI_BYTE, inbox_.data(), sizeof(Header), MPI_BYTE, comm_.mpi());
    }

    void post_envelopes() {
        std::size_t total = 0;
        for (const Outgoing& message : outgoing_) total += envelope_bytes(message);
        outbox_.reserve(total);
        Buffer<std::span<const std::byte>> envelopes;
        const Outgoing* last = nullptr;
        std::span<const std::byte> envelope;
        for (const Outgoing& message : outgoing_) {
            if (message.rank == comm_.rank()) continue;
            // An array that goes to a whole row or column is copied once.
            const bool same_as_last = last != nullptr && last->data.data() == message.data.data() &&
                                      last->data.size() == message.data.size() && last->sums == message.sums;
            if (!same_as_last) envelope = seal(message);
            envelopes.push_back(envelope);
            last = &message;
        }
        for (std::size_t k = 0; k < sources_.size(); ++k) {
            if (sources_[k] != comm_.rank())
                incoming_.receive(envelope_from(k), longest_envelope(), sources_[k], header_tag);
        }
        const auto* next = envelopes.begin();
        for (const Outgoing& message : outgoing_) {
            if (message.rank == comm_.rank()) continue;
            rest_.send(next->data(), next->size(), message.rank, header_tag);
            ++next;
        }
    }

    std::span<const std::byte> seal(const Outgoing& message) {
        const std::byte* const begin = outbox_.end();
        const Header header{message.data.size(), message.sums};
        outbox_.append(std::as_bytes(std::span(&header, 1)));
        if (message.data.size() <= short_bytes_) outbox_.append(message.data);
        return {begin, envelope_bytes(message)};
    }

    /// This rank's arrays for itself do not pass through MPI. Gives the first of them from `position` on.
    const Outgoing& next_own(std::size_t& position) const {
        while (position < outgoing_.size() && outgoing_[position].rank != comm_.rank()) ++position;
        if (position == outgoing_.size()) throw LocalError("a rank expects an array from itself, and sent none");
        return outgoing_[position++];
    }

    Buffer<Header> read_headers() {
        Buffer<Header> headers(sources_.size());
        for (std::size_t k = 0, own = 0; k < sources_.size(); ++k) {
            if (sources_[k] == comm_.rank()) {
                const Outgoing& message = next_own(own);
                headers[k] = {message.data.size(), message.sums};
            } else {
                std::memcpy(&headers[k], envelope_from(k), sizeof(Header));
            }
        }
        return headers;
    }

    /// The long arrays are asked for first, so that they travel while the others are copied.
    void receive_arrays(const Buffer<Header>& headers, std::byte* all) {
        std::byte* target = all;
        for (std::size_t k = 0; k < sources_.size(); target += headers[k++].bytes) {
            if (sources_[k] != comm_.rank() && headers[k].bytes > short_bytes_)
                rest_.receive(target, headers[k].bytes, sources_[k], data_tag);
        }
        target = all;
        for (std::size_t k = 0, own = 0; k < sources_.size(); target += headers[k++].bytes) {
            if (sources_[k] == comm_.rank()) {
                std::ranges::copy(next_own(own).data, target);
            } else if (headers[k].bytes <= short_bytes_) {
                std::copy_n(envelope_from(k) + sizeof(Header), headers[k].bytes, target);
            }
        }
    }

    const Communicator& comm_;
    std::span<const Outgoing> outgoing_;
    std::span<const int> sources_;
    bool collective_;
    std::size_t short_bytes_;
    Buffer<std::byte> inbox_;
    Buffer<std::byte> outbox_;
    Requests incoming_;
    Requests rest_;
};

}  // namespace

Buffer<Header> exchange_bytes(const Communicator& comm, std::span<const Outgoing> outgoing,
                              std::span<const int> sources, Headers headers,
                              const std::function<void*(std::size_t)>& allocate) {
    return Exchange(comm, outgoing, sources, headers).run(allocate);
}

}  // namespace semigrid::detail
