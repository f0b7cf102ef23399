#pragma once

#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace exact4::bench {

enum class Unit { seconds, bytes, number };

/// What a figure's target bounds.
enum class Goal {
  speedup,    ///< baseline / ours, from below.
  overhead,   ///< ours / baseline, from above.
  footprint,  ///< ours, from above.
};

/// One line of the table: our cost beside a baseline's.
struct Figure {
  std::string work;
  double ours = 0;
  std::string baseline_name;
  double baseline = 0;
  std::optional<double> target = std::nullopt;
  Goal goal = Goal::speedup;
  Unit unit = Unit::seconds;
};

using Figures = std::vector<Figure>;

/// Define one at namespace scope to add a row. Rows run in the order of their names.
struct Row {
  Row(const std::string& name, std::function<Figures()> measure);
};

/// Thrown by a row that cannot run here. Any other exception fails the run.
struct Skipped : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The path of a public file under EXACT4_DATA. Throws Skipped if that is not set.
std::string data_path(const std::string& name);

enum class Clock { wall, processor };

/// The least time of each contender, over rounds in which they take turns.
std::vector<double> best_seconds(const std::vector<std::function<void()>>& contenders,
                                 Clock clock = Clock::wall);

/// Throws unless `ours` starts with `theirs`, which must not be empty.
template <class Answer>
void require_same(const std::vector<Answer>& ours, const std::vector<Answer>& theirs) {
  if (theirs.empty() || theirs.size() > ours.size())
    throw std::runtime_error("answers are missing");
  for (std::size_t query = 0; query < theirs.size(); ++query) {
    if (ours[query] != theirs[query]) {
      throw std::runtime_error("the answers to query " + std::to_string(query) + " differ");
    }
  }
}

}  // namespace exact4::bench
