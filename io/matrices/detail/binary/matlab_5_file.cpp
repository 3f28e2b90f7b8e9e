#include <fmt/format.h>
#include <matio.h>

#include <cstring>

#include <semigrid/io/matrices/detail/binary/matlab_file.hpp>

namespace semigrid::detail {
namespace {

struct MatlabVariable {
    std::shared_ptr<matvar_t> data;  // which keeps the structure that it is a field of
    std::string name;
};

std::optional<NumberType> type_of_matlab(matio_types type) {
    const int bytes = static_cast<int>(Mat_SizeOf(type));
    const auto is_among = [&](std::initializer_list<matio_types> types) { return std::ranges::count(types, type) > 0; };
    if (is_among({MAT_T_INT8, MAT_T_INT16, MAT_T_INT32, MAT_T_INT64})) return {{NumberType::signed_integer, bytes}};
    if (is_among({MAT_T_UINT8, MAT_T_UINT16, MAT_T_UINT32, MAT_T_UINT64}))
        return {{NumberType::unsigned_integer, bytes}};
    if (is_among({MAT_T_SINGLE, MAT_T_DOUBLE})) return {{NumberType::real, bytes}};
    return std::nullopt;
}

/// The variables, and the fields of those that are one structure.
std::vector<MatlabVariable> read_variables(const InputFile& file) {
    Mat_LogInitFunc("semigrid", [](int, auto /*message*/) {});  // which is const in later versions
    // This name also reaches a scratch copy.
    const std::string path = fmt::format("/proc/self/fd/{}", file.descriptor().number());
    const std::unique_ptr<mat_t, decltype(&Mat_Close)> mat(Mat_Open(path.c_str(), MAT_ACC_RDONLY), &Mat_Close);
    if (mat == nullptr) throw LocalError(file.name() + ": the MATLAB file is damaged");
    std::vector<MatlabVariable> variables;
    while (matvar_t* const next = Mat_VarReadNext(mat.get())) {
        const std::shared_ptr<matvar_t> top(next, &Mat_VarFree);
        const std::string name = top->name != nullptr ? top->name : "";
        variables.push_back({top, name});
        const bool is_structure = top->class_type == MAT_C_STRUCT && top->data != nullptr && top->rank == 2 &&
                                  top->dims[0] == 1 && top->dims[1] == 1;
        for (unsigned k = 0; is_structure && k < Mat_VarGetNumberOfFields(next); ++k) {
            matvar_t* const field = Mat_VarGetStructFieldByIndex(next, k, 0);
            if (field != nullptr && field->name != nullptr)
                variables.push_back({{top, field}, name + '.' + field->name});
        }
    }
    return variables;
}

/// The wanted one, and the likeliest others: sparse before full, and then matrices before vectors.
std::vector<MatlabVariable> matrices_among(std::vector<MatlabVariable> variables, const std::string& wanted) {
    const auto likelihood = [](const MatlabVariable& variable) {
        const matvar_t& data = *variable.data;
        if (data.rank != 2 || data.dims == nullptr) return 0;
        const bool is_vector = data.dims[0] < 2 || data.dims[1] < 2;
        if (data.class_type == MAT_C_SPARSE) return is_vector ? 1 : 3;
        return data.class_type < MAT_C_DOUBLE || data.class_type > MAT_C_UINT64 || is_vector ? 0 : 2;
    };
    int greatest = 1;
    for (const MatlabVariable& variable : variables) greatest = std::max(greatest, likelihood(variable));
    std::erase_if(variables, [&](const MatlabVariable& variable) {
        return likelihood(variable) < (variable.name == wanted ? 1 : greatest);
    });
    return variables;
}

}  // namespace

ArrayMatrix matlab_5_matrix(const InputFile& file, const std::string& wanted) {
    const std::vector<MatlabVariable> matrices = matrices_among(read_variables(file), wanted);
    std::vector<std::string> names(matrices.size());
    std::ranges::transform(matrices, names.begin(), &MatlabVariable::name);
    const std::size_t chosen = choose_variable(names, wanted, file.name());
    const std::shared_ptr<matvar_t> a = matrices[chosen].data;

    const auto require = [&](bool holds) {
        if (!holds)
            throw LocalError(file.name() + ": the MATLAB file is damaged, or its matrix does not fit in memory");
    };
    const auto array = [&](const void* numbers, std::optional<NumberType> type, Index size) -> NumberArray {
        if (size == 0) return {};
        require(numbers != nullptr && type);
        const NumberType known = type.value_or(NumberType{});
        return {known, size, [keeps_the_numbers = a, numbers, known](Index first, Index count, char* bytes) {
                    std::memcpy(bytes, static_cast<const char*>(numbers) + first * known.bytes, count * known.bytes);
                }};
    };
    require(a->data != nullptr && a->dims[0] <= INT32_MAX && a->dims[1] <= INT32_MAX);
    ArrayMatrix matrix{.storage = ArrayMatrix::Storage::dense,
                       .transposed = true,
                       .rows = static_cast<Index>(a->dims[0]),
                       .columns = static_cast<Index>(a->dims[1])};
    const void* values = a->data;
    Index count = matrix.rows * matrix.columns;
    if (a->class_type == MAT_C_SPARSE) {
        const auto& sparse = *static_cast<const mat_sparse_t*>(a->data);
        matrix.storage = ArrayMatrix::Storage::pointers;
        matrix.major = array(sparse.jc, NumberType{NumberType::unsigned_integer, 4}, sparse.njc);
        matrix.minor = array(sparse.ir, NumberType{NumberType::unsigned_integer, 4}, sparse.nir);
        matrix.is_real = a->isLogical == 0;
        matrix.has_spare_room = true;
        values = sparse.data;
        count = sparse.ndata;
    }
    if (a->isComplex != 0 && count > 0) {
        require(values != nullptr);
        const auto& parts = *static_cast<const mat_complex_split_t*>(values);
        matrix.imaginary_parts = array(parts.Im, type_of_matlab(a->data_type), count);
        values = parts.Re;
    }
    matrix.values = array(values, type_of_matlab(a->data_type), count);
    return matrix;
}

}  // namespace semigrid::detail
