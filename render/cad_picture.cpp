#include <exact4/render/cad_picture.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numbers>
#include <numeric>
#include <vector>

#include <exact4/algebra/roots.hpp>
#include <exact4/io/detail/sign_text.hpp>
#include <exact4/io/number_text.hpp>
#include <exact4/kernel/detail/interrupt_access.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>

namespace exact4 {
namespace {

constexpr std::size_t most_cells = 100'000;
constexpr double side = 720;
constexpr double margin = 30;
constexpr double line_height = 20;
constexpr std::array fills{"#8ecae6", "#ffd98e", "#b7e4a8", "#f4b6c2", "#cdb4f0", "#f7b68a",
                           "#a3e4dc", "#e3e38c", "#c9b8a8", "#b8c4f5", "#f0c4ee", "#d5dadd"};

std::string decimal(double value) { return to_decimal(value + 0.0); }

std::string pixels(double value) { return decimal(std::round(value * 100) / 100); }

std::string escaped(const std::string& text) {
  std::string result;
  for (const char c : text) result += c == '<' ? "&lt;" : c == '&' ? "&amp;" : std::string(1, c);
  return result;
}

/// The cells over one cell of the x-axis.
struct CellStack {
  std::size_t first_cell;
  double x;
  /// Of the sections' samples.
  std::vector<double> heights;
};

double approximate(const SampleCoordinate& coordinate) {
  return coordinate.value ? coordinate.value->to_double() : coordinate.nearest;
}

std::vector<CellStack> stacks_of(const Cad& cad) {
  std::vector<std::size_t> cells(cad.cell_count());
  std::iota(cells.begin(), cells.end(), 0);
  std::vector<CellStack> stacks;
  cad.visit_samples(cells, 0, [&](std::span<const std::size_t> slice, auto samples) {
    for (std::size_t i = 0; i < slice.size(); ++i) {
      const std::size_t position = cad.positions(slice[i])[1];
      if (position == 0) stacks.push_back({slice[i], approximate(samples[i][0]), {}});
      if (position % 2 == 1) stacks.back().heights.push_back(approximate(samples[i][1]));
    }
  });
  return stacks;
}

/// A square round the walls, and the sample points of the sections.
PictureWindow window_round(const std::vector<CellStack>& stacks) {
  std::vector<double> xs;
  std::vector<double> ys;
  for (std::size_t i = 0; i < stacks.size(); ++i) {
    if (i % 2 == 1) xs.push_back(stacks[i].x);
    const bool is_bounded = i > 0 && i + 1 < stacks.size();
    if (is_bounded || stacks.size() == 1) {
      ys.insert(ys.end(), stacks[i].heights.begin(), stacks[i].heights.end());
    }
  }
  if (xs.empty()) xs.push_back(0);
  if (ys.empty()) ys.push_back(0);
  const auto [left, right] = std::ranges::minmax(xs);
  const auto [bottom, top] = std::ranges::minmax(ys);
  const double x = std::midpoint(left, right);
  const double y = std::midpoint(bottom, top);
  const double extent = std::max(right - left, top - bottom);
  const double reach =
      std::max(extent > 0 ? 0.7 * extent : 2, 0x1p-30 * (std::abs(x) + std::abs(y)));
  return {x - reach, x + reach, y - reach, y + reach};
}

/// Only the drawing is approximate: which cells there are, and their signs, come from the Cad.
class Picture {
 public:
  Picture(const Cad& cad, std::vector<CellStack> stacks, const PictureWindow& window)
      : cad_(cad), stacks_(std::move(stacks)), window_(window) {
    for (const Polynomial& polynomial : cad.polynomials()) {
      if (polynomial.degree(1) > 0) curves_.push_back(polynomial);
    }
    for (std::size_t i = 0; i < stacks_.size(); ++i) {
      if (i % 2 == 1) {
        draw_wall(stacks_[i]);
      } else {
        draw_strip(stacks_[i], i == 0 ? window_.left : stacks_[i - 1].x,
                   i + 1 == stacks_.size() ? window_.right : stacks_[i + 1].x);
      }
    }
  }

