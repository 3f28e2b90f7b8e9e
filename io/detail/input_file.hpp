#pragma once

#include <string>

#include <semigrid/io/detail/descriptor.hpp>
#include <semigrid/primitives/parallel/communicator.hpp>

namespace semigrid::detail {

/// The bytes of an input, to be read at any offset. A pipe, a compressed file or an archive's member is first copied
/// to a scratch file by rank 0. "-" is standard input.
class InputFile {
public:
    /// Collective. Throws if the file is missing, a folder, damaged or empty. Of an archive it takes `member`, if that
    /// is there.
    InputFile(const Communicator& comm, const std::string& path, const std::string& member = {});

    const Communicator& communicator() const { return comm_; }
    const std::string& name() const { return name_; }

    /// The name of the archive's member, or else the file's.
    const std::string& inner_name() const { return inner_name_; }

    Index size() const { return facts_.bytes; }

    /// The first bytes, on every rank.
    const std::string& head() const { return head_; }

    /// The first this many ranks can read: all, or only rank 0 if it made a copy or alone sees the file.
    int readers() const { return facts_.readers; }

    /// Whether rank 0 can open these same bytes by `name`.
    bool is_in_place() const { return facts_.in_place; }

    bool is_wanted_member() const { return is_wanted_member_; }

    /// What a user should hear of how the file was opened. Mostly empty.
    const std::string& remark() const { return remark_; }

    /// Open on the readers.
    const Descriptor& descriptor() const { return file_; }

    /// Reads exactly `count` bytes, which must lie within the file.
    void read(Index offset, std::size_t count, char* bytes) const;

    /// From now on the bytes are those of rank 0's `copy`. Collective.
    void replace(Descriptor copy);

private:
    struct Facts {
        Index bytes = 0;
        int readers = 1;
        bool in_place = false;
    };

    void open_on_rank_0(const std::string& path, const std::string& member);
    void share_facts();

    Communicator comm_;
    std::string name_;
    std::string inner_name_;
    std::string remark_;
    std::string head_;
    Descriptor file_;
    Facts facts_;
    bool is_wanted_member_ = false;
};

}  // namespace semigrid::detail
