#include <semigrid/io/fields/detail/relayed_field.hpp>

#include <semigrid/primitives/parallel/exchange.hpp>

namespace semigrid::insitu::detail {
namespace {

class DescribedField : public FieldFile {
    void read(Index /*step*/, const Box& /*box*/, float* /*values*/) const override { refuse(); }
    void read(Index /*step*/, const Box& /*box*/, double* /*values*/) const override { refuse(); }
    void refuse() const { throw LocalError(label + ": only rank 0 can read this field"); }
};

std::vector<double> broadcast_numbers(const Communicator& comm, const std::vector<double>& numbers) {
    const auto* const first = reinterpret_cast<const char*>(numbers.data());
    const std::string bytes = comm.broadcast(std::string(first, first + numbers.size() * sizeof(double)));
    std::vector<double> all(bytes.size() / sizeof(double));
    std::ranges::copy(bytes, reinterpret_cast<char*>(all.data()));
    return all;
}

}  // namespace

std::unique_ptr<FieldFile> described_to_all(const Communicator& comm, std::unique_ptr<FieldFile> file) {
    if (comm.rank() > 0) file = std::make_unique<DescribedField>();
    const auto share = [&](auto&... parts) { ((parts = comm.broadcast(parts)), ...); };
    Encoding& encoding = file->encoding;
    share(file->domain, file->steps, file->label, file->is_named, file->time_units, file->calendar, encoding.type,
          encoding.scale, encoding.offset);
    file->times = broadcast_numbers(comm, file->times);
    for (Coordinate& coordinate : file->coordinates) {
        share(coordinate.name, coordinate.units, coordinate.down, coordinate.axis);
        coordinate.positions = broadcast_numbers(comm, coordinate.positions);
    }
    file->warnings.resize(comm.broadcast(file->warnings.size()));
    for (std::string& warning : file->warnings) share(warning);
    file->is_relayed = true;
    return file;
}

template <class T>
void read_through_rank_0(const Communicator& comm, const FieldFile& file, Index step, const Box& box,
                         Buffer<T>& values) {
    const std::vector<Box> boxes = comm.all_gather(box);
    Buffer<T> theirs;
    for (int rank = 0; rank < comm.size(); ++rank) {
        if (boxes[rank].empty()) continue;
        agree(comm, [&] {
            if (comm.rank() == 0) file.read_decoded(step, boxes[rank], rank == 0 ? values : theirs);
        });
        if (rank == 0) continue;
        const std::array outgoing{Outgoing{rank, std::as_bytes(std::span<const T>(theirs))}};
        const std::array sources{0};
        Parcels<T> arrived = exchange_with<T>(comm, std::span(outgoing).first(comm.rank() == 0 ? 1 : 0),
                                              std::span(sources).first(comm.rank() == rank ? 1 : 0));
        if (comm.rank() == rank) std::ranges::copy(arrived.items, values.begin());
    }
}

template void read_through_rank_0(const Communicator&, const FieldFile&, Index, const Box&, Buffer<float>&);
template void read_through_rank_0(const Communicator&, const FieldFile&, Index, const Box&, Buffer<double>&);

}  // namespace semigrid::insitu::detail
