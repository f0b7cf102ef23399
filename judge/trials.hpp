#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include <exact4/kernel/progress.hpp>

// Hunts for input on which another implementation fails, and shrinks it.
namespace exact4 {

/// Families of input, from the easiest up. All are in doubles.
enum class TrialFamily {
  generic,        ///< Random points.
  grid,           ///< Small integers, on which shapes touch and share flats.
  collapsed,      ///< The same, and a shape's own points may be dependent.
  long_mantissa,  ///< The grid's degeneracies, exactly, in numbers of some 50 bits.
  last_bit,       ///< Degenerate but for rounding, or but for one last bit.
  extreme,        ///< Exponents from subnormal to nearly the greatest, and far from the origin.
};

/// Such as "last-bit".
std::string_view family_name(TrialFamily family);
/// The inverse of family_name. Throws ArgumentError, listing the names, for any other text.
TrialFamily family_from_name(std::string_view name);

/// What the rows of a trial hold.
struct TrialForm {
  enum class Task {
    query,        ///< Objects and queries of 1 to 5 points each.
    orientation,  ///< Queries of `dimension` + 1 points.
    vertex_face,  ///< Queries of the 24 numbers of a MovingPair.
    edge_edge,
    in_sphere,  ///< Queries of `dimension` + 2 points.
    hull,       ///< Queries of one point, which together span the space.
    delaunay,
    inside,  ///< Queries of one point. The objects are such points too, and their hull is the
             ///< solid.
  };

  Task task = Task::query;
  /// These two are for Task::query.
  std::size_t query_points = 2;
  std::size_t object_points = 4;
  /// A point's coordinates: 2, 3 or 4. Collisions always have 3.
  std::size_t dimension = 4;
};

/// Coordinates, row after row.
struct Trial {
  std::vector<double> objects;
  std::vector<double> queries;
};

enum class TrialOutcome { passed, wrong_answer, crashed, hung };

struct TrialOptions {
  /// Within one release, the same seed gives the same trials.
  std::uint64_t seed = 1;
  /// In the order to try them; all if empty.
  std::vector<TrialFamily> families = {};
  /// Trials of each family. A trial has many queries.
  std::size_t rounds = 32;
  /// Shrinking stops after this long.
  double shrink_seconds = 60;
  /// Counts trials, until one fails.
  Progress progress = {};
};

struct FailedTrial {
  Trial trial;
  TrialOutcome outcome;
  TrialFamily family;
  /// Whether shrinking ran to its end: dropping any one row, or simplifying any one number, makes
  /// the failure go away or change.
  bool is_minimal;
};

/// Calls `run` on seeded trials, and shrinks the first that does not pass. Shrinking keeps the
/// outcome, and flattens neither a shape nor the whole, lest it slip from one fault to another.
/// Throws ArgumentError for another dimension, or for shapes whose points could not be independent.
std::optional<FailedTrial> find_failure(const TrialForm& form,
                                        const std::function<TrialOutcome(const Trial&)>& run,
                                        const TrialOptions& options = {});

}  // namespace exact4
