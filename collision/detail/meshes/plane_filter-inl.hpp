// Clears most pairs whose boxes meet, a vector of them at once. Each gets one plane, square to the
// shortest way between its primitives in the middle of the span. If that plane parts them by more
// than the reach at both ends, it does so throughout. distance/features.hpp has the terms.
//
// Highway includes this once for each instruction set.
#if defined(EXACT4_PLANE_FILTER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACT4_PLANE_FILTER_INL
#undef EXACT4_PLANE_FILTER_INL
#else
#define EXACT4_PLANE_FILTER_INL
#endif

#include <hwy/highway.h>

#include <cstring>
#include <limits>

#include <exact4/collision/detail/meshes/tracks.hpp>
#include <exact4/predicates/detail/lane_bits-inl.hpp>

HWY_BEFORE_NAMESPACE();
namespace exact4::detail::HWY_NAMESPACE {

template <class Side>
class PlaneFilter {
 public:
  static constexpr std::size_t width = 16;
  using Spot = typename Track<Side>::Spot;

  /// The corners 0, 1 and 2 here are the polygon's first, second and last.
  HWY_INLINE void set_corner(std::size_t lane, std::size_t corner, std::size_t time,
                             const Spot& first, const Spot& second) {
    const Spot difference = first + second * Spot{-1, -1, -1, 1};  // Blurs add.
    std::memcpy(&spots_[corner][time][4 * lane], &difference, sizeof difference);
  }

  /// Those of the first `count` lanes that stay beyond the reach up to this share of the window.
  /// The bits of later lanes mean nothing.
  std::uint64_t cleared(std::size_t count, bool is_parallelogram, Side share, Side reach) {
    std::uint64_t found = 0;
    for (std::size_t lane = 0; lane < count; lane += hn::Lanes(Tag())) {
      const Lanes error = unpack(lane, share);
      aim(is_parallelogram);
      const Lanes needed = hn::Add(error, hn::Set(Tag(), reach * (1 + 16 * unit) + tiny));
      const Lanes least = hn::Min(least_height(ends_[0], is_parallelogram),
                                  least_height(ends_[1], is_parallelogram));
      found |= lane_bits(Tag(), hn::Gt(least, needed)) << lane;
    }
    return found;
  }

 private:
  using Tag = hn::CappedTag<Side, width>;
  using Lanes = hn::Vec<Tag>;
  static constexpr Side unit = std::numeric_limits<Side>::epsilon() / 2;
  static constexpr Side tiny = 0x1p16F * std::numeric_limits<Side>::min();

  /// Some instruction sets have vectors that cannot be members, so these are kept as numbers.
  struct Triple {
    alignas(64) Side numbers[3][width];

    HWY_INLINE Lanes operator[](std::size_t axis) const { return hn::Load(Tag(), numbers[axis]); }
    HWY_INLINE void set(std::size_t axis, Lanes value) { hn::Store(value, Tag(), numbers[axis]); }
  };

  static HWY_INLINE Lanes dot(const Triple& a, const Triple& b) {
    return hn::MulAdd(a[0], b[0], hn::MulAdd(a[1], b[1], hn::Mul(a[2], b[2])));
  }

  static HWY_INLINE Lanes largest(Lanes x, Lanes y, Lanes z) {
    return hn::Max(hn::Abs(x), hn::Max(hn::Abs(y), hn::Abs(z)));
  }

  /// Fills ends_ and middle_, and returns how far a height may be off.
  ///
  /// With s for the size below, a coordinate has 6 roundings of s, and a height 9 sqrt(3). The
  /// parallelogram's fourth height adds three of those, and 5 sqrt(3) of its own: 56 in all. It
  /// also inherits sqrt(3) times the blurs.
  HWY_INLINE Lanes unpack(std::size_t lane, Side share) {
    const Tag d;
    const Lanes time = hn::Set(d, share);
    Lanes size = hn::Zero(d);
    Lanes blur = hn::Zero(d);
    for (std::size_t corner = 0; corner < 3; ++corner) {
      Lanes x0, y0, z0, blur0, x1, y1, z1, blur1;  // NOLINT(readability-isolate-declaration)
      hn::LoadInterleaved4(d, &spots_[corner][0][4 * lane], x0, y0, z0, blur0);
      hn::LoadInterleaved4(d, &spots_[corner][1][4 * lane], x1, y1, z1, blur1);
      size = hn::Max(size, hn::MulAdd(time, largest(x1, y1, z1), largest(x0, y0, z0)));
      blur = hn::Add(blur, hn::MulAdd(time, blur1, blur0));
      const auto keep = [&](std::size_t axis, Lanes start, Lanes end) HWY_ATTR {
        const Lanes reached = hn::MulAdd(time, hn::Sub(end, start), start);
        ends_[0][corner].set(axis, start);
        ends_[1][corner].set(axis, reached);
        middle_[corner].set(axis, hn::Add(start, reached));  // Only its direction is used.
      };
      keep(0, x0, x1);
      keep(1, y0, y1);
      keep(2, z0, z1);
    }
    return hn::MulAdd(size, hn::Set(d, 64 * unit), hn::Add(blur, blur));
  }

