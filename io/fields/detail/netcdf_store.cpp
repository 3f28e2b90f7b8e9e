#include <fmt/format.h>
#include <netcdf.h>

#include <filesystem>

#include <semigrid/io/fields/detail/cf_conventions.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::insitu::detail {
namespace {

std::optional<NumberType> number_type_of(nc_type type) {
    using enum NumberType::Kind;
    static const std::map<nc_type, NumberType> types{{NC_BYTE, {signed_integer, 1}},
                                                     {NC_SHORT, {signed_integer, 2}},
                                                     {NC_INT, {signed_integer, 4}},
                                                     {NC_INT64, {signed_integer, 8}},
                                                     {NC_UBYTE, {unsigned_integer, 1}},
                                                     {NC_USHORT, {unsigned_integer, 2}},
                                                     {NC_UINT, {unsigned_integer, 4}},
                                                     {NC_UINT64, {unsigned_integer, 8}},
                                                     {NC_FLOAT, {real, 4}},
                                                     {NC_DOUBLE, {real, 8}}};
    return types.contains(type) ? std::optional(types.at(type)) : std::nullopt;
}

class NetcdfStore : public DatasetStore {
public:
    explicit NetcdfStore(std::string path) : path_(std::move(path)) {
        // netCDF would fetch a relative path that looks like an address.
        check(nc_open(std::filesystem::canonical(path_).c_str(), NC_NOWRITE, &file_));
    }
    ~NetcdfStore() override { nc_close(file_); }

    std::vector<std::string> paths() const override {
        std::vector<std::string> all;
        add_paths(file_, all);
        std::ranges::sort(all);
        return all;
    }

    std::optional<Dataset> find(const std::string& path) const override {
        const std::optional<Variable> variable = locate(path);
        const std::optional<NumberType> type = variable ? number_type_of(type_of(*variable)) : std::nullopt;
        if (!variable || !type) return std::nullopt;
        Dataset dataset{.path = path, .type = *type, .default_fill = netcdf_default_fill(*type)};
        for (const int id : dimension_ids(*variable)) dataset.dimensions.push_back(dimension_of(variable->group, id));
        for (const char* name : cf_attributes) dataset.attributes[name] = attribute_of(*variable, name);
        return dataset;
    }

    void read(const std::string& path, const Slab& slab, Reals values) const override {
        const std::optional<Variable> variable = locate(path);
        if (!variable || dimension_ids(*variable).size() != slab.count.size())
            throw LocalError(path_ + ": the file has changed");
        const std::vector<std::size_t> begin(slab.begin.begin(), slab.begin.end());
        const std::vector<std::size_t> count(slab.count.begin(), slab.count.end());
        const auto get = [&](auto typed, auto* to) {
            return typed(variable->group, variable->id, begin.data(), count.data(), to);
        };
        const int status = std::holds_alternative<float*>(values) ? get(nc_get_vara_float, std::get<float*>(values))
                                                                  : get(nc_get_vara_double, std::get<double*>(values));
        if (status != NC_ERANGE) check(status);  // which an infinity causes, after all values have been read
    }

private:
    struct Variable {
        int group;
        int id;
    };

    void check(int status) const {
        if (status == NC_NOERR) return;
        const std::string reason = nc_strerror(status);
        const bool lacks_filter = lower_case(reason).find("filter") != std::string::npos;
        throw LocalError(fmt::format("{}: the NetCDF file cannot be read ({}){}", path_, reason,
                                     lacks_filter ? "; put the filter's plugin in HDF5_PLUGIN_PATH" : ""));
    }

    template <class Inquire>
    std::vector<int> ids(int group, Inquire inquire) const {
        int count = 0;
        check(inquire(group, &count, nullptr));
        std::vector<int> found(count);
        if (count > 0) check(inquire(group, &count, found.data()));
        return found;
    }

    template <class Inquire, class... Ids>
    std::string name_from(Inquire inquire, Ids... of) const {
        std::array<char, NC_MAX_NAME + 1> name{};
        check(inquire(of..., name.data()));
        return name.data();
    }

