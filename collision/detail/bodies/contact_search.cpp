#include <exact4/collision/detail/bodies/contact_search.hpp>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <functional>
#include <iterator>
#include <limits>
#include <mutex>
#include <tuple>
#include <utility>

#include <exact4/collision/detail/bodies/bodies_access.hpp>
#include <exact4/collision/detail/bodies/body_pair.hpp>
#include <exact4/collision/detail/bodies/candidates.hpp>
#include <exact4/collision/detail/bodies/clusters.hpp>
#include <exact4/collision/detail/bodies/crowds.hpp>
#include <exact4/collision/detail/bodies/step_control.hpp>
#include <exact4/kernel/detail/duplicates.hpp>
#include <exact4/kernel/detail/parallel.hpp>

namespace exact4::detail {
namespace {

using Mode = CollideMode;
/// Gets the share of a search that is done.
using Share = std::function<void(double)>;

constexpr double infinity = std::numeric_limits<double>::infinity();

double double_above(const Rational& time) {
  return time.is_double() ? time.to_double() : std::nextafter(time.to_double(), infinity);
}

bool stops_early(Mode mode) { return mode == Mode::detect || mode == Mode::first; }

/// Orders as the pair does.
std::uint64_t key_of(Id first, Id second) { return std::uint64_t{first} << 32 | second; }

auto rank(const BodyContact& contact) {
  return std::tie(contact.time, contact.first, contact.second);
}

std::vector<Id> first_of_equal_velocity(const Shapes& prisms) {
  const auto velocity = [&](std::size_t id) { return view(prisms, id)[velocity_point]; };
  const auto hash = [&](std::size_t id) {
    std::uint64_t sum = 1;
    for (const double speed : std::span(velocity(id).nearest, 3)) {
      sum = hash_combine(sum, std::bit_cast<std::uint64_t>(speed));
    }
    return sum;
  };
  return first_occurrences(prisms.size(), hash, [&](std::size_t a, std::size_t b) {
    return same_point(velocity(a), velocity(b));
  });
}

/// What a search is for, and where its progress and work go.
struct Job {
  /// The same, with the progress from number / turns to (number + 1) / turns. It borrows this job.
  Job turn(std::size_t number, std::size_t turns) const {
    Job part = *this;
    part.progress = [this, number, turns](double share) { progress((number + share) / turns); };
    return part;
  }

  CollideOptions options;
  Mode mode;
  /// If positive, only first contacts after this time are wanted.
  double start;
  Share progress;
  Statistics* statistics;
};

/// Goes through time window by window. A pair belongs to the window in which it first touches, so
/// it is found once, wherever the windows end.
class ContactSearch {
 public:
  /// No pair within one of the `parts` is wanted. The `convoys` are unions of parts; those that
  /// have several must each have one velocity.
  ContactSearch(const Shapes& prisms, std::vector<Id> parts, std::vector<Id> convoys,
                const Job& job)
      : prisms_(prisms),
        options_(job.options),
        mode_(job.mode),
        start_(job.start),
        progress_(job.progress),
        statistics_(*job.statistics),
        timeline_(prisms_),
        parts_(std::move(parts)),
        convoys_(std::move(convoys)),
        horizon_(options_.until ? double_above(*options_.until) : infinity) {}

  FoundContacts run() && {
    if (parts_.has_strangers()) search_windows();
    return {count_, std::move(contacts_)};
  }

