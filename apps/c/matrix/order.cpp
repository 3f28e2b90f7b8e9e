#include <fmt/format.h>

#include <semigrid/algorithms/ordering/order.hpp>
#include <semigrid/apps/c/detail/csr.hpp>
#include <semigrid/primitives/indexing.hpp>
#include <semigrid/primitives/parallel/random.hpp>

namespace semigrid {
namespace {

using detail::require;
using detail::require_same;

thread_local const char* last_layout = "";

bool is_permutation(std::span<const Index> order) {
    std::vector<bool> seen(order.size());
    for (const Index index : order) {
        if (index < 0 || index >= std::ssize(order) || seen[index]) return false;
        seen[index] = true;
    }
    return true;
}

/// Nothing if the promise has proved false: a search then meets other vertices from each start.
template <class I>
std::optional<Ordering> order_as_promised(const Communicator& comm, const CsrRows<I>& rows,
                                          const OrderOptions& options) {
    const Graph graph = graph_from_csr(comm, rows, CsrPromise::symmetric_pattern);
    std::optional<Ordering> ordering;
    const bool failed = failure_of([&] { ordering = order_nodes(graph, options); }).has_value();
    if (failed || !is_permutation(ordering->permutation.local())) ordering.reset();
    return ordering;
}

OrderOptions options_from(const Communicator& comm, const semigrid_order_options& given, Index base) {
    require(comm, given.start_count == 0 || (given.start_count > 0 && given.starts != nullptr),
            "start_count is negative, or the starts are NULL");
    OrderOptions options{.effort = given.effort != 0 ? given.effort : 1,
                         .block_size = given.block_size != 0 ? given.block_size : 1,
                         .local = given.local != 0};
    std::uint64_t digest =
        mix(mix(given.method, options.block_size), mix(std::bit_cast<std::uint64_t>(options.effort), options.local));
    for (const Index start : std::span(given.starts, static_cast<std::size_t>(given.start_count))) {
        options.starts.push_back(start - base);
        digest = mix(digest, start - base);
    }
    require_same(comm, digest, "method and options");
    const int method = given.method & ~SEMIGRID_SYMMETRIC;
    if (method < SEMIGRID_RCM || method > SEMIGRID_BEST_PROFILE)
        throw Error(fmt::format("{} is no method", given.method));
    if (method != SEMIGRID_RCM)
        options.objective = method == SEMIGRID_BEST_PROFILE ? Objective::profile : Objective::bandwidth;
    return options;
}

template <class I>
Ordering order_and_measure(const Communicator& comm, const CsrRows<I>& rows, const semigrid_order_options& given,
                           semigrid_figures* figures) {
    const OrderOptions options = options_from(comm, given, rows.base);
    const bool measures = comm.all_reduce<Or>(figures != nullptr);
    // Anywhere else, the test of symmetry is too small a part of the work to be worth leaving out.
    if (given.method == (SEMIGRID_RCM | SEMIGRID_SYMMETRIC) && comm.size() == 1 && !measures &&
        options.block_size == 1) {
        if (auto ordering = order_as_promised(comm, rows, options)) return std::move(*ordering);
    }
    BeforeAndAfter found;
    Ordering ordering = order(comm, rows, options, measures ? &found : nullptr);
    const auto& [before, after] = found;
    if (figures != nullptr)
        *figures = {before.bandwidth, after.bandwidth, before.profile, after.profile, ordering.components};
    return ordering;
}

void order_into(const Communicator& comm, const semigrid_csr* matrix, const semigrid_order_options* options,
                void* permutation, semigrid_figures* figures) {
    const semigrid_order_options given = options != nullptr ? *options : semigrid_order_options{};
    detail::with_rows(comm, matrix, [&]<class I>(const CsrRows<I>& rows) {
        require(comm, permutation != nullptr || rows.rows == 0, "the permutation is NULL");
        require(comm, comm.all_reduce<Plus>(rows.rows) - 1 + rows.base <= std::numeric_limits<I>::max(),
                "the rows are too many for indices of 4 bytes");
        const Ordering ordering = order_and_measure(comm, rows, given, figures);
        last_layout = ordering.kept_rows ? "rows" : "dealt";
        const auto write = [&](std::span<const Index> olds) {
            std::ranges::transform(olds, static_cast<I*>(permutation),
                                   [base = rows.base](Index old) { return static_cast<I>(old + base); });
        };
        const Layout& layout = ordering.permutation.layout();
        if (comm.all_reduce<And>(static_cast<Index>(layout.local_size()) == rows.rows))
            return write(ordering.permutation.local());
        write(gather_range(ordering.permutation, comm.sum_before(rows.rows), rows.rows));
    });
}

semigrid_order_options with_method(int method) {
    semigrid_order_options options{};
    options.method = method;
    return options;
}

}  // namespace
}  // namespace semigrid

using namespace semigrid;
using detail::callers_communicator;
using detail::status_of;

int semigrid_order_with(MPI_Comm comm, const semigrid_csr* matrix, const semigrid_order_options* options,
                        void* permutation, semigrid_figures* figures) {
    return status_of([&] { order_into(callers_communicator(comm), matrix, options, permutation, figures); });
}

int semigrid_order_with_serial(const semigrid_csr* matrix, const semigrid_order_options* options, void* permutation,
                               semigrid_figures* figures) {
    return status_of([&] { order_into(Communicator::without_mpi(), matrix, options, permutation, figures); });
}

int semigrid_order_with_f(MPI_Fint comm, const semigrid_csr* matrix, const semigrid_order_options* options,
                          void* permutation, semigrid_figures* figures) {
    return semigrid_order_with(detail::from_fortran(comm), matrix, options, permutation, figures);
}

int semigrid_order(MPI_Comm comm, const semigrid_csr* matrix, int method, void* permutation,
                   semigrid_figures* figures) {
    const semigrid_order_options options = with_method(method);
    return semigrid_order_with(comm, matrix, &options, permutation, figures);
}

int semigrid_order_serial(const semigrid_csr* matrix, int method, void* permutation, semigrid_figures* figures) {
    const semigrid_order_options options = with_method(method);
    return semigrid_order_with_serial(matrix, &options, permutation, figures);
}

int semigrid_order_f(MPI_Fint comm, const semigrid_csr* matrix, int method, void* permutation,
                     semigrid_figures* figures) {
    return semigrid_order(detail::from_fortran(comm), matrix, method, permutation, figures);
}

const char* semigrid_last_layout() { return last_layout; }
