// What the page gets of a study, as data.js reads it, and the answers to its requests.
#pragma once

#include <semigrid/apps/viewers/commview/server/study.hpp>
#include <semigrid/apps/viewers/page.hpp>

namespace semigrid::app {

/// All ranks make the same. Everything is collective.
class Feed {
public:
    /// Takes as many pairs as fit in `room` bytes of text. Throws if the machine alone does not fit.
    Feed(Study study, std::size_t room);

    /// For a standalone page: adds the usual suggestions and their files, as far as they fit.
    void suggest_beforehand(const SearchBudget& remapping);

    /// The routes are "reroute", "remap" and "file". Throws at a request that is wrong, or asks for too much work.
    nlohmann::json answer(const std::string& route, const nlohmann::json& request);

    const nlohmann::json& data() const { return data_; }
    Index pairs_shown() const { return std::ssize(shown_); }

    /// Sentences on what there was no room for.
    std::vector<std::string> left_out() const { return data_.at("leftOut"); }

private:
    void show_pairs(Index count);
    void offer(const std::string& title, const Suggestion& suggestion);
    void leave_out(const std::string& sentence) { data_["leftOut"].push_back(sentence); }
    std::vector<Index> selection_in(const nlohmann::json& request, const Version& version) const;
    nlohmann::json version_json(const Version& version) const;
    nlohmann::json suggestion_json(const Suggestion& suggestion) const;
    nlohmann::json file_json(const Version& version, const std::string& format) const;

    Study study_;
    std::size_t room_;
    std::vector<Index> shown_;  // the flows that the page has, ascending
    nlohmann::json data_;
};

}  // namespace semigrid::app
