#pragma once

#include <string>

#include <semigrid/io/detail/descriptor.hpp>
#include <semigrid/primitives/parallel/communicator.hpp>

namespace semigrid::detail {

/// A text file that ranks and threads read at any offset, as one char for each code unit. UTF-16 and UTF-32 are
/// narrowed on the fly, so they split among ranks like any other file. "-" is standard input.
class TextFile {
public:
    /// Collective. Throws if the file is missing, a folder or empty.
    TextFile(const Communicator& comm, const std::string& path);

    const Communicator& communicator() const { return comm_; }
    const std::string& name() const { return name_; }

    /// In code units, without a byte-order mark.
    Index size() const { return facts_.units; }

    /// The first this many ranks can read: all, or only rank 0 if it had to unpack the file.
    int readers() const { return facts_.readers; }

    /// Reads exactly `count` units, which must lie within the file.
    void read(Index offset, std::size_t count, char* text) const;

private:
    struct Facts {
        Index bytes = 0;
        Index units = 0;
        int mark_bytes = 0;
        int unit_bytes = 1;
        bool big_endian = false;
        int readers = 1;
    };

    void open_and_examine(const std::string& path);
    void detect_encoding(std::string_view head);

    Communicator comm_;
    std::string name_;
    Descriptor file_;
    Facts facts_;
};

}  // namespace semigrid::detail
