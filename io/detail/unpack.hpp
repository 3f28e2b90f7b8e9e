// Inputs that cannot be read at an offset: pipes, compressed files and archives. Failures are LocalErrors.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include <semigrid/io/detail/descriptor.hpp>

namespace semigrid::detail {

/// Whether a file that starts with `head` is a zip archive of NumPy's arrays, which only make sense together.
bool is_numpy_archive(std::string_view head);

/// Whether it is compressed, or any other archive.
bool is_packed(std::string_view head);

/// Copies a pipe to a scratch file.
Descriptor spool(const Descriptor& pipe);

/// Throws if `unpacked` bytes are more than a file of `packed` bytes may give.
void require_modest_expansion(Index packed, Index unpacked, const std::string& name);

struct Unpacked {
    Descriptor file;
    std::string name;  // of the archive's member, or else as given
    bool is_wanted_member = false;
};

/// Unpacks to a scratch file, and verifies every checksum. Of an archive it takes the member that ArchiveChoice does.
Unpacked unpack(const Descriptor& packed, const std::string& name, const std::string& wanted);

/// Scratch files of the members that have one of the given names.
std::map<std::string, Descriptor> unpack_members(const Descriptor& packed, const std::string& name,
                                                 std::initializer_list<std::string_view> wanted);

}  // namespace semigrid::detail
