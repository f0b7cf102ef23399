#include <exact4/io/input_coordinates.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <functional>
#include <mutex>
#include <utility>

#include <exact4/collision/detail/bodies/bodies_access.hpp>
#include <exact4/kernel/detail/duplicates.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/detail/view.hpp>
#include <exact4/kernel/mesh.hpp>
#include <exact4/predicates/detail/ccd/motion.hpp>
#include <exact4/structures/detail/point_set_access.hpp>

namespace exact4 {
namespace {

/// A pass over the input costs about this many times less than hashing it.
constexpr int scans_before_hashing = 8;

/// The bits of a double without its sign.
using Magnitude = std::uint64_t;

Magnitude magnitude_of(double number) { return std::bit_cast<Magnitude>(number) << 1 >> 1; }

std::size_t home_of(Magnitude key, std::size_t slots) {
  return detail::hash_combine(0, key) % slots;
}

}  // namespace

/// One input, as rows of coordinates. The first few questions scan it; later ones use a hash table.
class InputCoordinates::Part {
 public:
  Part(std::size_t rows, std::size_t width, std::function<detail::PointView(std::size_t)> row)
      : rows_(rows), width_(width), row_(std::move(row)) {}

  bool holds(Magnitude wanted) {
    const std::lock_guard lock(mutex_);
    if (scans_ < scans_before_hashing) {
      ++scans_;
      return any_of([wanted](Magnitude found) { return found == wanted; });
    }
    if (slots_.empty()) slots_ = hashed();
    return slot_for(wanted, slots_) == wanted;
  }

 private:
  static constexpr Magnitude vacant = ~Magnitude{0};

  /// Over the coordinates that are doubles: 1/10 does not stand for 0.1.
  template <class Test>
  bool any_of(const Test& test) const {
    for (std::size_t row = 0; row < rows_; ++row) {
      detail::poll_now_and_then(row);
      const auto [nearest, exact] = row_(row);
      for (std::size_t column = 0; column < width_; ++column) {
        const bool is_double = exact == nullptr || exact[column].is_double();
        if (is_double && test(magnitude_of(nearest[column]))) return true;
      }
    }
    return false;
  }

  std::vector<Magnitude> hashed() const {
    std::vector<Magnitude> slots(rows_ * width_ * 3 / 2 + 1, vacant);
    // Each waits a few turns, while its slot comes into the cache.
    std::array<Magnitude, 16> waiting{};
    waiting.fill(vacant);
    std::size_t turn = 0;
    const auto insert = [&slots](Magnitude key) { slot_for(key, slots) = key; };
    any_of([&](Magnitude found) {
      __builtin_prefetch(&slots[home_of(found, slots.size())]);
      insert(std::exchange(waiting[turn++ % waiting.size()], found));
      return false;
    });
    std::ranges::for_each(waiting, insert);
    return slots;
  }

  /// Where it is, or would go. Some slot is always vacant.
  static Magnitude& slot_for(Magnitude key, std::vector<Magnitude>& slots) {
    std::size_t at = home_of(key, slots.size());
    while (slots[at] != vacant && slots[at] != key) at = at + 1 < slots.size() ? at + 1 : 0;
    return slots[at];
  }

  std::size_t rows_;
  std::size_t width_;
  std::function<detail::PointView(std::size_t)> row_;
  std::mutex mutex_;
  int scans_ = 0;
  std::vector<Magnitude> slots_;
};

InputCoordinates::InputCoordinates(const Shapes& shapes)
    : parts_{std::make_shared<Part>(
          shapes.size(), 4 * shapes.points_per_shape(),
          [&shapes](std::size_t id) { return detail::view(shapes, id)[0]; })} {}

InputCoordinates::InputCoordinates(const Mesh& mesh)
    : parts_{std::make_shared<Part>(mesh.vertices.size(), 4, [&mesh](std::size_t id) {
        return detail::view(mesh.vertices[id]);
      })} {}

InputCoordinates::InputCoordinates(const PointSet& points)
    : parts_{std::make_shared<Part>(points.size(), points.dimension(),
                                    [list = detail::PointSetAccess::as_shapes(points)](
                                        std::size_t id) { return list[id][0]; })} {}

InputCoordinates::InputCoordinates(const Bodies& bodies)
    : InputCoordinates(detail::BodiesAccess::prisms(bodies)) {}

InputCoordinates::InputCoordinates(const std::vector<MovingPair>& pairs)
    : parts_{std::make_shared<Part>(pairs.size(), 4 * detail::path_size, [&pairs](std::size_t id) {
        const auto motion = detail::MotionView::of(pairs[id]);
        return detail::PointView{motion.nearest[0], motion.exact[0]};
      })} {}

void InputCoordinates::add(const InputCoordinates& other) {
  if (&other != this) parts_.insert(parts_.end(), other.parts_.begin(), other.parts_.end());
}

bool InputCoordinates::holds(double number) const {
  for (const auto& part : parts_) {
    if (part->holds(magnitude_of(number))) return true;
  }
  return false;
}

}  // namespace exact4
