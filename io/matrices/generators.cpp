#include <semigrid/io/matrices/generators.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include <semigrid/io/matrices/detail/generators/generator_kinds.hpp>
#include <semigrid/io/text/spec.hpp>
#include <semigrid/io/text/strings.hpp>
#include <semigrid/primitives/parallel/threads.hpp>

namespace semigrid {
namespace {

using detail::Generator;

Generator stencil(Spec& spec, std::size_t dimensions, Index star, Index box) {
    detail::Stencil stencil;
    std::copy_n(spec.sizes(dimensions).begin(), dimensions, stencil.sides.begin());
    const Index points = spec.option("points", star);
    if (points != star && points != box)
        throw LocalError(fmt::format("points must be {} or {}, not {}", star, box, points));
    stencil.diagonals = points == box;
    stencil.unknowns = spec.option("unknowns", 1);
    if (stencil.unknowns > 4096) throw LocalError("unknowns must be at most 4096");
    return detail::stencil_generator(stencil);
}

struct Kind {
    std::string_view name;
    std::string_view form;
    std::string_view meaning;
    Generator (*make)(Spec& spec, std::uint64_t seed);
};

constexpr std::array<Kind, 6> kinds{{
    {"stencil2d", "XxY[,points=5|9][,unknowns=K]", "a 2D mesh",
     [](Spec& spec, std::uint64_t) { return stencil(spec, 2, 5, 9); }},
    {"stencil3d", "XxYxZ[,points=7|27][,unknowns=K]", "a 3D mesh",
     [](Spec& spec, std::uint64_t) { return stencil(spec, 3, 7, 27); }},
    {"banded", "N[,width=W]", "a full band, W (5) on each side",
     [](Spec& spec, std::uint64_t) { return detail::banded_generator(spec.sizes(1)[0], spec.option("width", 5, 0)); }},
    {"path", "N", "a tridiagonal matrix",
     [](Spec& spec, std::uint64_t) { return detail::banded_generator(spec.sizes(1)[0], 1); }},
    {"rmat", "SCALE[,edges=E]", "a power-law graph of 2^SCALE vertices, E (16) edges each",
     [](Spec& spec, std::uint64_t seed) {
         const Index scale = spec.sizes(1)[0];
         if (scale > 56)
             throw LocalError(fmt::format("the size is the logarithm of the vertex count, at most 56, not {}", scale));
         return detail::rmat_generator(static_cast<int>(scale), spec.option("edges", 16), seed);
     }},
    {"components", "COUNT[,side=S]", "COUNT separate 9-point meshes of S x S (5 x 5)",
     [](Spec& spec, std::uint64_t) {
         const Index side = spec.option("side", 5);
         return detail::stencil_generator({{side, side, 1}, true, 1, spec.sizes(1)[0]});
     }},
}};

const Kind* find_kind(std::string_view spec) {
    const std::string name = lower_case(spec.substr(0, spec.find(':')));
    const auto* kind = std::find_if(kinds.begin(), kinds.end(), [&](const Kind& k) { return k.name == name; });
    return kind != kinds.end() ? kind : nullptr;
}

class GeneratorSource : public EntrySource {
public:
    GeneratorSource(const Communicator& comm, std::string text, Feedback feedback)
        : comm_(comm), text_(std::move(text)), feedback_(std::move(feedback)) {
        const Kind* kind = find_kind(text_);
        if (kind == nullptr)
            throw Error(fmt::format("{}: there is no such generator. The kinds are\n{}", text_, generator_help()));
        const auto failure = failure_of([&] {
            Spec spec(text_);
            const auto seed = static_cast<std::uint64_t>(spec.option("seed", 1, 0));
            generator_ = kind->make(spec, seed);
            if (spec.flag("shuffle")) shuffle_.emplace(generator_.shape.rows, seed);
            spec.finish();
        });
        if (failure) throw Error(fmt::format("{}: {} (the form is {}:{})", text_, *failure, kind->name, kind->form));
    }

    const Communicator& communicator() const override { return comm_; }
    std::string name() const override { return text_; }
    Shape shape() const override { return generator_.shape; }
    std::optional<bool> may_repeat() const override { return false; }

    void stream(const EntrySink& sink) override {
        constexpr Index entries_in_a_round = Index{1} << 18;
        const Index first = part_begin(generator_.items, comm_.rank(), comm_.size());
        const Index count = part_begin(generator_.items, comm_.rank() + 1, comm_.size()) - first;
        const int threads =
            threads_for(static_cast<std::size_t>(generator_.shape.stored / comm_.size()), elementwise_grain);
        const Index rounds =
            comm_.all_reduce<Max>(generator_.shape.stored / comm_.size() / threads / entries_in_a_round + 1);
        for (Index round = 0; round < rounds; ++round) {
            agree(comm_, [&] {
                parallel_parts(static_cast<std::size_t>(count), threads,
                               [&](int thread, std::size_t begin, std::size_t end) {
                                   const auto bound = [&](Index part) {
                                       return first + static_cast<Index>(begin + part_begin(end - begin, part, rounds));
                                   };
                                   emit(bound(round), bound(round + 1), sink, thread);
                               });
            });
            sink.flush();
            feedback_.progress(static_cast<double>(round + 1) / static_cast<double>(rounds));
        }
    }

private:
    void emit(Index begin, Index end, const EntrySink& sink, int thread) const {
        const Index step = std::max<Index>(1, 512 / std::max<Index>(1, generator_.shape.stored / generator_.items));
        for (Buffer<Entry> entries; begin < end; begin += step, entries.clear()) {
            generator_.emit(begin, std::min(end, begin + step), entries);
            Indexed<Index> column{0, -1};  // the last one shuffled, since entries come by column
            for (std::size_t k = 0; shuffle_ && k < entries.size(); ++k) {
                Entry& entry = entries[k];
                if (column.index != entry.column) column = {(*shuffle_)(entry.column), entry.column};
                const Index row = (*shuffle_)(entry.row);
                entry.row = std::max(row, column.value);
                entry.column = std::min(row, column.value);
            }
            sink.add(entries, thread);
        }
    }

    Communicator comm_;
    std::string text_;
    Feedback feedback_;
    Generator generator_{};
    std::optional<detail::Shuffle> shuffle_;
};

}  // namespace

bool is_generator_spec(std::string_view text) {
    return text.find(':') != std::string_view::npos && find_kind(text) != nullptr;
}

std::unique_ptr<EntrySource> open_generator(const Communicator& comm, const std::string& spec, Feedback feedback) {
    return std::make_unique<GeneratorSource>(comm, spec, std::move(feedback));
}

std::string generator_help() {
    std::string help;
    for (const Kind& kind : kinds)
        help += fmt::format("  {:<43} {}\n", fmt::format("{}:{}", kind.name, kind.form), kind.meaning);
    return help + "  Each also takes ,shuffle to number the vertices at random, and ,seed=S.";
}

}  // namespace semigrid