    std::vector<int> dimension_ids(const Variable& variable) const {
        return ids(variable.group, [&](int group, int* count, int* found) {
            return found == nullptr ? nc_inq_varndims(group, variable.id, count)
                                    : nc_inq_vardimid(group, variable.id, found);
        });
    }

    nc_type type_of(const Variable& variable) const {
        nc_type type = NC_NAT;
        check(nc_inq_vartype(variable.group, variable.id, &type));
        return type;
    }

    std::size_t length_of(int group, int dimension) const {
        std::size_t length = 0;
        check(nc_inq_dimlen(group, dimension, &length));
        return length;
    }

    /// "a/b/" for the group /a/b.
    std::string prefix_of(int group) const {
        int parent = 0;
        if (nc_inq_grp_parent(group, &parent) != NC_NOERR) return "";
        return prefix_of(parent) + name_from(nc_inq_grpname, group) + '/';
    }

    void add_paths(int group, std::vector<std::string>& all) const {
        for (const int id : ids(group, nc_inq_varids))
            all.push_back(prefix_of(group) + name_from(nc_inq_varname, group, id));
        for (const int inner : ids(group, nc_inq_grps)) add_paths(inner, all);
    }

    std::optional<Variable> locate(const std::string& path) const {
        const std::vector<std::string> parts = split(path, '/');
        Variable variable{file_, 0};
        for (const std::string& group : std::span(parts).first(parts.size() - 1)) {
            if (!group.empty() && nc_inq_grp_ncid(variable.group, group.c_str(), &variable.group) != NC_NOERR)
                return std::nullopt;
        }
        if (nc_inq_varid(variable.group, parts.back().c_str(), &variable.id) != NC_NOERR) return std::nullopt;
        return variable;
    }

    /// A dimension and its coordinate variable may belong to any group around the one that uses them.
    Dataset::Dimension dimension_of(int group, int id) const {
        Dataset::Dimension dimension{static_cast<Index>(length_of(group, id)), name_from(nc_inq_dimname, group, id)};
        do {
            dimension.unlimited |= std::ranges::count(ids(group, nc_inq_unlimdims), id) > 0;
            Variable same_name{group, 0};
            if (dimension.coordinate.empty() &&
                nc_inq_varid(group, dimension.name.c_str(), &same_name.id) == NC_NOERR &&
                dimension_ids(same_name) == std::vector{id})
                dimension.coordinate = prefix_of(group) + dimension.name;
        } while (nc_inq_grp_parent(group, &group) == NC_NOERR);
        if (dimension.name.starts_with("phony_dim_")) dimension.name.clear();  // as netCDF calls those of plain HDF5
        return dimension;
    }

    Dataset::Attribute attribute_of(const Variable& variable, const char* name) const {
        Dataset::Attribute attribute;
        nc_type type = NC_NAT;
        std::size_t length = 0;
        if (nc_inq_att(variable.group, variable.id, name, &type, &length) != NC_NOERR || length == 0) return attribute;
        if (const auto number = number_type_of(type); number && length <= 64) {
            attribute = {std::vector<double>(length), number->kind == NumberType::real};
            check(nc_get_att_double(variable.group, variable.id, name, attribute.numbers.data()));
        } else if (type == NC_CHAR) {
            attribute.text.resize(length + 1);
            check(nc_get_att_text(variable.group, variable.id, name, attribute.text.data()));
            attribute.text.resize(attribute.text.find('\0'));
        } else if (type == NC_STRING && length == 1) {
            char* text = nullptr;
            check(nc_get_att_string(variable.group, variable.id, name, &text));
            attribute.text = text != nullptr ? text : "";
            nc_free_string(1, &text);
        }
        return attribute;
    }

    std::string path_;
    int file_ = -1;
};

}  // namespace

std::unique_ptr<DatasetStore> open_netcdf_store(const std::string& path) {
    check_classic_netcdf(path);
    return std::make_unique<NetcdfStore>(path);
}

}  // namespace semigrid::insitu::detail
