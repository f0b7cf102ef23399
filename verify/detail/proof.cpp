#include <exact4/verify/detail/proof.hpp>

#include <algorithm>
#include <atomic>
#include <mutex>
#include <utility>

#include <exact4/kernel/detail/batch.hpp>
#include <exact4/kernel/detail/parallel.hpp>

namespace exact4::detail::verify {

std::string spelling(LabelEntry entry) {
  std::string text = std::to_string(entry.tetrahedron) + ':';
  for (int k = 0; k < 4; ++k) {
    if ((entry.corners >> k & 1) != 0) text += static_cast<char>('0' + k);
  }
  return text;
}

void check_all(std::size_t count, const std::function<void(Id)>& body, const Progress& progress) {
  std::mutex mutex;
  std::atomic<std::size_t> first_faulty = count;
  std::string message;
  parallel_for(count, 16, progress, [&](std::size_t first, std::size_t last) {
    for (std::size_t id = first; id < last && id < first_faulty; ++id) {
      try {
        body(id);
      } catch (const Fault& fault) {
        const std::lock_guard lock(mutex);
        if (id > first_faulty) return;
        first_faulty = id;
        message = fault.what();
      }
    }
  });
  if (first_faulty < count) throw Fault(message);
}

void Proof::check_each(std::size_t count, const std::function<void(Id)>& body) {
  // Each loop of a whole check gets an equal share of the progress.
  const std::size_t loop_count = 11 + 5 * claims.space;
  constexpr std::size_t ticks = 1000;
  const auto report = [&](std::size_t done, std::size_t total) {
    progress(loops_done * ticks + done * ticks / total, loop_count * ticks);
  };
  check_all(count, body, progress ? Progress(report) : Progress());
  ++loops_done;
}

void Proof::release() {
  for (std::vector<Face>& some : faces) empty_each(some);
  empty_each(pieces);
  empty_each(hulls);
  empty_each(points);
}

std::string Proof::names(const Label& atoms) const {
  std::string text;
  for (const LabelEntry entry : entries(atoms)) text += (text.empty() ? "" : " ") + spelling(entry);
  return text.empty() ? "no " + std::string(simplex_word(claims.space)) : text;
}

std::vector<LabelEntry> Proof::entries(const Label& atoms) const {
  std::vector<LabelEntry> label;
  for (const auto& [tetrahedron, zeros] : atoms) {
    label.push_back({tetrahedron, hulls[tetrahedron].points_of(zeros)});
  }
  return label;
}

Id Proof::require_vertex(Vector point, const Label& atoms) const {
  reduce(point);
  const auto found = std::ranges::lower_bound(
      by_point, point, {}, [&](Id id) -> auto& { return points[id]; });
  if (found != by_point.end() && points[*found] == point) return *found;
  std::string place;
  for (int axis = 1; axis <= claims.space; ++axis) {
    place += (axis > 1 ? ", " : "") + mpq_class(mpq_class(point[axis]) / point[0]).get_str();
  }
  throw Fault("a vertex is missing at (" + place + "), a corner of the points in " + names(atoms));
}

}  // namespace exact4::detail::verify
