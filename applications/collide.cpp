#include <exact4/applications/collide.hpp>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <limits>
#include <mutex>
#include <tuple>
#include <utility>

#include <exact4/applications/detail/collide/body_pair.hpp>
#include <exact4/applications/detail/collide/candidates.hpp>
#include <exact4/applications/detail/collide/pace.hpp>
#include <exact4/kernel/detail/duplicates.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4 {
namespace {

using detail::Candidates;
using detail::Families;
using detail::Timeline;
using detail::Window;

enum class Mode { detect, count, report, first };

constexpr double infinity = std::numeric_limits<double>::infinity();

double double_above(const Rational& time) {
  return time.is_double() ? time.to_double() : std::nextafter(time.to_double(), infinity);
}

/// Orders as the pair does.
std::uint64_t key_of(Id first, Id second) { return std::uint64_t{first} << 32 | second; }

std::vector<Id> first_of_equal_velocity(const Shapes& prisms) {
  const auto velocity = [&](std::size_t id) {
    return detail::view(prisms, id)[detail::velocity_point];
  };
  const auto hash = [&](std::size_t id) {
    std::uint64_t sum = 1;
    for (const double speed : std::span(velocity(id).nearest, 3)) {
      sum = detail::hash_combine(sum, std::bit_cast<std::uint64_t>(speed));
    }
    return sum;
  };
  return detail::first_occurrences(prisms.size(), hash, [&](std::size_t a, std::size_t b) {
    return detail::same_point(velocity(a), velocity(b));
  });
}

/// Goes through time window by window. A pair belongs to the window in which it first touches, so
/// it is found once, wherever the windows end.
class ContactSearch {
 public:
  ContactSearch(const Bodies& bodies, const CollideOptions& options, Mode mode,
                const Progress& progress)
      : prisms_(bodies.prisms()),
        options_(options),
        mode_(mode),
        progress_(progress),
        timeline_(prisms_),
        parts_(bodies.parts()),
        convoys_(first_of_equal_velocity(prisms_)),
        horizon_(options.until ? double_above(*options.until) : infinity) {}

  void run() {
    if (!parts_.has_strangers()) return;
    if (!convoys_.has_strangers()) horizon_ = 0;
    const double end = horizon_;
    last_stage_ = timeline_.stage_at(end);
    const auto bodies = static_cast<double>(prisms_.size());
    detail::Pace pace(bodies, timeline_.least_step());
    for (double stage = 0;;) {
      const bool is_early = stage < Timeline::middle_stage;
      const double next =
          std::min(stage + pace.step(), is_early ? Timeline::middle_stage : Timeline::last_stage);
      const Window window{timeline_.time_at(stage), std::min(end, timeline_.time_at(next))};
      // Bodies of equal velocity touch at time 0 or never.
      const Families& families = stage == 0 ? parts_ : convoys_;
      const Candidates candidates(timeline_, families, window, options_.threads);
      const double length = std::min(next, last_stage_) - stage;
      const bool is_taken = pace.accepts(length, candidates.estimate() / bodies, [&] {
        const Candidates now(timeline_, families, {window.start, window.start}, options_.threads);
        const double pairs = now.estimate();
        now.add_work_to(statistics);
        return pairs / bodies;
      });
      if (is_taken) search(candidates, window, stage, length);
      candidates.add_work_to(statistics);
      if (!is_taken) continue;
      if (window.end == end || (count > 0 && stops_early())) return;
      stage = next;
    }
  }

  std::uint64_t count = 0;
  /// All of them for a report, the least for `first`, and otherwise none.
  std::vector<BodyContact> contacts;
  Statistics statistics;

 private:
  /// What one body's partners came to.
  struct Findings {
    std::vector<BodyContact> contacts;
    std::vector<std::uint64_t> old_pairs;
    std::uint64_t pair_tests = 0;
    std::uint64_t exact_fallbacks = 0;
  };

  bool stops_early() const { return mode_ == Mode::detect || mode_ == Mode::first; }

  void search(const Candidates& candidates, Window window, double stage, double length) {
    old_pairs_.swap(next_old_pairs_);
    next_old_pairs_.clear();
    std::ranges::sort(old_pairs_);
    is_last_window_ = window.end == horizon_;
    const auto test_partners = [&](Id body, std::span<const Id> partners) {
      Findings findings;
      fetch(body);
      for (const Id partner : partners) fetch(partner);
      for (const Id partner : partners) {
        test(std::min(body, partner), std::max(body, partner), window, findings);
        if (mode_ == Mode::detect && !findings.contacts.empty()) break;
      }
      const std::lock_guard lock(mutex_);
      keep(findings);
      return mode_ != Mode::detect || count == 0;
    };
    candidates.visit(test_partners, [&](double share) {
      constexpr std::size_t total = 1000;
      const double done = last_stage_ > 0 ? (stage + share * length) / last_stage_ : share;
      if (progress_) progress_(static_cast<std::size_t>(std::clamp(done, 0.0, 1.0) * total), total);
    });
  }

