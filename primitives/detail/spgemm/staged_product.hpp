// A product of matrices on their grid: the panels of each stage, a kernel on them, and the sum over the stages.
#pragma once

#include <semigrid/primitives/detail/entries/kept_entries.hpp>
#include <semigrid/primitives/detail/entries/merged_entries.hpp>
#include <semigrid/primitives/detail/spgemm/kernels.hpp>
#include <semigrid/primitives/detail/spgemm/panels.hpp>
#include <semigrid/primitives/detail/spgemm/product_limits.hpp>

namespace semigrid::detail {

enum class ProductForm : std::uint8_t { whole, without_mask, within_mask, transposed_within_mask };

/// This rank's block of the product. `mask` is its block of the mask, if the form has one. `halo`, if there is one, has
/// the columns of A that it needs. finish(entries, first) may drop entries of a column that is complete; `prunes` says
/// whether it ever does. Inside Grid::run.
template <class S, ProductForm Form, class A, class B, class Finish, class Y = Product<S, A, B>>
Storage<Y> staged_product(const Matrix<A>& a, const Matrix<B>& b, const Pattern* mask, const Halo* halo, bool prunes,
                          const Finish& finish) {
    const Communicator& members = a.grid().members();
    const Index entries = std::max(a.local_entries(), b.local_entries());
    const int stages = halo != nullptr ? 1 : count_stages(b.rows(), entries, std::max(sizeof(A), sizeof(B)));
    Storage<Y> sum;
    for (Stage stage{0, stages}; stage.number < stages; ++stage.number) {
        constexpr bool is_transposed = Form == ProductForm::transposed_within_mask;
        constexpr bool is_within_mask = is_transposed || Form == ProductForm::within_mask;
        const Storage<A> left = halo != nullptr ? halo_panel(a, *halo)
                                : is_transposed ? transposed_panel(a, stage)
                                                : row_panel(a, stage);
        const Storage<B> right = column_panel(b, stage);
        const Pattern& visits = is_transposed ? *mask : right.pattern;
        const ProductPlan plan = plan_product(left.pattern, visits);
        const Index room =
            is_within_mask ? most_block_entries : room_for_entries(members, plan.most_products, sizeof(Y));
        current_counter().work += Index{left.pattern.entries} + right.pattern.entries;

        const auto make_kernel = [&] {
            if constexpr (is_transposed) {
                return DotProducts<S, A, B>(left, right, *mask);
            } else if constexpr (is_within_mask) {
                return MaskedColumnProduct<S, A, B>(left, right, *mask);
            } else {
                return ColumnProduct<S, A, B>(left, right, mask);
            }
        };
        const auto make_finishing_kernel = [&] {
            return [&, kernel = make_kernel()](Slot column, Entries<Y>& product) mutable {
                const std::size_t first = product.size();
                kernel(column, product);
                if (stages == 1) finish(product, first);
            };
        };
        agree(members, [&] {
            const bool keeps_all = Form == ProductForm::whole && !prunes;
            if (keeps_all && plan.most_products > room && least_product_entries(left.pattern, right.pattern) > room)
                refuse_block_size(room);
            const Slot rows = is_transposed ? left.pattern.column_count : left.pattern.row_count;
            Storage<Y> part = block_by_columns<Y>(rows, plan.runs, room, make_finishing_kernel);
            sum = stage.number == 0 ? std::move(part) : union_of<S>(sum, part);
        });
    }
    return stages > 1 && prunes ? with_columns_edited(sum, finish) : sum;
}

}  // namespace semigrid::detail
