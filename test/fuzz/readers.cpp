#include <semigrid/test/fuzz/readers.hpp>

namespace semigrid::test {

const std::vector<Reader>& readers() {
    static const std::vector<Reader> all = [] {
        std::vector<Reader> joined;
        for (const auto& family : {matrix_readers(), network_readers(), field_readers(), option_readers()})
            joined.insert(joined.end(), family.begin(), family.end());
        return joined;
    }();
    return all;
}

}  // namespace semigrid::test
