#pragma once

#include <cstddef>
#include <map>

namespace exact4::detail::cad {

/// Recent results of a pure function.
template <class Key, class Value>
class Memo {
 public:
  template <class Compute>
  Value get(const Key& key, const Compute& compute) {
    if (const auto found = known_.find(key); found != known_.end()) return found->second;
    if (known_.size() >= capacity) known_.clear();
    return known_.emplace(key, compute()).first->second;
  }

 private:
  static constexpr std::size_t capacity = 256;
  std::map<Key, Value> known_;
};

}  // namespace exact4::detail::cad
