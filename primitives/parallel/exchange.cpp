#include <semigrid/primitives/parallel/exchange.hpp>

#include <algorithm>
#include <bit>
#include <cstring>

#include <semigrid/primitives/detail/messages/mailboxes.hpp>
#include <semigrid/primitives/detail/messages/mpi_status.hpp>
#include <semigrid/primitives/detail/messages/relay.hpp>
#include <semigrid/primitives/model/tuning.hpp>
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
            check_mpi(MPI_Isend(static_cast<const char*>(data) + offset, count, MPI_BYTE, rank, tag, comm_, request));
        });
    }
    void receive(void* data, std::size_t bytes, int rank, int tag) {
        in_pieces(bytes, tag, [&](std::size_t offset, int count, MPI_Request* request) {
            check_mpi(MPI_Irecv(static_cast<char*>(data) + offset, count, MPI_BYTE, rank, tag, comm_, request));
        });
    }
    void wait() {
        if (!requests_.empty())
            check_mpi(MPI_Waitall(static_cast<int>(requests_.size()), requests_.data(), MPI_STATUSES_IGNORE));
        requests_.clear();
    }

private:
    template <class Post>
    void in_pieces(std::size_t bytes, int tag, Post post) {
        const std::size_t limit = tag == data_tag ? tuning().message_bytes_limit : bytes;
        for (std::size_t offset = 0; offset < bytes; offset += limit) {
            post(offset, static_cast<int>(std::min(limit, bytes - offset)), &requests_.emplace_back());
        }
    }

    MPI_Comm comm_;
    std::vector<MPI_Request> requests_;
};

/// One call of exchange_bytes.
class Exchange {
public:
    Exchange(const Communicator& comm, std::span<const Outgoing> outgoing, std::span<const int> sources,
             Headers headers)
        : comm_(comm),
          outgoing_(outgoing),
          sources_(sources),
          way_(headers),
          relays_(headers == Headers::collective && can_relay(comm.size())),
          short_bytes_(longest_short_array()),
          headers_(sources.size()),
          short_arrays_(sources.size()),
          long_arrays_(comm.mpi()) {}

    Buffer<Header> run(const std::function<void*(std::size_t)>& allocate) && {
        if (relays_) relay_headers_and_short_arrays();
        const RoundScope round = book_round();
        if (relays_) {
            send_long_arrays();
        } else if (way_ == Headers::with_short_arrays) {
            swap_headers_and_short_arrays();
        } else {
            swap_headers();
        }
        std::size_t total = 0;
        for (std::size_t k = 0, own = 0; k < sources_.size(); ++k) {
            if (sources_[k] == comm_.rank()) headers_[k] = header_of(next_own(own));
            total += headers_[k].bytes;
        }
        receive_arrays(static_cast<std::byte*>(allocate(total)));
        long_arrays_.wait();
        return std::move(headers_);
    }

private:
    std::size_t longest_short_array() const {
        if (relays_) return tuning().relayed_array_bytes;
        if (way_ != Headers::with_short_arrays) return 0;
        return std::min(tuning().short_array_bytes, Mailboxes::capacity - sizeof(Header));
    }

    static Header header_of(const Outgoing& message) { return {message.data.size(), message.sums}; }

    std::span<const std::byte> short_array_of(const Outgoing& message) const {
        return message.data.size() <= short_bytes_ ? message.data : std::span<const std::byte>{};
    }

    RoundScope book_round() const {
        const bool collective = way_ == Headers::collective;
        std::size_t bytes = 0;
        std::size_t messages = collective && !relays_ ? std::bit_width(static_cast<unsigned>(comm_.size() - 1)) : 0;
        for (const Outgoing& message : outgoing_) {
            if (message.rank == comm_.rank()) continue;
            const std::size_t first = sizeof(Header) + short_array_of(message).size();
            const std::size_t rest = message.data.size() - short_array_of(message).size();
            if (!relays_) bytes += way_ == Headers::with_short_arrays ? Mailboxes::sent_bytes(first) : first;
            bytes += rest;
            messages += (collective ? 0 : 1) + (rest + tuning().message_bytes_limit - 1) / tuning().message_bytes_limit;
        }
        return {bytes, messages};
    }

    /// They leave with their headers, and do not wait to be asked for.
    void send_long_arrays() {
        for (const Outgoing& message : outgoing_) {
            if (message.rank != comm_.rank() && message.data.size() > short_bytes_)
                long_arrays_.send(message.data.data(), message.data.size(), message.rank, data_tag);
        }
    }

