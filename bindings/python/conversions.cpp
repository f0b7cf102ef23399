#include "conversions.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <exception>
#include <thread>

#include <exact4/gmp.hpp>

namespace exact4::python {
namespace {

// Hexadecimal is quick in both directions, and Python limits the length of decimal text.

mpz_class to_integer(nb::handle integer) {
  const nb::object text = nb::steal(PyNumber_ToBase(integer.ptr(), 16));
  if (!text.is_valid()) throw nb::python_error();
  return mpz_class(nb::cast<const char*>(text), 0);
}

nb::object from_integer(const mpz_class& value) {
  nb::object integer = nb::steal(PyLong_FromString(value.get_str(16).c_str(), nullptr, 16));
  if (!integer.is_valid()) throw nb::python_error();
  return integer;
}

}  // namespace

Rational to_rational(nb::handle number) {
  if (PyFloat_Check(number.ptr())) return PyFloat_AsDouble(number.ptr());
  return exact4::to_rational(
      mpq_class(to_integer(number.attr("numerator")), to_integer(number.attr("denominator"))));
}

nb::object to_fraction(const Rational& value) {
  const auto exact = from_rational<mpq_class>(value);
  return nb::module_::import_("fractions")
      .attr("Fraction")(from_integer(exact.get_num()), from_integer(exact.get_den()));
}

Numbers::Numbers(nb::handle numbers) {
  if (nb::isinstance<nb::list>(numbers)) {
    for (const nb::handle number : numbers) exact_.push_back(to_rational(number));
  } else {
    array_ = nb::cast<InputArray<double>>(numbers, false);
    doubles_ = {array_.data(), array_.size()};
  }
}

std::vector<Point> Numbers::points(std::size_t dimension) const {
  std::vector<Point> all;
  all.reserve(size() / dimension);
  for (std::size_t at = 0; at + dimension <= size(); at += dimension) {
    const Numbers& self = *this;
    all.emplace_back(self[at], self[at + 1], self[at + 2], dimension == 4 ? self[at + 3] : 0);
  }
  return all;
}

PointSet Numbers::point_set(std::size_t dimension) const {
  PointSet all(dimension, {doubles_.begin(), doubles_.end()});
  for (std::size_t at = 0; at + dimension <= exact_.size(); at += dimension) {
    all.push_back(std::span(exact_).subspan(at, dimension));
  }
  return all;
}

std::vector<Rational> Numbers::rationals() const {
  return exact_.empty() ? std::vector<Rational>(doubles_.begin(), doubles_.end()) : exact_;
}

Shapes Numbers::shapes(std::size_t points_per_shape, ShapeKind kind) const {
  Shapes all(points_per_shape, {doubles_.begin(), doubles_.end()}, kind);
  if (exact_.empty()) return all;
  const std::vector<Point> list = points(4);
  for (std::size_t at = 0; at + points_per_shape <= list.size(); at += points_per_shape) {
    all.push_back(Shape(kind, std::span(list).subspan(at, points_per_shape)));
  }
  return all;
}

nb::dict to_dict(const Statistics& figures) {
  nb::dict table;
  table["engine"] = std::string(engine_name(figures.engine));
  table["device"] = std::string(device_name(figures.device));
  table["storage"] = figures.storage;
  table["build_seconds"] = figures.build_seconds;
  table["index_bytes"] = figures.index_bytes;
  table["objects_placed"] = figures.objects_placed;
  table["nodes_visited"] = figures.nodes_visited;
  table["pair_tests"] = figures.pair_tests;
  table["exact_fallbacks"] = figures.exact_fallbacks;
  table["zero_set_queries"] = figures.zero_set_queries;
  table["scanned_queries"] = figures.scanned_queries;
  return table;
}

nb::list from_point(const Point& point) {
  nb::list numbers;
  for (std::size_t axis = 0; axis < 4; ++axis) numbers.append(to_fraction(point[axis]));
  return numbers;
}

std::variant<Array<double>, std::vector<Rational>> from_point_set(const PointSet& points) {
  std::vector<Rational> numbers;
  for (std::size_t id = 0; id < points.size(); ++id)
    std::ranges::move(points[id], std::back_inserter(numbers));
  if (!std::ranges::all_of(numbers, &Rational::is_double)) return numbers;
  std::vector<double> doubles(numbers.size());
  std::ranges::transform(numbers, doubles.begin(), &Rational::to_double);
  return to_array(std::move(doubles));
}

nb::tuple from_shapes(const Shapes& shapes) {
  if (shapes.is_double()) {
    const std::span<const double> doubles = shapes.to_doubles();
    return nb::make_tuple(to_array(std::vector(doubles.begin(), doubles.end())),
                          shapes.points_per_shape());
  }
  nb::list numbers;
  for (std::size_t id = 0; id < shapes.size(); ++id) {
    for (const Point& point : shapes[id].points()) numbers.extend(from_point(point));
  }
  return nb::make_tuple(numbers, shapes.points_per_shape());
}

void WithoutGil::take_back() const noexcept {
  try {
    PyEval_RestoreThread(state_);
  } catch (...) {
    // An exiting Python ends its daemon threads here, by an unwinding that would abort the process.
    for (;;) std::this_thread::sleep_for(std::chrono::hours(1));
  }
}

Progress WithoutGil::signal_poll() const {
  using Clock = std::chrono::steady_clock;
  static constexpr std::chrono::milliseconds pause{50};
  // Only the main thread can run handlers, and that can only be the caller.
  return [this, caller = std::this_thread::get_id(), due = Clock::now() + pause](
             std::size_t /*done*/, std::size_t /*total*/) mutable {
    if (std::this_thread::get_id() != caller || Clock::now() < due) return;
    take_back();
    const std::exception_ptr error =
        PyErr_CheckSignals() != 0 ? std::make_exception_ptr(nb::python_error()) : nullptr;
    PyEval_SaveThread();
    if (error) std::rethrow_exception(error);
    due = Clock::now() + pause;
  };
}

}  // namespace exact4::python