 private:
  void search_windows() {
    if (!convoys_.has_strangers()) horizon_ = 0;
    const double end = horizon_;
    if (end < start_) return;
    last_stage_ = timeline_.stage_at(end);
    const auto bodies = static_cast<double>(prisms_.size());
    StepControl control(bodies, timeline_.least_step());
    for (double start = start_, stage = timeline_.stage_at(start);;) {
      const bool is_early = stage < Timeline::middle_stage;
      const double next = std::min(stage + control.step(),
                                   is_early ? Timeline::middle_stage : Timeline::last_stage);
      const Window window{start, std::clamp(timeline_.time_at(next), start, end)};
      // Bodies of equal velocity touch at time 0 or never.
      const Families& families = start == 0 ? parts_ : convoys_;
      const Candidates candidates(timeline_, families, window, options_.threads);
      const double length = std::min(next, last_stage_) - stage;
      const bool is_taken = control.accepts(length, candidates.estimate() / bodies, [&] {
        const Candidates now(timeline_, families, {window.start, window.start}, options_.threads);
        const double pairs = now.estimate();
        now.add_work_to(statistics_);
        return pairs / bodies;
      });
      if (is_taken) search(candidates, window, stage, length);
      candidates.add_work_to(statistics_);
      if (!is_taken) continue;
      if (window.end == end || (count_ > 0 && stops_early(mode_))) return;
      start = window.end;
      stage = next;
    }
  }

  /// What one body's partners came to.
  struct Findings {
    std::vector<BodyContact> contacts;
    std::vector<std::uint64_t> old_pairs;
    std::uint64_t pair_tests = 0;
    std::uint64_t exact_fallbacks = 0;
  };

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
      return mode_ != Mode::detect || count_ == 0;
    };
    candidates.visit(test_partners, [&](double share) {
      const double done = last_stage_ > 0 ? (stage + share * length) / last_stage_ : share;
      progress_(std::clamp(done, 0.0, 1.0));
    });
  }

  /// Neighbours in space are strangers in memory, and the misses of several can overlap.
  /// GCC would drop a call that only prefetches.
  [[gnu::always_inline]] void fetch(Id body) const {
    const ShapeView prism = view(prisms_, body);
    for (int point = 0; point < prism.size; ++point) __builtin_prefetch(prism[point].nearest);
    convoys_.fetch(body);
  }

  void test(Id first, Id second, Window window, Findings& findings) const {
    const bool is_convoy = convoys_.are_related(first, second);
    if (is_convoy && (window.start > 0 || parts_.are_related(first, second))) return;
    const std::uint64_t key = key_of(first, second);
    if (key > least_key_at_zero_) return;
    ++findings.pair_tests;
    const ShapeView one = view(prisms_, first);
    const ShapeView other = view(prisms_, second);
    const double end = is_convoy ? 0 : std::min(window.end, horizon_.load());
    if (!may_touch(one, other, window.start, end)) return;

    const bool may_return = !is_convoy && !is_last_window_;
    if (std::ranges::binary_search(old_pairs_, key)) {
      if (may_return) findings.old_pairs.push_back(key);
      return;
    }
    std::optional<Rational> time = first_touch(one, other, findings.exact_fallbacks);
    if (time && window.end<infinity&& * time> window.end) return;
    if (may_return) findings.old_pairs.push_back(key);
    if (!time || (window.start > 0 && *time <= window.start)) return;
    if (options_.until && *time > *options_.until) return;
    findings.contacts.push_back({first, second, std::move(*time)});
  }

  void keep(Findings& findings) {
    statistics_.pair_tests += findings.pair_tests;
    statistics_.exact_fallbacks += findings.exact_fallbacks;
    next_old_pairs_.insert(next_old_pairs_.end(), findings.old_pairs.begin(),
                           findings.old_pairs.end());
    count_ += findings.contacts.size();
    for (BodyContact& contact : findings.contacts) {
      if (mode_ == Mode::first) keep_if_least(contact);
      if (mode_ == Mode::report) contacts_.push_back(std::move(contact));
    }
  }

  void keep_if_least(const BodyContact& contact) {
    if (!contacts_.empty() && rank(contacts_[0]) < rank(contact)) return;
    contacts_ = {contact};
    horizon_ = double_above(contact.time);
    if (contact.time.sign() == Sign::zero) {
      least_key_at_zero_ = key_of(contact.first, contact.second);
    }
  }

