#pragma once

#include <semigrid/apps/viewers/explorer/server/encoding.hpp>

namespace semigrid::app {

/// What served_source.js asks: "order" for an order's facts, and "cells" for a Request's cells. A request costs at most
/// two passes over the entries, beside computing an order, which happens once. Throws at a bad one. Collective.
nlohmann::json answer_explorer(ExploredMatrix& matrix, const std::string& route, const nlohmann::json& request);

}  // namespace semigrid::app