  /// Neighbours in space are strangers in memory, and the misses of several can overlap.
  /// GCC would drop a call that only prefetches.
  [[gnu::always_inline]] void fetch(Id body) const {
    const detail::ShapeView prism = detail::view(prisms_, body);
    for (int point = 0; point < prism.size; ++point) __builtin_prefetch(prism[point].nearest);
    convoys_.fetch(body);
  }

  void test(Id first, Id second, Window window, Findings& findings) const {
    const bool is_convoy = convoys_.are_related(first, second);
    if (is_convoy && (window.start > 0 || parts_.are_related(first, second))) return;
    const std::uint64_t key = key_of(first, second);
    if (key > least_key_at_zero_) return;
    ++findings.pair_tests;
    const detail::ShapeView one = detail::view(prisms_, first);
    const detail::ShapeView other = detail::view(prisms_, second);
    const double end = is_convoy ? 0 : std::min(window.end, horizon_.load());
    if (!detail::may_touch(one, other, window.start, end)) return;

    const bool may_return = !is_convoy && !is_last_window_;
    if (std::ranges::binary_search(old_pairs_, key)) {
      if (may_return) findings.old_pairs.push_back(key);
      return;
    }
    std::optional<Rational> time = detail::first_touch(one, other, findings.exact_fallbacks);
    if (time && window.end<infinity&& * time> window.end) return;
    if (may_return) findings.old_pairs.push_back(key);
    if (!time || (window.start > 0 && *time <= window.start)) return;
    if (options_.until && *time > *options_.until) return;
    findings.contacts.push_back({first, second, std::move(*time)});
  }

  void keep(Findings& findings) {
    statistics.pair_tests += findings.pair_tests;
    statistics.exact_fallbacks += findings.exact_fallbacks;
    next_old_pairs_.insert(next_old_pairs_.end(), findings.old_pairs.begin(),
                           findings.old_pairs.end());
    count += findings.contacts.size();
    for (BodyContact& contact : findings.contacts) {
      if (mode_ == Mode::first) keep_if_least(contact);
      if (mode_ == Mode::report) contacts.push_back(std::move(contact));
    }
  }

  void keep_if_least(const BodyContact& contact) {
    const auto rank = [](const BodyContact& c) { return std::tie(c.time, c.first, c.second); };
    if (!contacts.empty() && rank(contacts[0]) < rank(contact)) return;
    contacts = {contact};
    horizon_ = double_above(contact.time);
    if (contact.time.sign() == Sign::zero) {
      least_key_at_zero_ = key_of(contact.first, contact.second);
    }
  }

  const Shapes& prisms_;
  const CollideOptions& options_;
  Mode mode_;
  const Progress& progress_;
  Timeline timeline_;
  Families parts_;
  Families convoys_;  // Bodies of equal velocity.
  double last_stage_ = 0;
  bool is_last_window_ = false;

  // No contact after this time matters, nor any pair after this one.
  std::atomic<double> horizon_;
  std::atomic<std::uint64_t> least_key_at_zero_ = ~std::uint64_t{0};

  // Pairs that the window before has settled, so that a long contact is computed only once.
  std::vector<std::uint64_t> old_pairs_;
  std::vector<std::uint64_t> next_old_pairs_;
  std::mutex mutex_;
};

struct Outcome {
  std::uint64_t count = 0;
  std::vector<BodyContact> contacts;
};

Outcome find_contacts(const Bodies& bodies, const CollideOptions& options, Mode mode,
                      const Progress& progress, Statistics& statistics) {
  Outcome outcome;
  if (bodies.size() == 0) return outcome;
  detail::with_threads(options.threads, [&] {
    ContactSearch search(bodies, options, mode, progress);
    search.run();
    outcome = {search.count, std::move(search.contacts)};
    statistics = search.statistics;
  });
  return outcome;
}

}  // namespace

BodyCollisions::BodyCollisions(Bodies bodies, CollideOptions options)
    : bodies_(std::move(bodies)), options_(std::move(options)) {
  if (options_.until && options_.until->sign() == Sign::negative) {
    throw ArgumentError("time starts at 0, so its end cannot be negative");
  }
}

bool BodyCollisions::detect(const Progress& progress) {
  return find_contacts(bodies_, options_, Mode::detect, progress, statistics_).count > 0;
}

std::uint64_t BodyCollisions::count(const Progress& progress) {
  return find_contacts(bodies_, options_, Mode::count, progress, statistics_).count;
}

std::vector<BodyContact> BodyCollisions::report(const Progress& progress) {
  auto contacts = find_contacts(bodies_, options_, Mode::report, progress, statistics_).contacts;
  std::ranges::sort(contacts, {}, [](const BodyContact& c) { return key_of(c.first, c.second); });
  return contacts;
}

std::optional<BodyContact> BodyCollisions::first(const Progress& progress) {
  auto contacts = find_contacts(bodies_, options_, Mode::first, progress, statistics_).contacts;
  if (contacts.empty()) return std::nullopt;
  return std::move(contacts[0]);
}

}  // namespace exact4
