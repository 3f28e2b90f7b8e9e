#include <semigrid/io/network/detail/profile_formats.hpp>

namespace semigrid::detail {

FlowLists read_otf2(const Communicator& /*comm*/, const std::string& anchor, const RankLimit& /*limit*/,
                    const Feedback& /*feedback*/) {
    throw Error(anchor +
                ": an OTF2 trace needs libotf2 (Debian: libotf2-trace-dev), and semigrid was built without it");
}

}  // namespace semigrid::detail
