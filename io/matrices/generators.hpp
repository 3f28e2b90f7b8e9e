// Matrices made on the fly, in parallel, the same for any number of ranks and threads.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include <semigrid/io/feedback.hpp>
#include <semigrid/primitives/streams/entry_stream.hpp>

namespace semigrid {

/// Whether the text starts with a generator's kind and a colon.
bool is_generator_spec(std::string_view text);

/// A spec is KIND:SIZE[,KEY=VALUE...][,shuffle], as in "stencil3d:100x100x100,points=27,shuffle".
/// Throws an Error that says what is wrong with it. Every rank gives the same; only streaming communicates.
std::unique_ptr<EntrySource> open_generator(const Communicator& comm, const std::string& spec, Feedback feedback = {});

/// A line on each kind and its options.
std::string generator_help();

}  // namespace semigrid
