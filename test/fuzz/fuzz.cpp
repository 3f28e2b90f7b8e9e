// libFuzzer's entry. SEMIGRID_FUZZ names the reader; its samples are put in the last argument, the corpus's folder.

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iostream>

#include <semigrid/io/text/detail/lines.hpp>
#include <semigrid/primitives/model/tuning.hpp>
#include <semigrid/test/fuzz/readers.hpp>

namespace {

const semigrid::test::Reader* chosen = nullptr;
std::string input_path;

}  // namespace

// NOLINTBEGIN(readability-identifier-naming)
extern "C" int LLVMFuzzerInitialize(int* argc, char*** argv) {
    const char* const name = std::getenv("SEMIGRID_FUZZ");
    for (const auto& reader : semigrid::test::readers()) {
        if (name == nullptr) std::cout << reader.name << '\n';
        if (name != nullptr && reader.name == name) chosen = &reader;
    }
    if (chosen == nullptr) std::exit(name == nullptr ? 0 : 2);
    for (int k = 0; const std::string& sample : chosen->samples)
        std::ofstream((*argv)[*argc - 1] + ("/sample" + std::to_string(k++))) << sample;
    input_path = std::filesystem::absolute((*argv)[*argc - 1] + std::string(".input"));
    static const semigrid::TuningScope small_blocks({.text_block_bytes = 64});
    return MPI_Init(nullptr, nullptr);
}

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    static const semigrid::Grid grid = semigrid::Grid::of_this_rank();
    const std::string text(data, size);
    std::filesystem::remove(input_path);
    if (!(std::ofstream(input_path) << text << std::flush)) std::abort();
    try {
        chosen->read(grid, input_path, text);
    } catch (const semigrid::Error&) {
        return 0;  // refused, as bad input should be
    }
    return 0;
}
// NOLINTEND(readability-identifier-naming)
