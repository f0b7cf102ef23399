#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <exact4/structures/index.hpp>

namespace exact4::test {

/// The answers to a batch of queries, in every mode that suits their kind.
struct Answers {
  std::vector<bool> detected;
  std::vector<std::size_t> counts;
  std::vector<std::vector<Id>> reports;
  std::vector<std::optional<Hit>> first_hits;
  std::vector<std::vector<Contact>> all_hits;
};

/// Who decides each pair when all are tried.
enum class Judge { oracle, predicates };

Answers try_every_pair(const Shapes& objects, const Shapes& queries, Judge judge);
Answers ask_in_batches(const Index& index, const Shapes& queries);
Answers ask_singly(const Index& index, const Shapes& queries);

/// Comparing with this makes a failed test print the fault.
inline const std::string no_fault;

/// The first wrong answer, with the query and an object to blame; or no_fault.
std::string fault(const Answers& given, const Answers& expected, const Shapes& objects,
                  const Shapes& queries);

inline std::vector<Engine> all_engines() {
  return {Engine::scan, Engine::bvh, Engine::multilevel, Engine::partition, Engine::automatic};
}

/// Those, and the GPU's.
inline std::vector<std::pair<Engine, Device>> all_engines_and_devices() {
  std::vector<std::pair<Engine, Device>> all{{Engine::scan, Device::gpu},
                                             {Engine::bvh, Device::gpu}};
  for (const Engine engine : all_engines()) all.emplace_back(engine, Device::cpu);
  return all;
}

}  // namespace exact4::test
