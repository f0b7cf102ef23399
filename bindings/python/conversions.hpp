#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

#include <span>
#include <utility>
#include <vector>

#include <exact4/kernel/interrupt.hpp>
#include <exact4/kernel/mesh.hpp>
#include <exact4/kernel/progress.hpp>
#include <exact4/kernel/shapes.hpp>
#include <exact4/structures/index.hpp>
#include <exact4/structures/point_set.hpp>

// The compiled half of the package takes and gives flat arrays. The Python half shapes them.
namespace exact4::python {

namespace nb = nanobind;

/// From a float, or anything with an integer numerator and denominator.
Rational to_rational(nb::handle number);
nb::object to_fraction(const Rational& value);

template <class Item>
using InputArray = nb::ndarray<const Item, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
template <class Item>
using Array = nb::ndarray<nb::numpy, Item, nb::ndim<1>>;

template <class Item>
Array<Item> to_array(std::vector<Item> items) {
  items.reserve(1);  // NumPy would take a null pointer for a request to allocate.
  auto* kept = new std::vector<Item>(std::move(items));
  const nb::capsule owner(
      kept, [](void* vector) noexcept { delete static_cast<std::vector<Item>*>(vector); });
  return Array<Item>(kept->data(), {kept->size()}, owner);
}

/// A float64 array, or a list of exact numbers. It is made with the GIL, and read without.
class Numbers {
 public:
  explicit Numbers(nb::handle numbers);

  std::size_t size() const { return doubles_.size() + exact_.size(); }
  Rational operator[](std::size_t i) const { return exact_.empty() ? doubles_[i] : exact_[i]; }
  /// Empty unless they came as an array.
  std::span<const double> doubles() const { return doubles_; }

  /// Each `dimension` numbers are a point; its other coordinates are 0.
  std::vector<Point> points(std::size_t dimension) const;
  PointSet point_set(std::size_t dimension) const;
  std::vector<Rational> rationals() const;
  Shapes shapes(std::size_t points_per_shape, ShapeKind kind = ShapeKind::simplex) const;

 private:
  InputArray<double> array_;
  std::span<const double> doubles_;
  std::vector<Rational> exact_;
};

/// (numbers as Numbers takes them, points in a shape).
nb::tuple from_shapes(const Shapes& shapes);
/// As Numbers takes them.
std::variant<Array<double>, std::vector<Rational>> from_point_set(const PointSet& points);
nb::list from_point(const Point& point);
nb::dict to_dict(const Statistics& figures);

inline std::string to_path(const nb::bytes& path) { return {path.c_str(), path.size()}; }

/// Gives up the GIL while it lasts.
class WithoutGil {
 public:
  WithoutGil() : state_(PyEval_SaveThread()) {}
  WithoutGil(const WithoutGil&) = delete;
  WithoutGil& operator=(const WithoutGil&) = delete;
  ~WithoutGil() { take_back(); }

  /// Lets Python's signal handlers run now and then, so that Ctrl-C cancels the work.
  Progress signal_poll() const;

 private:
  void take_back() const noexcept;

  PyThreadState* state_;
};

/// Runs work(progress) without the GIL. Any call that may wait for one of the library's locks needs
/// this, as the lock's holder may be waiting for the GIL to poll.
template <class Work>
auto released(const Work& work) {
  const WithoutGil scope;
  const InterruptScope interrupt([poll = scope.signal_poll()] { poll(0, 0); });
  return work(scope.signal_poll());
}

void bind_queries(nb::module_& module);
void bind_gpu(nb::module_& module);
void bind_collisions(nb::module_& module);
void bind_contacts(nb::module_& module);
void bind_arrangements(nb::module_& module);
void bind_meshes(nb::module_& module);
void bind_checks(nb::module_& module);

}  // namespace exact4::python

// nanobind fixes these names.
// NOLINTBEGIN(readability-identifier-naming)
template <>
struct nanobind::detail::type_caster<exact4::Rational> {
  NB_TYPE_CASTER(exact4::Rational, io_name("float | fractions.Fraction", "fractions.Fraction"))

  template <class Flags>
  bool from_python(handle source, Flags /*flags*/, cleanup_list* /*cleanup*/) noexcept {
    try {
      value = exact4::python::to_rational(source);
      return true;
    } catch (...) {
      return false;
    }
  }

  static handle from_cpp(const exact4::Rational& number, rv_policy /*policy*/,
                         cleanup_list* /*cleanup*/) noexcept {
    try {
      return exact4::python::to_fraction(number).release();
    } catch (python_error& error) {
      error.restore();
    } catch (...) {
      PyErr_NoMemory();
    }
    return {};
  }
};
// NOLINTEND(readability-identifier-naming)