  /// Takes the nearest point of a side as the direction, if it is nearer than `least`.
  HWY_INLINE void try_side(const Triple& from, const Triple& side, Lanes& least) {
    const Tag d;
    const Lanes along = hn::Div(dot(from, side), hn::Add(dot(side, side), hn::Set(d, tiny)));
    const Lanes back = hn::Min(hn::Max(along, hn::Set(d, Side{-1})), hn::Zero(d));
    Triple point;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      point.set(axis, hn::NegMulAdd(back, side[axis], from[axis]));
    }
    const auto is_nearer = hn::Lt(dot(point, point), least);
    least = hn::Min(dot(point, point), least);
    for (std::size_t axis = 0; axis < 3; ++axis) {
      direction_.set(axis, hn::IfThenElse(is_nearer, point[axis], direction_[axis]));
    }
  }

  /// Guesses direction_. It is no longer than 1 + 5 roundings, or makes every height NaN.
  HWY_INLINE void aim(bool is_parallelogram) {
    const Tag d;
    Triple first;
    Triple second;
    Triple third;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      first.set(axis, hn::Sub(middle_[1][axis], middle_[0][axis]));
      second.set(axis, hn::Sub(middle_[2][axis], middle_[0][axis]));
      third.set(axis, is_parallelogram ? second[axis] : hn::Sub(second[axis], first[axis]));
      direction_.set(axis, hn::Zero(d));
    }
    Lanes least = hn::Set(d, std::numeric_limits<Side>::max());
    try_side(middle_[0], first, least);
    try_side(middle_[0], second, least);
    try_side(middle_[1], third, least);
    if (is_parallelogram) try_side(middle_[2], first, least);

    // The foot's (u, v), times the Gram determinant.
    const Lanes mixed = dot(first, second);
    const Lanes on_first = dot(middle_[0], first);
    const Lanes on_second = dot(middle_[0], second);
    const Lanes u = hn::MulSub(mixed, on_second, hn::Mul(dot(second, second), on_first));
    const Lanes v = hn::MulSub(mixed, on_first, hn::Mul(dot(first, first), on_second));
    const Lanes whole = hn::MulSub(dot(first, first), dot(second, second), hn::Mul(mixed, mixed));
    const auto is_inside = hn::And(hn::Gt(hn::Min(u, v), hn::Zero(d)),
                                   hn::Lt(is_parallelogram ? hn::Max(u, v) : hn::Add(u, v), whole));
    Triple normal;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const std::size_t i = (axis + 1) % 3;
      const std::size_t j = (axis + 2) % 3;
      normal.set(axis, hn::MulSub(first[i], second[j], hn::Mul(first[j], second[i])));
    }
    const Lanes sign = hn::CopySign(hn::Set(d, Side{1}), dot(normal, middle_[0]));
    for (std::size_t axis = 0; axis < 3; ++axis) {
      direction_.set(axis,
                     hn::IfThenElse(is_inside, hn::Mul(sign, normal[axis]), direction_[axis]));
    }
    const Lanes length = hn::Sqrt(hn::Add(dot(direction_, direction_), hn::Set(d, tiny)));
    const Lanes inverse = hn::Div(hn::Set(d, Side{1}), length);
    for (std::size_t axis = 0; axis < 3; ++axis) {
      direction_.set(axis, hn::Mul(direction_[axis], inverse));
    }
  }

  HWY_INLINE Lanes least_height(const Triple (&corners)[3], bool is_parallelogram) const {
    const Lanes first = dot(direction_, corners[0]);
    const Lanes second = dot(direction_, corners[1]);
    const Lanes last = dot(direction_, corners[2]);
    const Lanes least = hn::Min(first, hn::Min(second, last));
    return is_parallelogram ? hn::Min(least, hn::Sub(hn::Add(second, last), first)) : least;
  }

  alignas(64) Side spots_[3][2][4 * width] = {};  // By corner, time and lane.
  Triple ends_[2][3];
  Triple middle_[3];
  Triple direction_;
};

}  // namespace exact4::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
