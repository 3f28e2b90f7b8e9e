#include <semigrid/io/fields/detail/relayed_field.hpp>

#include <semigrid/primitives/parallel/exchange.hpp>

namespace semigrid::insitu::detail {

void describe_to_all(const Communicator& comm, FieldFile& file) {
    const auto share = [&](auto&... parts) { ((parts = comm.broadcast(parts)), ...); };
    share(file.domain, file.steps, file.label, file.is_named, file.times, file.time_units, file.calendar, file.warnings,
          file.encoding.type, file.encoding.scale, file.encoding.offset);
    for (Coordinate& axis : file.coordinates) share(axis.name, axis.units, axis.positions, axis.down, axis.axis);
    file.is_relayed = true;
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
