#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include <semigrid/io/fields/detail/cf_conventions.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::insitu::detail {
namespace {

std::string shape_text(const Dataset& dataset) {
    std::vector<Index> sizes;
    sizes.reserve(dataset.dimensions.size());
    for (const Dataset::Dimension& dimension : dataset.dimensions) sizes.push_back(dimension.size);
    return fmt::format("{}", fmt::join(sizes, " x "));
}

/// Those with two axes or more that do not just describe another. One with too many is kept only to be refused.
std::vector<Dataset> fields_in(const DatasetStore& store) {
    std::vector<Dataset> fields;
    std::set<std::string> companions;
    for (const std::string& path : store.paths()) {
        std::optional<Dataset> dataset = store.find(path);
        if (!dataset) continue;
        for (const Dataset& companion : companions_of(store, *dataset)) {
            if (companion.path != path) companions.insert(companion.path);
        }
        if (dataset->dimensions.size() >= 2) fields.push_back(std::move(*dataset));
    }
    std::erase_if(fields, [&](const Dataset& dataset) { return companions.contains(dataset.path); });
    const auto has_too_many_axes = [](const Dataset& dataset) {
        return std::ranges::count_if(dataset.dimensions, [](const auto& dimension) { return dimension.size > 1; }) > 4;
    };
    if (!std::ranges::all_of(fields, has_too_many_axes)) std::erase_if(fields, has_too_many_axes);
    return fields;
}

Dataset choose_dataset(const DatasetStore& store, const std::string& path, const std::optional<std::string>& wanted) {
    if (wanted) {
        if (std::optional<Dataset> found = store.find(*wanted); found && found->dimensions.size() >= 2) return *found;
    }
    const std::vector<Dataset> fields = fields_in(store);
    if (fields.size() == 1 && !wanted) return fields[0];
    if (fields.empty()) throw LocalError(path + ": the file has no dataset of numbers with 2 axes or more");
    std::string list;
    for (const Dataset& field : fields) list += fmt::format("\n  {}  {}", in_quotes(field.path), shape_text(field));
    throw LocalError(fmt::format("{}: {}give --dataset one of these (slowest axis first):{}", path,
                                 wanted ? "no field is named " + in_quotes(*wanted) + "; " : "", list));
}

Slab slab_of(const FieldAxes& axes, std::size_t rank, Index step, const Box& box) {
    Slab slab{std::vector<Index>(rank, 0), std::vector<Index>(rank, 1)};
    if (axes.time) slab.begin[*axes.time] = step;
    for (int axis = 0; const std::size_t dimension : axes.space) {
        slab.begin[dimension] = box.begin[axis];
        slab.count[dimension] = box.size(axis++);
    }
    return slab;
}

}  // namespace

FieldFile open_dataset_field(const std::string& path, const FieldFormat& format, StoreOpener open) {
    if (!format.dims.empty() || format.type || format.big_endian)
        throw LocalError(path +
                         ": this file states its own sizes and type: leave out --dims, --dtype and --big-endian");
    const std::unique_ptr<DatasetStore> store = open();
    const Dataset dataset = choose_dataset(*store, path, format.dataset);
    const std::string what = fmt::format("{}: {} is {}", path, in_quotes(dataset.path), shape_text(dataset));
    double values = 1;
    for (const Dataset::Dimension& dimension : dataset.dimensions) values *= static_cast<double>(dimension.size);
    if (!(values > 0)) throw LocalError(what + ", so it has no values");
    if (values > 0x1p53) throw LocalError(what + ", and the limit is 2^53 values");
    FieldFile field;
    const FieldAxes axes = read_axes(*store, dataset, format, what, field);
    field.encoding = encoding_of(dataset, what, field.warnings);
    field.is_named = true;
    const std::string units = dataset.text("units");
    field.label = dataset.name() + (units.empty() ? "" : " (" + units + ")");
    field.read = [open = std::move(open), axes, name = dataset.path, rank = dataset.dimensions.size()](
                     Index step, const Box& box, Reals to) { open()->read(name, slab_of(axes, rank, step, box), to); };
    return field;
}

}  // namespace semigrid::insitu::detail
