// Inputs that cannot be read at an offset: pipes, compressed files and archives.
#pragma once

#include <string_view>

#include <semigrid/io/detail/descriptor.hpp>

namespace semigrid::detail {

/// Whether a file that starts with `head` is compressed or an archive.
bool is_packed(std::string_view head);

/// Copies a pipe to a scratch file.
Descriptor spool(const Descriptor& pipe);

/// Unpacks to a scratch file. Of an archive it takes the only file, or the one named after its folder or the archive,
/// as the SuiteSparse collection names its matrices.
Descriptor unpack(const Descriptor& packed, const std::string& name);

}  // namespace semigrid::detail