    void relay_headers_and_short_arrays() {
        relayed_ = relay(comm_, outgoing_, short_bytes_);
        const std::byte* next = relayed_.data();
        for (std::size_t k = 0; k < sources_.size(); ++k) {
            std::memcpy(&headers_[k], next, sizeof(Header));
            short_arrays_[k] = next + sizeof(Header);
            next = short_arrays_[k] + (headers_[k].bytes <= short_bytes_ ? headers_[k].bytes : 0);
        }
    }

    void swap_headers() {
        Buffer<Header> sent;
        for (const Outgoing& message : outgoing_) sent.push_back(header_of(message));
        Requests requests(comm_.mpi());
        if (way_ == Headers::collective) {
            check_mpi(MPI_Alltoall(sent.data(), sizeof(Header), MPI_BYTE, headers_.data(), sizeof(Header), MPI_BYTE,
                                   comm_.mpi()));
        } else {
            for (std::size_t k = 0; k < sources_.size(); ++k) {
                if (sources_[k] != comm_.rank())
                    requests.receive(&headers_[k], sizeof(Header), sources_[k], header_tag);
            }
            for (std::size_t k = 0; k < sent.size(); ++k) {
                const int rank = outgoing_[k].rank;
                if (rank != comm_.rank()) requests.send(&sent[k], sizeof(Header), rank, header_tag);
            }
        }
        send_long_arrays();
        requests.wait();
    }

    void swap_headers_and_short_arrays() {
        Mailboxes& mailboxes = mailboxes_of(comm_);
        for (std::size_t k = 0; k < sources_.size(); ++k) {
            if (sources_[k] != comm_.rank()) short_arrays_[k] = mailboxes.from(sources_[k]) + sizeof(Header);
        }
        for (const Outgoing& message : outgoing_) {
            if (message.rank == comm_.rank()) continue;
            const Header header = header_of(message);
            const std::span<const std::byte> array = short_array_of(message);
            std::byte* const box = mailboxes.to(message.rank, sizeof(Header) + array.size());
            std::memcpy(box, &header, sizeof(Header));
            std::copy_n(array.data(), array.size(), box + sizeof(Header));
        }
        mailboxes.start();
        send_long_arrays();
        mailboxes.wait();
        for (std::size_t k = 0; k < sources_.size(); ++k) {
            if (sources_[k] != comm_.rank())
                std::memcpy(&headers_[k], short_arrays_[k] - sizeof(Header), sizeof(Header));
        }
    }

    /// This rank's arrays for itself do not pass through MPI. Gives the first of them from `position` on.
    const Outgoing& next_own(std::size_t& position) const {
        while (position < outgoing_.size() && outgoing_[position].rank != comm_.rank()) ++position;
        if (position == outgoing_.size()) throw LocalError("a rank expects an array from itself, and sent none");
        return outgoing_[position++];
    }

    /// The long arrays are asked for first, so that they travel while the others are copied.
    void receive_arrays(std::byte* all) {
        std::byte* target = all;
        for (std::size_t k = 0; k < sources_.size(); target += headers_[k++].bytes) {
            if (sources_[k] != comm_.rank() && headers_[k].bytes > short_bytes_)
                long_arrays_.receive(target, headers_[k].bytes, sources_[k], data_tag);
        }
        target = all;
        for (std::size_t k = 0, own = 0; k < sources_.size(); target += headers_[k++].bytes) {
            if (sources_[k] == comm_.rank()) {
                std::copy_n(next_own(own).data.data(), headers_[k].bytes, target);
            } else if (headers_[k].bytes > 0 && headers_[k].bytes <= short_bytes_) {
                std::copy_n(short_arrays_[k], headers_[k].bytes, target);
            }
        }
    }

    const Communicator& comm_;
    std::span<const Outgoing> outgoing_;
    std::span<const int> sources_;
    Headers way_;
    bool relays_;
    std::size_t short_bytes_;
    Buffer<std::byte> relayed_;
    Buffer<Header> headers_;
    Buffer<const std::byte*> short_arrays_;
    Requests long_arrays_;
};

}  // namespace

Buffer<Header> exchange_bytes(const Communicator& comm, std::span<const Outgoing> outgoing,
                              std::span<const int> sources, Headers headers,
                              const std::function<void*(std::size_t)>& allocate) {
    return Exchange(comm, outgoing, sources, headers).run(allocate);
}

}  // namespace semigrid::detail
