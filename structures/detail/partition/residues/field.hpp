#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include <exact4/kernel/detail/view.hpp>

namespace exact4::detail::partition {

/// A line or a 2-flat by its ten Pluecker coordinates, modulo a prime and between -p/2 and p/2.
/// Those of a flat are those of its dual, so the dot product of the two is their determinant.
using ResidueRow = std::array<std::int16_t, 10>;

/// A line or a 2-flat as a graph over three of the five homogeneous coordinates, modulo a prime.
struct ResidueChart {
  /// The last two coordinates, as linear forms in the first three.
  std::array<std::array<std::uint16_t, 3>, 2> forms;
  /// For a line: the equation of its shadow on those three, as a position in Field::slice().
  std::uint32_t shadow;
};

/// The integers modulo an odd prime below 2^15. As 2 has an inverse there, each double has a
/// residue.
class Field {
 public:
  using Triple = std::array<int, 3>;

  explicit Field(int prime);

  int prime() const { return prime_; }

  /// Of a shape of two or three points. It is all zero if they are dependent modulo the prime.
  ResidueRow row_of(const ShapeView& shape) const;

  // The rest is for primes below 128. It works in coordinates that are mixed by a fixed linear map,
  // so that the axes are nothing special. No linear map can make dependent vectors independent.

  /// Nothing if the shape is no such graph, which befalls one flat in p, and one line in p^2.
  std::optional<ResidueChart> chart_of(const ShapeView& shape) const;

  /// The points of the projective plane, each with a 1 as its first coordinate that is not 0.
  std::size_t slice_count() const { return prime_ * (prime_ + 1) + 1; }
  Triple slice(std::size_t position) const;
  /// The positions of the p + 1 that satisfy this equation, which is itself a slice().
  std::vector<std::size_t> slices_on(const Triple& equation) const;

 private:
  using Homogeneous = std::array<int, 5>;

  /// From 0 up to the prime, for a magnitude below 2^31.
  int reduced(int value) const {
    const auto positive = static_cast<std::uint64_t>(value + offset_);
    return static_cast<int>((static_cast<unsigned __int128>(positive * reciprocal_) * prime_) >>
                            64);
  }
  int residue_of(double value) const;
  /// (1, x, y, z, w), times the denominators.
  Homogeneous vector_of(const PointView& point) const;
  Homogeneous mixed(const Homogeneous& vector) const;
  /// Of a triple that is not zero.
  std::size_t position_of(const Triple& point) const;
  Triple cross(const Homogeneous& first, const Homogeneous& second) const;

  int prime_;
  std::int64_t offset_;       // A multiple of the prime that makes such values positive.
  std::uint64_t reciprocal_;  // 2^64 over the prime, rounded up.
  std::vector<std::uint16_t> powers_of_two_;  // From a double's least exponent on.
  std::array<std::uint8_t, 128> inverses_{};
  std::array<Homogeneous, 5> mixer_{};
};

}  // namespace exact4::detail::partition
