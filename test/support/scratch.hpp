#pragma once

#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>

#include <semigrid/test/support/helpers.hpp>

namespace semigrid::test {

/// A folder that all ranks share for the length of a test.
class Scratch {
public:
    Scratch()
        : folder_(std::filesystem::temp_directory_path() /
                  ("semigrid-test-" + std::to_string(world().broadcast(getpid())))) {
        if (world().rank() == 0) std::filesystem::create_directories(folder_);
        world().barrier();
    }
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch() {
        world().barrier();
        std::error_code ignored;
        if (world().rank() == 0) std::filesystem::remove_all(folder_, ignored);
    }

    std::string path(const std::string& name) const { return folder_ / name; }

    std::string write(const std::string& name, const std::string& bytes) const {
        world().barrier();
        if (world().rank() == 0) std::ofstream(path(name), std::ios::binary) << bytes;
        world().barrier();
        return path(name);
    }

    std::string read(const std::string& name) const {
        std::ostringstream bytes;
        bytes << std::ifstream(path(name), std::ios::binary).rdbuf();
        world().barrier();
        return bytes.str();
    }

    std::ptrdiff_t count_files() const {
        world().barrier();
        const auto count = std::distance(std::filesystem::directory_iterator(folder_), {});
        world().barrier();
        return count;
    }

private:
    std::filesystem::path folder_;
};

}  // namespace semigrid::test
