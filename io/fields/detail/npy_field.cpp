#include <fcntl.h>

#include <filesystem>

#include <semigrid/io/detail/npy_header.hpp>
#include <semigrid/io/fields/detail/dataset_store.hpp>
#include <semigrid/io/system_failure.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::insitu::detail {
namespace {

/// Its one dataset has the file's name.
class NpyStore : public DatasetStore {
public:
    explicit NpyStore(BinaryArray array) : array_(std::move(array)) {}

    std::vector<std::string> paths() const override { return {std::filesystem::path(array_.path).stem()}; }

    std::optional<Dataset> find(const std::string& path) const override {
        if (path != paths().front()) return std::nullopt;
        Dataset dataset{path, array_.type};
        for (const Index size : array_.shape) dataset.dimensions.push_back({size});
        return dataset;
    }

    void read(const std::string& /*path*/, const Slab& slab, Reals to) const override { array_.read(slab, to); }

private:
    BinaryArray array_;
};

}  // namespace

FieldFile open_npy_field(const std::string& path, const FieldFormat& format) {
    const semigrid::detail::Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC), path);
    if (!file.is_open()) throw_errno(path, "open");
    const auto header = semigrid::detail::read_npy_header(file, path);
    if (!header.type || header.type->kind == NumberType::complex)
        throw LocalError(path + ": the NumPy type is " + in_quotes(header.type_code) +
                         ", but a field has real numbers");
    if (header.end() < file.size())
        throw LocalError(path +
                         ": the file goes on after its first array; save the steps as one array, or in a file each");
    const BinaryArray array{path, header.offset, *header.type, header.shape, header.first_axis_fastest};
    return open_dataset_field(path, format, [array] { return std::make_unique<NpyStore>(array); });
}

}  // namespace semigrid::insitu::detail
