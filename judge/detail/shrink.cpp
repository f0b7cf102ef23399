#include <algorithm>
#include <array>
#include <charconv>
#include <chrono>
#include <cmath>
#include <utility>

#include <exact4/judge/detail/trial_layout.hpp>
#include <exact4/kernel/detail/lists.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>

namespace exact4::detail {
namespace {

using Rows = std::vector<double>;
using Text = std::array<char, 32>;

/// Orders numbers by how hard they are to work with by hand: by their length in print, and short
/// ones by size. So it cannot fall for long.
double difficulty(double x) {
  Text text;
  const auto length = std::to_chars(text.data(), text.data() + text.size(), x).ptr - text.data();
  return 128 * static_cast<double>(length) + std::ceil(std::min(std::abs(x), 100.0));
}

double difficulty(const Trial& trial) {
  double sum = 0;
  for (const Rows* rows : {&trial.objects, &trial.queries}) {
    for (const double x : *rows) sum += std::isfinite(x) ? difficulty(x) : HUGE_VAL;
  }
  return sum;
}

/// Simpler numbers to try in its place, the simplest first.
std::vector<double> simplifications(double x) {
  const DefaultFloatMode mode;
  std::vector<double> numbers{0, 1, -1, std::trunc(x / 2) + 0.0, std::round(x) + 0.0};
  for (const int digits : {1, 2, 4, 8}) {
    Text text;
    const char* end =
        std::to_chars(text.data(), text.data() + text.size(), x, std::chars_format::general, digits)
            .ptr;
    std::from_chars(text.data(), end, numbers.emplace_back(x));
  }
  std::ranges::sort(numbers, {}, [](double y) { return std::pair(difficulty(y), y); });
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  return numbers;
}

class Shrinker {
 public:
  Shrinker(const TrialLayout& layout, Trial& trial,
           const std::function<bool(const Trial&)>& still_fails, double seconds)
      : layout_(layout), trial_(trial), still_fails_(still_fails), seconds_(seconds) {}

  bool run() {
    for (double before = HUGE_VAL; difficulty(trial_) < before;) {
      before = difficulty(trial_);
      drop_rows(&Trial::queries, layout_.width(layout_.query));
      drop_rows(&Trial::objects, layout_.width(layout_.object));
      for (std::size_t axis = 0; axis < layout_.dimension; ++axis) simplify_axis(axis);
      simplify_numbers(&Trial::objects);
      simplify_numbers(&Trial::queries);
    }
    return !is_late_;
  }

 private:
  bool is_flatter(const Trial& candidate) const {
    if (layout_.has_flat_cloud(candidate)) return true;
    const bool has_same_rows = candidate.objects.size() == trial_.objects.size() &&
                               candidate.queries.size() == trial_.queries.size();
    return has_same_rows && (layout_.collapsed_count(candidate) > layout_.collapsed_count(trial_) ||
                             layout_.rank(candidate) < layout_.rank(trial_));
  }

  bool take_if_better(Trial candidate) {
    is_late_ = is_late_ || std::chrono::duration<double>(Clock::now() - start_).count() > seconds_;
    if (is_late_ || !(difficulty(candidate) < difficulty(trial_)) || is_flatter(candidate) ||
        !still_fails_(candidate)) {
      return false;
    }
    trial_ = std::move(candidate);
    return true;
  }

  /// Halves first, then quarters, and so on. One row stays.
  void drop_rows(Rows Trial::*list, std::size_t width) {
    const auto count = [&] { return width == 0 ? 0 : (trial_.*list).size() / width; };
    for (std::size_t run = count() / 2; run > 0; run = std::min(run / 2, count() / 2)) {
      for (std::size_t first = 0; first + run <= count() && run < count();) {
        Trial candidate = trial_;
        const auto start = (candidate.*list).begin() + static_cast<std::ptrdiff_t>(first * width);
        (candidate.*list).erase(start, start + static_cast<std::ptrdiff_t>(run * width));
        if (!take_if_better(std::move(candidate))) first += run;
      }
    }
  }

  Rows column(std::size_t axis) const {
    Rows values;
    for (const Rows* rows : {&trial_.objects, &trial_.queries}) {
      for (std::size_t i = axis; i < rows->size(); i += layout_.dimension) {
        values.push_back((*rows)[i]);
      }
    }
    sort_unique(values);
    return values;
  }

  template <class Change>
  bool try_on_axis(std::size_t axis, const Change& change) {
    Trial candidate = trial_;
    for (Rows* rows : {&candidate.objects, &candidate.queries}) {
      const DefaultFloatMode mode;
      for (std::size_t i = axis; i < rows->size(); i += layout_.dimension) {
        (*rows)[i] = change((*rows)[i]) + 0.0;
      }
    }
    return take_if_better(std::move(candidate));
  }

  /// Changes that keep coincidences, which changing one number at a time would break.
  void simplify_axis(std::size_t axis) {
    const Rows values = column(axis);
    try_on_axis(axis, [&](double x) {
      return static_cast<double>(std::ranges::lower_bound(values, x) - values.begin());
    });
    for (const double origin : column(axis)) {
      if (try_on_axis(axis, [&](double x) { return x - origin; })) break;
    }
    for (const double unit : column(axis)) {
      if (unit != 0 && try_on_axis(axis, [&](double x) { return x / unit; })) break;
    }
    for (const double factor : {0.25, 0.5, 10.0}) {
      try_on_axis(axis, [&](double x) { return x * factor; });
    }
    for (const double value : column(axis)) {
      for (const double simpler : simplifications(value)) {
        if (try_on_axis(axis, [&](double x) { return x == value ? simpler : x; })) break;
      }
    }
  }

  void simplify_numbers(Rows Trial::*list) {
    for (std::size_t i = 0; i < (trial_.*list).size(); ++i) {
      for (const double simpler : simplifications((trial_.*list)[i])) {
        Trial candidate = trial_;
        (candidate.*list)[i] = simpler;
        if (take_if_better(std::move(candidate))) break;
      }
    }
  }

  using Clock = std::chrono::steady_clock;

  const TrialLayout& layout_;
  Trial& trial_;
  const std::function<bool(const Trial&)>& still_fails_;
  double seconds_;
  Clock::time_point start_ = Clock::now();
  bool is_late_ = false;
};

}  // namespace

bool shrink(const TrialLayout& layout, Trial& trial,
            const std::function<bool(const Trial&)>& still_fails, double seconds) {
  return Shrinker(layout, trial, still_fails, seconds).run();
}

}  // namespace exact4::detail
