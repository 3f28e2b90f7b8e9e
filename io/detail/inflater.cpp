#include <semigrid/io/detail/inflater.hpp>

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <vector>

#include <semigrid/primitives/model/types.hpp>

namespace semigrid::detail {
namespace {

class Inflater {
public:
    Inflater(ByteStream packed, std::string name) : packed_(std::move(packed)), name_(std::move(name)) {
        constexpr int either_header = 32;
        if (inflateInit2(&stream_, MAX_WBITS + either_header) != Z_OK) throw std::bad_alloc();
    }
    Inflater(const Inflater&) = delete;
    Inflater& operator=(const Inflater&) = delete;
    ~Inflater() { inflateEnd(&stream_); }

    std::size_t read(char* data, std::size_t capacity) {
        const auto room = static_cast<uInt>(std::min<std::size_t>(capacity, 1 << 30));
        stream_.next_out = reinterpret_cast<Bytef*>(data);
        stream_.avail_out = room;
        while (stream_.avail_out == room) {
            if (stream_.avail_in == 0) {
                stream_.next_in = reinterpret_cast<Bytef*>(input_.data());
                stream_.avail_in = static_cast<uInt>(packed_(input_.data(), input_.size()));
                if (stream_.avail_in == 0 && between_streams_) break;
            }
            if (between_streams_ && *stream_.next_in == 0) {  // padding, as to a tape's block
                ++stream_.next_in;
                --stream_.avail_in;
                continue;
            }
            if (between_streams_) inflateReset(&stream_);
            const int status = inflate(&stream_, Z_NO_FLUSH);
            between_streams_ = status == Z_STREAM_END;
            if (status == Z_OK || status == Z_STREAM_END) continue;
            throw LocalError(fmt::format("{}: the packed file is cut off or damaged ({})", name_,
                                         stream_.msg != nullptr ? stream_.msg : "it ends too soon"));
        }
        return room - stream_.avail_out;
    }

private:
    ByteStream packed_;
    std::string name_;
    std::vector<char> input_ = std::vector<char>(std::size_t{1} << 16);
    z_stream stream_{};
    bool between_streams_ = false;
};

}  // namespace

ByteStream inflated(ByteStream packed, std::string name) {
    return [inflater = std::make_shared<Inflater>(std::move(packed), std::move(name))](
               char* data, std::size_t capacity) { return inflater->read(data, capacity); };
}

}  // namespace semigrid::detail
