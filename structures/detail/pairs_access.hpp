#pragma once

#include <exact4/structures/pairs.hpp>

namespace exact4::detail {

struct PairsAccess {
  static const Shapes& objects(const Pairs& pairs) { return pairs.index_.objects(); }
  /// Empty unless the pairs are `between`.
  static const std::optional<Shapes>& queries(const Pairs& pairs) { return pairs.queries_; }
};

}  // namespace exact4::detail