  std::string document(std::span<const std::string> names) const {
    std::string legend;
    double baseline = margin + side + line_height;
    const auto write_line = [&](double indent, const std::string& text) {
      legend += "<text x=\"" + pixels(margin + indent) + "\" y=\"" + pixels(baseline) + "\">" +
                escaped(text) + "</text>\n";
      baseline += line_height;
    };
    const auto range = [&](std::size_t axis, double low, double high) {
      const double scale =
          std::pow(10, std::clamp(3 - std::floor(std::log10(high - low)), 0., 300.));
      return Polynomial::variable(axis).to_string(names) + " from " +
             decimal(std::round(low * scale) / scale) + " to " +
             decimal(std::round(high * scale) / scale);
    };
    write_line(0, std::to_string(cad_.cell_count()) + " cells; " +
                      range(0, window_.left, window_.right) + ", " +
                      range(1, window_.bottom, window_.top));
    for (const Polynomial& polynomial : cad_.polynomials())
      write_line(0, polynomial.to_string(names));
    for (const auto& [signs, fill] : fills_) {
      legend += "<rect x=\"" + pixels(margin) + "\" y=\"" + pixels(baseline - 12) +
                R"(" width="14" height="14" fill=")" + fill + "\"/>\n";
      write_line(22, signs);
    }
    const std::string size = "width=\"" + pixels(side) + "\" height=\"" + pixels(side) + '"';
    const std::string frame = "x=\"" + pixels(margin) + "\" y=\"" + pixels(margin) + "\" " + size;
    return R"(<svg xmlns="http://www.w3.org/2000/svg" width=")" + pixels(side + 2 * margin) +
           "\" height=\"" + pixels(baseline) + R"(" font-family="monospace" font-size="14">)" +
           "\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n<svg " + frame + ">\n" +
           regions_ + "<g fill=\"none\">\n" + lines_ + "</g>\n" + points_ + "</svg>\n<rect " +
           frame + " fill=\"none\" stroke=\"#888\"/>\n" + legend + "</svg>\n";
  }

 private:
  using Path = std::vector<std::string>;

  double column_of(double x) const {
    return (x - window_.left) / (window_.right - window_.left) * side;
  }
  /// Far points are pulled in, as renderers have a limited range.
  double row_of(double y) const {
    return std::clamp((window_.top - y) / (window_.top - window_.bottom), -50., 50.) * side;
  }
  std::string place(double x, double y) const {
    return pixels(column_of(x)) + ',' + pixels(row_of(y));
  }

  std::string element(const std::string& tag, const std::string& attributes,
                      std::size_t cell) const {
    return '<' + tag + ' ' + attributes + "><title>cell " + std::to_string(cell) + ", dimension " +
           std::to_string(cad_.dimension(cell)) + ", signs " + detail::sign_text(cad_.signs(cell)) +
           "</title></" + tag + ">\n";
  }

  static std::string points_attribute(const Path& path) {
    std::string text = "points=\"";
    for (const std::string& point : path) text += point + ' ';
    text.back() = '"';
    return text;
  }

  void draw_line(const Path& path, std::size_t cell, bool is_zero_set) {
    const char* stroke = is_zero_set ? R"( stroke="#14213d" stroke-width="2")"
                                     : R"( stroke="#667" stroke-dasharray="4 4")";
    lines_ += element("polyline", points_attribute(path) + stroke, cell);
  }

  void draw_wall(const CellStack& wall) {
    if (wall.x < window_.left || wall.x > window_.right) return;
    const std::size_t count = wall.heights.size();
    for (std::size_t i = 0; i <= count; ++i) {
      const std::size_t cell = wall.first_cell + 2 * i;
      bool is_zero_set = false;
      for (std::size_t j = 0; j < cad_.polynomials().size(); ++j) {
        is_zero_set |= cad_.signs(cell)[j] == Sign::zero && !cad_.polynomials()[j].is_zero();
      }
      draw_line({place(wall.x, i == 0 ? -HUGE_VAL : wall.heights[i - 1]),
                 place(wall.x, i == count ? HUGE_VAL : wall.heights[i])},
                cell, is_zero_set);
      if (i == count) break;
      points_ += element("circle",
                         "cx=\"" + pixels(column_of(wall.x)) + "\" cy=\"" +
                             pixels(row_of(wall.heights[i])) + R"(" r="3.5" fill="#c1121f")",
                         cell + 1);
    }
  }

