// Formats that fields come in and that semigrid does not read, so that a refusal can name them.
#pragma once

#include <string>
#include <string_view>

namespace semigrid::insitu::detail {

/// These throw a LocalError if they know the format. `head` is the file's first kilobyte.
void refuse_foreign_format(const std::string& path, std::string_view head);
void refuse_foreign_folder(const std::string& path);

}  // namespace semigrid::insitu::detail
