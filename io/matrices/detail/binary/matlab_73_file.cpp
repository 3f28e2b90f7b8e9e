// A sparse matrix is a group, whose attribute MATLAB_sparse is its number of rows. Its datasets jc, ir and data are the
// compressed columns; with no entries it has only the first.
#include <semigrid/io/detail/hdf5.hpp>
#include <semigrid/io/detail/unpack.hpp>
#include <semigrid/io/matrices/detail/binary/matlab_file.hpp>

namespace semigrid::detail {
namespace {

class Matlab73 {
public:
    explicit Matlab73(const InputFile& file)
        : file_(file), damaged_(file.name() + ": the MATLAB file is cut off or damaged"), h5_(damaged_) {
        if (!file.is_in_place()) throw LocalError(file.name() + ": a MATLAB 7.3 file must be unpacked, and no pipe");
        root_ = h5_.own(H5Fopen(file.name().c_str(), H5F_ACC_RDONLY, H5P_DEFAULT));
    }

    ArrayMatrix read(const std::string& wanted) {
        find_sparse(root_, "");
        const std::size_t chosen = choose_variable(names_, wanted, file_.name());
        const hid_t group = groups_[chosen];
        ArrayMatrix matrix{.transposed = true, .rows = h5_.integer_attribute(group, "MATLAB_sparse").value_or(-1)};
        matrix.major = array(group, "jc", {NumberType::signed_integer, 8});
        matrix.minor = array(group, "ir", {NumberType::signed_integer, 8});
        matrix.values = array(group, "data", {NumberType::real, 8});
        matrix.columns = matrix.major.size - 1;
        matrix.has_spare_room = true;
        return matrix;
    }

private:
    /// Among the variables, and their fields.
    void find_sparse(hid_t parent, const std::string& prefix) {
        H5G_info_t members{};
        h5_.check(H5Gget_info(parent, &members));
        for (hsize_t k = 0; k < members.nlinks; ++k) {
            std::array<char, 256> name{};
            h5_.check(
                H5Lget_name_by_idx(parent, ".", H5_INDEX_NAME, H5_ITER_INC, k, name.data(), name.size(), H5P_DEFAULT));
            if (name[0] == '#' || !h5_.holds(parent, name.data())) continue;  // MATLAB's own groups start so
            hdf5::Handle member = h5_.own(H5Oopen(parent, name.data(), H5P_DEFAULT));
            if (H5Iget_type(member) != H5I_GROUP) continue;
            if (h5_.integer_attribute(member, "MATLAB_sparse")) {
                names_.push_back(prefix + name.data());
                groups_.push_back(std::move(member));
            } else if (prefix.empty()) {
                find_sparse(member, std::string(name.data()) + '.');
            }
        }
    }

    NumberArray array(hid_t group, const char* name, NumberType type) const {
        if (!h5_.holds(group, name)) return {type};
        const auto dataset = std::make_shared<hdf5::Handle>(h5_.own(H5Dopen2(group, name, H5P_DEFAULT)));
        const hdf5::Handle space = h5_.own(H5Dget_space(*dataset));
        if (H5Sget_simple_extent_ndims(space) != 1) throw LocalError(damaged_);
        const Index size = h5_.check(H5Sget_simple_extent_npoints(space));
        require_modest_expansion(file_.size(), size, file_.name());
        const hdf5::Handle stored = h5_.own(H5Dget_type(*dataset));
        const auto wanted =
            std::make_shared<hdf5::Handle>(h5_.own(H5Tcopy(type.is_integer() ? H5T_NATIVE_INT64 : H5T_NATIVE_DOUBLE)));
        if (!type.is_integer() && H5Tget_class(stored) == H5T_COMPOUND) {
            type = {NumberType::complex, 16};
            *wanted = h5_.own(H5Tcreate(H5T_COMPOUND, type.bytes));
            for (const auto& [part, offset] : {std::pair("real", 0), {"imag", 8}}) {
                h5_.check(H5Tget_member_index(stored, part));
                h5_.check(H5Tinsert(*wanted, part, offset, H5T_NATIVE_DOUBLE));
            }
        }
        return {type, size, [dataset, wanted, damaged = damaged_](Index first, Index count, char* bytes) {
                    const hdf5::Calls h5(damaged);
                    const auto start = static_cast<hsize_t>(first);
                    const auto length = static_cast<hsize_t>(count);
                    const hdf5::Handle in_file = h5.own(H5Dget_space(*dataset));
                    h5.check(H5Sselect_hyperslab(in_file, H5S_SELECT_SET, &start, nullptr, &length, nullptr));
                    h5.check(H5Dread(*dataset, *wanted, h5.own(H5Screate_simple(1, &length, nullptr)), in_file,
                                     H5P_DEFAULT, bytes));
                }};
    }

    const InputFile& file_;
    std::string damaged_;
    hdf5::Calls h5_;
    hdf5::Handle root_;
    std::vector<std::string> names_;
    std::vector<hdf5::Handle> groups_;
};

}  // namespace

ArrayMatrix matlab_73_matrix(const InputFile& file, const std::string& wanted) { return Matlab73(file).read(wanted); }

}  // namespace semigrid::detail
