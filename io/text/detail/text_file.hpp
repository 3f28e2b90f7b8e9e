#pragma once

#include <string>

#include <semigrid/io/detail/input_file.hpp>

namespace semigrid::detail {

/// A text file that ranks and threads read at any offset. If a byte-order mark says UTF-16 or UTF-32, rank 0 reads a
/// copy in UTF-8.
class TextFile {
public:
    /// Collective. Throws if the file is missing, a folder or empty.
    TextFile(const Communicator& comm, const std::string& path) : TextFile(InputFile(comm, path)) {}
    explicit TextFile(InputFile bytes);

    const InputFile& bytes() const { return bytes_; }
    const Communicator& communicator() const { return bytes_.communicator(); }
    const std::string& name() const { return bytes_.name(); }
    int readers() const { return bytes_.readers(); }

    /// In bytes, without a byte-order mark.
    Index size() const { return bytes_.size() - mark_bytes_; }

    /// The first bytes, on every rank, without a byte-order mark.
    std::string_view head() const {
        return std::string_view(bytes_.head()).substr(static_cast<std::size_t>(mark_bytes_));
    }

    /// Reads exactly `count` bytes, which must lie within the file.
    void read(Index offset, std::size_t count, char* text) const { bytes_.read(mark_bytes_ + offset, count, text); }

private:
    InputFile bytes_;
    Index mark_bytes_ = 0;
};

}  // namespace semigrid::detail
