#pragma once

#include <utility>
#include <vector>

#include <exact4/structures/index.hpp>

namespace exact4::test {

using PairList = std::vector<std::pair<Id, Id>>;

// Within one set if `queries` is `objects` itself.
template <class Test>
PairList passing_pairs(const Shapes& objects, const Shapes& queries, const Test& test) {
  PairList pairs;
  for (Id i = 0; i < objects.size(); ++i) {
    const Shape object = objects[i];
    for (Id j = &queries == &objects ? i + 1 : 0; j < queries.size(); ++j) {
      if (test(object, queries[j])) pairs.emplace_back(i, j);
    }
  }
  return pairs;
}

}  // namespace exact4::test