  const Shapes& prisms_;
  const CollideOptions& options_;
  Mode mode_;
  double start_;
  const Share& progress_;
  Statistics& statistics_;
  Timeline timeline_;
  Families parts_;
  Families convoys_;  // Bodies of equal velocity.
  std::uint64_t count_ = 0;
  std::vector<BodyContact> contacts_;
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

constexpr int deepest = 4;  // Each level holds a copy of its bodies.

FoundContacts search_by_clusters(const Shapes& prisms, const std::vector<Id>& parts, const Job& job,
                                 int depth);

/// Searches some bodies by themselves, and adds their contacts to `found`.
void search_within(const Shapes& prisms, const std::vector<Id>& parts,
                   const std::vector<Id>& members, Job job, int depth, FoundContacts& found) {
  if (members.size() < 2 || (job.mode == Mode::detect && found.count > 0)) return;
  const std::vector<Id> own_parts = first_occurrences(
      members.size(), [&](std::size_t k) { return hash_combine(1, parts[members[k]]); },
      [&](std::size_t a, std::size_t b) { return parts[members[a]] == parts[members[b]]; });
  if (job.mode == Mode::first && found.count > 0) job.options.until = found.contacts[0].time;
  FoundContacts within =
      search_by_clusters(copy_near_origin(prisms, members), own_parts, job, depth + 1);
  found.count += within.count;
  for (auto& [first, second, time] : within.contacts) {
    found.contacts.push_back({members[first], members[second], std::move(time)});
  }
  if (job.mode == Mode::first && found.count > 0)
    found.contacts = {std::ranges::min(found.contacts, {}, rank)};
}

/// Searches between the crowds, and then within each by itself.
FoundContacts search_by_crowds(const Shapes& prisms, const std::vector<Id>& parts, const Job& job,
                               int depth) {
  std::vector<std::vector<Id>> crowds;
  if (depth < deepest) crowds = find_crowds(prisms);
  std::vector<Id> wider_parts = parts;
  std::vector<Id> convoys = first_of_equal_velocity(prisms);
  for (const std::vector<Id>& crowd : crowds) {
    for (const Id id : crowd) wider_parts[id] = convoys[id] = crowd.front();
  }
  const std::size_t turns = crowds.size() + 1;
  const Job between = job.turn(0, turns);
  FoundContacts found =
      ContactSearch(prisms, std::move(wider_parts), std::move(convoys), between).run();
  for (std::size_t k = 0; k < crowds.size(); ++k) {
    search_within(prisms, parts, crowds[k], job.turn(k + 1, turns), depth, found);
  }
  return found;
}

/// Searches each cluster by itself for as long as they are apart, and from then on all together.
FoundContacts search_by_clusters(const Shapes& prisms, const std::vector<Id>& parts, const Job& job,
                                 int depth) {
  const Clusters clusters = depth < deepest ? find_clusters(prisms) : Clusters();
  if (clusters.apart_until <= job.start) return search_by_crowds(prisms, parts, job, depth);
  const bool may_meet = !job.options.until || *job.options.until > clusters.apart_until;
  Job apart = job.turn(0, may_meet ? 2 : 1);
  if (may_meet) apart.options.until = clusters.apart_until;
  FoundContacts found;
  for (std::size_t k = 0; k < clusters.members.size(); ++k) {
    search_within(prisms, parts, clusters.members[k], apart.turn(k, clusters.members.size()), depth,
                  found);
  }
  if (!may_meet || (found.count > 0 && stops_early(job.mode))) return found;
  Job together = job.turn(1, 2);
  together.start = clusters.apart_until;
  FoundContacts later = search_by_crowds(prisms, parts, together, depth);
  found.count += later.count;
  std::ranges::move(later.contacts, std::back_inserter(found.contacts));
  return found;
}

}  // namespace

FoundContacts find_contacts(const Bodies& bodies, const CollideOptions& options, CollideMode mode,
                            const Progress& progress, Statistics& statistics) {
  FoundContacts found;
  if (bodies.size() == 0) return found;
  const Share report = [&](double share) {
    constexpr std::size_t total = 1000;
    if (progress) progress(static_cast<std::size_t>(share * total), total);
  };
  with_threads(options.threads, [&] {
    found = search_by_clusters(BodiesAccess::prisms(bodies), BodiesAccess::parts(bodies),
                               {options, mode, 0, report, &statistics}, 0);
  });
  return found;
}

}  // namespace exact4::detail
