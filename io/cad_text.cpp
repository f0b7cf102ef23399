#include <exact4/io/cad_text.hpp>

#include <algorithm>
#include <cmath>
#include <map>

#include <exact4/algebra/detail/isolated_root.hpp>
#include <exact4/io/detail/sign_text.hpp>
#include <exact4/io/number_text.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>

namespace exact4 {
namespace {

constexpr std::size_t cells_in_a_task = 512;

std::string root_text(const CadText& format, const std::string& polynomial, const std::string& low,
                      const std::string& high) {
  if (!format.json) return "root of " + polynomial + " in [" + low + ", " + high + ']';
  return R"({"polynomial": ")" + polynomial + R"(", "low": ")" + low + R"(", "high": ")" + high +
         "\"}";
}

/// Such as "3*x + 2" for "-2/3". Most coordinates are rational, so they are worth this short cut.
std::string linear_text(const std::string& root, const std::string& variable) {
  if (root == "0") return variable;
  const std::size_t slash = root.find('/');
  const std::size_t start = root[0] == '-' ? 1 : 0;
  return (slash == std::string::npos ? "" : root.substr(slash + 1) + '*') + variable +
         (start == 1 ? " + " : " - ") + root.substr(start, slash - start);
}

/// Whether these doubles can stand for a coordinate.
bool is_in_range(const CadText& format, double low, double high, bool underflows = false) {
  if (std::isfinite(low) && std::isfinite(high) && !underflows) return true;
  if (format.on_overflow) format.on_overflow();
  return false;
}

std::string value_text(const CadText& format, const Algebraic& value, const std::string& variable) {
  if (format.round) {
    const double low = format.json ? value.to_double_down() : value.to_double();
    const double high = format.json ? value.to_double_up() : low;
    const bool underflows = low == 0 && high == 0 && value.sign() != Sign::zero;
    if (is_in_range(format, low, high, underflows)) {
      if (!format.json) return to_decimal(low);
      return root_text(format, detail::defining_polynomial(value).to_string(variable),
                       to_decimal(low), to_decimal(high));
    }
  }
  if (const detail::IsolatedRoot* root = detail::AlgebraAccess::root(value)) {
    const detail::DyadicInterval interval = root->interval();
    return root_text(format, root->polynomial().to_string(variable), interval.lower().get_str(),
                     interval.upper().get_str());
  }
  const std::string number = detail::AlgebraAccess::rational(value).to_string();
  return format.json ? root_text(format, linear_text(number, variable), number, number) : number;
}

std::string coordinate_text(const CadText& format, const SampleCoordinate& coordinate,
                            std::size_t axis) {
  if (coordinate.value) return value_text(format, *coordinate.value, format.variables[axis]);
  if (format.round && !format.json && is_in_range(format, coordinate.nearest, coordinate.nearest)) {
    return to_decimal(coordinate.nearest);
  }
  const auto& [low, high] = coordinate.interval;
  const std::string polynomial = coordinate.polynomial.to_string(format.variables);
  if (format.round && format.json) {
    const double below = Algebraic(low).to_double_down();
    const double above = Algebraic(high).to_double_up();
    if (is_in_range(format, below, above)) {
      return root_text(format, polynomial, to_decimal(below), to_decimal(above));
    }
  }
  return root_text(format, polynomial, low.to_string(), high.to_string());
}

std::string joined(std::span<const std::string> parts, const char* separator) {
  std::string text;
  for (const std::string& part : parts) (text += text.empty() ? "" : separator) += part;
  return text;
}

std::string point_text(const CadText& format, std::span<const std::string> coordinates) {
  return format.json ? '[' + joined(coordinates, ", ") + ']' : joined(coordinates, "\t");
}

/// All that comes before the sample point.
std::string cell_text(const CadText& format, const Cad& cad, std::size_t cell,
                      std::span<const std::size_t> positions) {
  std::vector<std::string> free;
  for (std::size_t axis = 0; axis < positions.size(); ++axis) {
    if (positions[axis] % 2 == 1) continue;
    free.push_back(format.json ? '"' + format.variables[axis] + '"' : format.variables[axis]);
  }
  const std::string id = std::to_string(cell);
  const std::string dimension = std::to_string(free.size());
  const std::string signs = detail::sign_text(cad.signs(cell));
  if (!format.json) {
    const std::string text = id + '\t' + dimension + '\t' + signs;
    return format.with_free_variables ? text + "\t(" + joined(free, ",") + ')' : text;
  }
  const std::string text =
      "{\"id\": " + id + ", \"dimension\": " + dimension + R"(, "signs": ")" + signs + '"';
  return format.with_free_variables ? text + ", \"free\": [" + joined(free, ", ") + ']' : text;
}

