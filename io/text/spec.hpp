// Specs on the command line: KIND:SIZE[,KEY=VALUE...][,FLAG...], in any letter case.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include <semigrid/primitives/model/types.hpp>

namespace semigrid {

/// Hands out the parts of a spec, and throws a LocalError at one that is wrong or left over.
class Spec {
public:
    explicit Spec(std::string_view text);

    const std::string& kind() const { return kind_; }

    /// The parts of the size between its x's, as written.
    const std::vector<std::string>& size_words() const { return sizes_; }

    /// `count` positive sizes. One size stands for all.
    std::vector<Index> sizes(std::size_t count) const;

    /// The whole number after `key=`, 1 for the key alone, or `otherwise`. Throws if a given one is below `least`.
    Index option(const std::string& key, Index otherwise, Index least = 1);
    bool flag(const std::string& key) { return option(key, 0, 0) != 0; }

    /// Throws if the spec has an option that nobody asked for.
    void finish() const;

    /// A whole number from `least` on. `what` names it in the message.
    static Index number(std::string_view text, std::string_view what, Index least = 1);

private:
    std::string kind_;
    std::vector<std::string> sizes_;
    std::map<std::string, std::string> options_;
    std::vector<std::string> asked_;
};

}  // namespace semigrid
