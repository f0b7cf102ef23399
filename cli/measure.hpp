#pragma once

#include <cmath>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>

#include <cli/session.hpp>

namespace exact4::cli {

/// The number as text, or null; and under KEY_rounded its nearest double, if it has one.
inline void add_measure(const std::string& key, const std::optional<Rational>& exact,
                        const Session& session, nlohmann::ordered_json& facts) {
  facts[key] = exact ? nlohmann::ordered_json(session.format(*exact)) : nlohmann::ordered_json();
  if (exact && std::isfinite(exact->to_double())) facts[key + "_rounded"] = exact->to_double();
}

}  // namespace exact4::cli
