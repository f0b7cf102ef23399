#include <exact4/algebra/roots.hpp>
#include <exact4/io/column_names.hpp>
#include <exact4/io/polynomial_text.hpp>
#include <exact4/io/read.hpp>
#include <exact4/io/write.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/meshes/generate.hpp>

#include "conversions.hpp"

namespace exact4::python {
namespace {

void raise(const char* name, const Error& error) {
  const nb::object type = nb::module_::import_("exact4._errors").attr(name);
  // A message may quote bytes of a file that are no UTF-8.
  const std::string_view text = error.what();
  const nb::object message =
      nb::steal(PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "replace"));
  if (message.is_valid()) PyErr_SetObject(type.ptr(), message.ptr());
}

void translate(const std::exception_ptr& exception, void* /*payload*/) {
  try {
    std::rethrow_exception(exception);
  } catch (const ArgumentError& error) {
    raise("ArgumentError", error);
  } catch (const FileError& error) {
    raise("FileError", error);
  } catch (const LimitError& error) {
    raise("LimitError", error);
  } catch (const Error& error) {
    raise("Error", error);
  }
}

std::vector<std::tuple<Rational, Rational, int>> roots_of(const Univariate& polynomial, int bits) {
  std::vector<std::tuple<Rational, Rational, int>> roots;
  for (const RootEnclosure& root : enclose_roots(polynomial, bits).list()) {
    roots.emplace_back(root.low, root.high, root.multiplicity);
  }
  return roots;
}

std::vector<std::optional<std::size_t>> column_order(
    const std::vector<std::tuple<std::string, bool>>& names, std::size_t dimension,
    std::size_t points, bool is_velocity) {
  std::vector<TableColumn> columns;
  columns.reserve(names.size());
  for (const auto& [name, has_text] : names) columns.push_back({name, has_text});
  return coordinate_columns(columns, {points, dimension, is_velocity});
}

void bind_files(nb::module_& module) {
  module.def("column_order", column_order);
  module.def("read", [](const nb::bytes& path, bool has_exact_decimals, bool signed_cells) {
    const std::string name = to_path(path);
    std::vector<std::string> warnings;
    const Shapes shapes = released([&](const Progress& progress) {
      return read_simplices(
          name, {.decimals = has_exact_decimals ? Decimals::exact : Decimals::nearest,
                 .progress = progress,
                 .on_warning = [&](const std::string& text) { warnings.push_back(text); },
                 .signed_cells = signed_cells});
    });
    return nb::make_tuple(from_shapes(shapes), warnings);
  });
  module.def("write", [](const nb::bytes& path, nb::handle coordinates, std::size_t points) {
    const std::string name = to_path(path);
    const Numbers numbers(coordinates);
    released([&](const Progress& progress) {
      write_simplices(name, numbers.shapes(points), {.progress = progress});
    });
  });
  module.def("generate", [](const std::string& name, std::optional<std::size_t> count,
                            std::uint64_t seed) {
    return from_shapes(released([&](const auto&) { return generate(name, count, seed); }));
  });
}

void bind_algebra(nb::module_& module) {
  module.def("roots_of_text", [](const std::string& text, int bits) {
    return released(
        [&](const auto&) { return roots_of(parse_polynomial(text).to_univariate(), bits); });
  });
  module.def("roots_of_coefficients", [](const nb::list& coefficients, int bits) {
    std::vector<Rational> list;
    for (const nb::handle number : coefficients) list.push_back(to_rational(number));
    return released([&](const auto&) { return roots_of(Univariate(list), bits); });
  });
}

}  // namespace
}  // namespace exact4::python

NB_MODULE(_core, module) {
  using namespace exact4::python;
  nb::register_exception_translator(translate);
  module.attr("version") = EXACT4_VERSION;
  bind_files(module);
  bind_queries(module);
  bind_collisions(module);
  bind_contacts(module);
  bind_algebra(module);
  bind_arrangements(module);
}
