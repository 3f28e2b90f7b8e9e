// POSIX files, with short reads and writes retried and failures turned into messages.
#pragma once

#include <string>
#include <string_view>
#include <utility>

#include <semigrid/primitives/model/types.hpp>

namespace semigrid::detail {

class Descriptor {
public:
    Descriptor() = default;
    /// Owns `number`. `name` is what messages call the file.
    Descriptor(int number, std::string name) : number_(number), name_(std::move(name)) {}
    Descriptor(Descriptor&& other) noexcept { *this = std::move(other); }
    Descriptor& operator=(Descriptor&& other) noexcept {
        std::swap(number_, other.number_);
        std::swap(name_, other.name_);
        return *this;
    }
    ~Descriptor();

    /// A file in the temporary folder that vanishes when it is closed.
    static Descriptor scratch(const std::string& name);

    bool is_open() const { return number_ >= 0; }
    int number() const { return number_; }
    const std::string& name() const { return name_; }
    Index size() const;

    /// Enough of the first bytes to hold any signature.
    std::string head() const;

    /// Reads fewer bytes only at the end of the file. A negative offset means the current position.
    std::size_t read(char* data, std::size_t bytes, Index offset = -1) const;
    void write(std::string_view data, Index offset = -1) const;

    /// Network file systems may report a failed write only here.
    void close();

private:
    int number_ = -1;
    std::string name_;
};

}  // namespace semigrid::detail