  std::vector<double> heights_at(double x) const {
    std::vector<Algebraic> roots;
    for (const Polynomial& curve : curves_) {
      const RootSet<Root> found = real_roots(curve.on_segment({x, 0, 0, 0}, {x, 1, 0, 0}));
      if (found.is_everything()) continue;
      for (const Root& root : found.list()) roots.push_back(root.value);
    }
    std::ranges::sort(roots);
    roots.erase(std::unique(roots.begin(), roots.end()), roots.end());
    std::vector<double> heights(roots.size());
    std::ranges::transform(roots, heights.begin(), &Algebraic::to_double);
    return heights;
  }

  void draw_strip(const CellStack& strip, double left, double right) {
    left = std::max(left, window_.left);
    right = std::min(right, window_.right);
    if (!(left < right)) return;
    // The lower edge, the sections and the upper edge. Curves turn fastest near the walls.
    std::vector<Path> paths(strip.heights.size() + 2);
    const int steps = 4 + static_cast<int>(6 * std::sqrt(column_of(right) - column_of(left)));
    for (int step = 0; step <= steps; ++step) {
      detail::InterruptAccess::poll();
      const double share = (1 - std::cos(std::numbers::pi * step / steps)) / 2;
      const double x = std::lerp(left, right, std::clamp(share, 1e-9, 1 - 1e-9));
      const std::vector<double> heights = heights_at(x);
      // Rounding can carry x out of a very thin strip.
      if (heights.size() != strip.heights.size()) continue;
      paths.front().push_back(place(x, -HUGE_VAL));
      for (std::size_t i = 0; i < heights.size(); ++i) paths[i + 1].push_back(place(x, heights[i]));
      paths.back().push_back(place(x, HUGE_VAL));
    }
    if (paths.front().empty()) return;
    for (std::size_t i = 0; i + 1 < paths.size(); ++i) {
      const std::size_t cell = strip.first_cell + 2 * i;
      if (i > 0) draw_line(paths[i], cell - 1, true);
      Path outline = paths[i];
      outline.insert(outline.end(), paths[i + 1].rbegin(), paths[i + 1].rend());
      const auto fill =
          fills_.emplace(detail::sign_text(cad_.signs(cell)), fills[fills_.size() % fills.size()]);
      regions_ += element("polygon",
                          points_attribute(outline) + " fill=\"" + fill.first->second + '"', cell);
    }
  }

  const Cad& cad_;
  std::vector<CellStack> stacks_;
  PictureWindow window_;
  std::vector<Polynomial> curves_;
  std::map<std::string, std::string> fills_;
  std::string regions_;
  std::string lines_;
  std::string points_;
};

}  // namespace

std::string to_svg(const Cad& cad, std::span<const std::string> variable_names,
                   const std::optional<PictureWindow>& window) {
  const detail::DefaultFloatMode float_mode;
  if (cad.variable_count() != 2) throw ArgumentError("a picture needs exactly two variables");
  if (cad.cell_count() > most_cells) {
    throw LimitError("a picture exceeds the limit of " + std::to_string(most_cells) + " cells");
  }
  std::vector<CellStack> stacks = stacks_of(cad);
  const PictureWindow shown = window ? *window : window_round(stacks);
  for (const double extent : {shown.right - shown.left, shown.top - shown.bottom}) {
    if (extent > 0 && std::isfinite(extent)) continue;
    throw ArgumentError(window ? "a picture's window needs a finite, positive width and height"
                               : "the cells lie beyond the range of doubles; give a window");
  }
  return Picture(cad, std::move(stacks), shown).document(variable_names);
}

}  // namespace exact4