void require_variables(const CadText& format, std::size_t axes) {
  if (format.variables.size() >= axes) return;
  throw ArgumentError("there are " + std::to_string(axes) + " axes, but names for " +
                      std::to_string(format.variables.size()));
}

}  // namespace

std::string CadText::point(std::span<const Algebraic> coordinates) const {
  require_variables(*this, coordinates.size());
  const detail::DefaultFloatMode float_mode;
  std::vector<std::string> texts(coordinates.size());
  for (std::size_t axis = 0; axis < texts.size(); ++axis) {
    texts[axis] = value_text(*this, coordinates[axis], variables[axis]);
  }
  return point_text(*this, texts);
}

std::vector<std::string> CadText::cells(
    const Cad& cad, std::span<const std::size_t> ids,
    std::span<const std::vector<SampleCoordinate>> samples) const {
  require_variables(*this, cad.variable_count());
  const auto is_whole = [&](const auto& sample) { return sample.size() == cad.variable_count(); };
  if (!samples.empty() &&
      (samples.size() != ids.size() || !std::ranges::all_of(samples, is_whole))) {
    throw ArgumentError("each cell needs a sample, with a coordinate for each variable");
  }
  std::vector<std::string> lines(ids.size());
  detail::parallel_for(ids.size(), cells_in_a_task, [&](std::size_t first, std::size_t last) {
    std::vector<std::string> coordinates(cad.variable_count());
    std::vector<std::size_t> previous;
    for (std::size_t i = first; i < last; ++i) {
      std::vector<std::size_t> positions = cad.positions(ids[i]);
      lines[i] = cell_text(*this, cad, ids[i], positions);
      if (!samples.empty()) {
        // Cells in one cylinder share their first coordinates.
        std::size_t axis = 0;
        while (axis < previous.size() && previous[axis] == positions[axis]) ++axis;
        for (; axis < coordinates.size(); ++axis) {
          coordinates[axis] = coordinate_text(*this, samples[i][axis], axis);
        }
        (lines[i] += json ? ", \"sample\": " : "\t") += point_text(*this, coordinates);
      }
      if (json) lines[i] += '}';
      previous = std::move(positions);
    }
  });
  return lines;
}

std::string CadText::summary(const Cad& cad) const {
  std::map<std::vector<Sign>, std::vector<std::size_t>> counts;
  for (std::size_t cell = 0; cell < cad.cell_count(); ++cell) {
    std::vector<std::size_t>& by_dimension =
        counts[{cad.signs(cell).begin(), cad.signs(cell).end()}];
    by_dimension.resize(cad.variable_count() + 1);
    ++by_dimension[cad.dimension(cell)];
  }
  std::string text;
  for (const auto& [signs, by_dimension] : counts) {
    std::string numbers;
    for (const std::size_t count : by_dimension) {
      numbers += (numbers.empty() ? "" : json ? ", " : "\t") + std::to_string(count);
    }
    if (json) {
      text += (text.empty() ? "\"" : ",\n\"") + detail::sign_text(signs) + "\": [" + numbers + ']';
    } else {
      text += detail::sign_text(signs) + '\t' + numbers + '\n';
    }
  }
  return json ? "{\"cell_counts\": {\n" + text + "\n}}\n" : text;
}

}  // namespace exact4
