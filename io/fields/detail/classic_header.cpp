// The header has the number of records, and lists of the dimensions, the attributes and the variables. Its numbers are
// big-endian. Version 2 widens the offsets to 64 bits, and version 5 the counts too.
#include <semigrid/io/fields/detail/dataset_store.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <vector>

#include <semigrid/primitives/model/types.hpp>

namespace semigrid::insitu::detail {
namespace {

/// Sizes are doubles, which cannot overflow.
class ClassicHeader {
public:
    explicit ClassicHeader(const std::string& path)
        : path_(path), file_(path, std::ios::binary), size_(static_cast<double>(std::filesystem::file_size(path))) {}

    void check() {
        std::array<char, 4> magic{};
        if (!file_.read(magic.data(), magic.size()) || std::string_view(magic.data(), 3) != "CDF") return;
        count_bytes_ = magic[3] == 5 ? 8 : 4;
        const int offset_bytes = magic[3] == 1 ? 4 : 8;
        const double records = count();
        for (double left = list_length(); left > 0; --left) {
            skip_name();
            dimensions_.push_back(count());
        }
        skip_attributes();
        std::vector<Variable> variables;
        for (double left = list_length(); left > 0; --left) variables.push_back(variable(offset_bytes));

        // The variables' records are interleaved, and padded unless there is only one such variable.
        const bool is_alone = std::ranges::count_if(variables, &Variable::has_records) == 1;
        double record_bytes = 0;
        for (const Variable& variable : variables) {
            if (variable.has_records) record_bytes += is_alone ? variable.bytes : padded(variable.bytes);
        }
        double needed = 0;
        for (const Variable& variable : variables) {
            if (variable.has_records && records == 0) continue;
            needed = std::max(
                needed, variable.begin + variable.bytes + (variable.has_records ? (records - 1) * record_bytes : 0));
        }
        if (needed > size_)
            throw LocalError(fmt::format("{}: the NetCDF file is cut off: it needs {:.0f} bytes, but has {:.0f}", path_,
                                         needed, size_));
    }

private:
    struct Variable {
        double begin = 0;
        double bytes = 1;  // of one record, if it has records
        bool has_records = false;
    };

    static double padded(double bytes) { return 4 * std::ceil(bytes / 4); }

    void require(bool condition) const {
        if (!condition) throw LocalError(path_ + ": the NetCDF file's header is damaged or cut off");
    }

    double number(int bytes) {
        double value = 0;
        for (int k = 0; k < bytes; ++k) value = 256 * value + file_.get();
        require(file_.good());
        return value;
    }
    double count() { return number(count_bytes_); }

    double list_length() {
        number(4);  // which kind of list it is
        return count();
    }

    void skip(double bytes) {
        require(bytes <= size_);
        file_.ignore(static_cast<std::streamsize>(padded(bytes)));
    }

    void skip_name() {
        constexpr double longest = 256;
        const double length = count();
        require(length >= 1 && length <= longest);
        skip(length);
    }

    double type_bytes() {
        constexpr std::array bytes{1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8};
        const double type = number(4);
        require(type >= 1 && type <= bytes.size());
        return bytes[static_cast<std::size_t>(type) - 1];
    }

    void skip_attributes() {
        for (double left = list_length(); left > 0; --left) {
            skip_name();
            const double bytes = type_bytes();
            skip(bytes * count());
        }
    }

    Variable variable(int offset_bytes) {
        constexpr double most_dimensions = 1024;
        Variable variable;
        skip_name();
        const double rank = count();
        require(rank <= most_dimensions);
        for (int k = 0; k < rank; ++k) {
            const double id = count();
            require(id < static_cast<double>(dimensions_.size()));
            const double length = dimensions_[static_cast<std::size_t>(id)];
            variable.has_records |= length == 0;
            variable.bytes *= std::max(length, 1.0);
        }
        skip_attributes();
        variable.bytes *= type_bytes();
        count();  // its size again, which is wrong beyond 4 GiB
        variable.begin = number(offset_bytes);
        return variable;
    }

    std::string path_;
    std::ifstream file_;
    double size_;
    int count_bytes_ = 4;
    std::vector<double> dimensions_;
};

}  // namespace

void check_classic_netcdf(const std::string& path) { ClassicHeader(path).check(); }

}  // namespace semigrid::insitu::detail
