# cmake -Dnames=... -Dpaths=... -Doutput=FILE -P Embed.cmake: writes the source of assets() in apps/viewers/assets.hpp.
set(table "")
foreach(name path IN ZIP_LISTS names paths)
  file(READ ${path} hex HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "${hex}")
  string(APPEND table "    {\"${name}\", \"${escaped}\"sv},\n")
endforeach()
file(WRITE ${output} "#include <semigrid/apps/viewers/assets.hpp>
using namespace std::literals;
std::span<const semigrid::app::Asset> semigrid::app::assets() {
  static constexpr Asset all[] = {\n${table}  };
  return all;
}
")
