#include <numeric>

#include <exact4/algebra/cad.hpp>
#include <exact4/algebra/roots.hpp>
#include <exact4/io/polynomial_text.hpp>
#include <exact4/io/range_text.hpp>
#include <exact4/render/cad_picture.hpp>
#include <exact4/structures/satisfy.hpp>

#include "module.hpp"

namespace exact4::python {
namespace {

using Texts = std::vector<std::string>;

/// Text, or a list of coefficients with the constant first.
Univariate to_univariate(nb::handle polynomial) {
  if (nb::isinstance<nb::str>(polynomial)) {
    const auto text = nb::cast<std::string>(polynomial);
    return released([&](const auto&) { return parse_polynomial(text).to_univariate(); });
  }
  std::vector<Rational> list;
  for (const nb::handle number : polynomial) list.push_back(to_rational(number));
  return Univariate(list);
}

/// The same function, run without the GIL.
template <class Result, class... Arguments>
auto without_gil(Result (*function)(Arguments...)) {
  return [function](Arguments... arguments) {
    return released([&](const auto&) { return function(arguments...); });
  };
}

std::vector<std::tuple<Rational, Rational, int>> roots_of(const Univariate& polynomial, int bits) {
  std::vector<std::tuple<Rational, Rational, int>> roots;
  for (const RootEnclosure& root : enclose_roots(polynomial, bits).list()) {
    roots.emplace_back(root.low, root.high, root.multiplicity);
  }
  return roots;
}

void bind_algebraic(nb::module_& module) {
  using Number = const Algebraic&;
  nb::class_<Algebraic>(module, "Algebraic")
      .def(nb::init<Rational>())
      .def("plus", without_gil(+[](Number a, Number b) { return a + b; }))
      .def("minus", without_gil(+[](Number a, Number b) { return a - b; }))
      .def("times", without_gil(+[](Number a, Number b) { return a * b; }))
      .def("over", without_gil(+[](Number a, Number b) { return a / b; }))
      .def("compare", without_gil(+[](Number a, Number b) {
             const std::strong_ordering order = a <=> b;
             return std::is_lt(order) ? -1 : std::is_gt(order) ? 1 : 0;
           }))
      .def("sqrt", without_gil(+[](Number a) { return sqrt(a); }))
      .def("rational", without_gil(+[](Number a) { return a.to_rational(); }))
      .def("nearest", without_gil(+[](Number a) { return a.to_double(); }))
      .def("text", without_gil(+[](Number a) { return a.to_string(); }))
      .def("enclosure", without_gil(+[](Number a, int bits) {
             const auto [low, high] = a.enclosure(bits);
             return std::tuple(low, high);
           }))
      .def("definition", without_gil(+[](Number a) {
             const Univariate polynomial = a.minimal_polynomial();
             std::vector<Rational> coefficients(polynomial.degree() + 1);
             for (int k = 0; k <= polynomial.degree(); ++k)
               coefficients[k] = polynomial.coefficient(k);
             const auto [low, high] = a.isolating_interval();
             return std::tuple(coefficients, low, high);
           }));
  module.def("root_in", [](nb::handle given, const Rational& low, const Rational& high) {
    const Univariate polynomial = to_univariate(given);
    return released([&](const auto&) { return Algebraic(polynomial, low, high); });
  });
}

std::tuple<Cad, Texts> make_cad(const Texts& texts, const Texts& names, std::uint64_t budget,
                                unsigned threads) {
  const auto [polynomials, variables] = parse_polynomials(texts, names);
  return {Cad(polynomials, variables.size(), {budget, threads}), variables};
}

std::tuple<std::optional<std::vector<Algebraic>>, Texts> satisfy_text(const std::string& formula,
                                                                      const Texts& names,
                                                                      std::uint64_t budget,
                                                                      unsigned threads) {
  const Texts variables = names.empty() ? variables_of(formula) : names;
  return {satisfy(parse_range(formula, variables), variables.size(), {budget, threads}), variables};
}

void bind_cad(nb::module_& module) {
  nb::class_<Cad>(module, "Cad")
      .def("size", &Cad::cell_count)
      .def("cell",
           [](const Cad& cad, std::size_t cell) {
             std::vector<int> signs;
             for (const Sign sign : cad.signs(cell)) signs.push_back(static_cast<int>(sign));
             return std::tuple(signs, cad.positions(cell));
           })
      .def("samples", without_gil(+[](const Cad& cad, const std::vector<std::size_t>& cells) {
             return cad.samples(cells);
           }))
      .def("locate", without_gil(+[](const Cad& cad, const std::vector<Algebraic>& point) {
             return cad.locate(point);
           }))
      .def("svg",
           without_gil(+[](const Cad& cad, const Texts& names) { return to_svg(cad, names); }));
  module.def("make_cad", without_gil(make_cad));
  module.def("satisfy", without_gil(satisfy_text));
  module.attr("default_budget") = CadOptions{}.budget;
}

}  // namespace

void bind_algebra(nb::module_& module) {
  module.def("roots", [](nb::handle given, int bits) {
    const Univariate polynomial = to_univariate(given);
    return released([&](const auto&) { return roots_of(polynomial, bits); });
  });
  bind_algebraic(module);
  bind_cad(module);
}

}  // namespace exact4::python
