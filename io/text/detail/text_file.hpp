#pragma once

#include <string>

#include <semigrid/io/detail/input_file.hpp>

namespace semigrid::detail {

/// A text file that ranks and threads read at any offset, as one char for each code unit. UTF-16 and UTF-32 are
/// narrowed on the fly, so they split among ranks like any other file.
class TextFile {
public:
    /// Collective. Throws if the file is missing, a folder or empty.
    TextFile(const Communicator& comm, const std::string& path) : TextFile(InputFile(comm, path)) {}
    explicit TextFile(InputFile bytes);

    const InputFile& bytes() const { return bytes_; }
    const Communicator& communicator() const { return bytes_.communicator(); }
    const std::string& name() const { return bytes_.name(); }
    int readers() const { return bytes_.readers(); }

    /// In code units, without a byte-order mark.
    Index size() const { return (bytes_.size() - encoding_.mark_bytes) / encoding_.unit_bytes; }

    /// Reads exactly `count` units, which must lie within the file.
    void read(Index offset, std::size_t count, char* text) const;

    /// Whether it is narrowed, which turns every letter beyond ASCII into '?'.
    bool is_wide() const { return encoding_.unit_bytes > 1; }

    /// Keeps those letters instead: rank 0 reads a copy in UTF-8, in which offsets differ. Collective.
    void convert_to_utf8();

private:
    struct Encoding {
        int mark_bytes = 0;
        int unit_bytes = 1;
        bool big_endian = false;
    };

    static Encoding encoding_of(std::string_view head);

    template <class Visit>
    void for_each_unit(Index offset, std::size_t count, Visit visit) const;

    InputFile bytes_;
    Encoding encoding_;
};

}  // namespace semigrid::detail
