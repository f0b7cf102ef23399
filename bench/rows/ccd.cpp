#include <exact4/collision/moving_mesh.hpp>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <random>
#include <set>
#include <sstream>

#include <bench/memory.hpp>
#include <bench/peer/ipctk.hpp>
#include <bench/row.hpp>
#include <exact4/io/read_moving_pairs.hpp>
#include <exact4/predicates/detail/ccd/motion.hpp>

namespace exact4::bench {
namespace {

using peer::PairCoordinates;

constexpr std::array scene_names{"armadillo-rollers", "cloth-ball", "cloth-funnel"};

std::string name_of(PairKind kind) {
  return kind == PairKind::vertex_face ? "vertex-face" : "edge-edge";
}

struct Queries {
  std::vector<PairCoordinates> pairs;
  std::vector<bool> truth;

  std::string errors_of(const std::vector<bool>& verdicts) const {
    std::array<int, 2> wrong{};
    for (std::size_t i = 0; i < truth.size(); ++i)
      wrong[truth[i] ? 1 : 0] += verdicts[i] != truth[i] ? 1 : 0;
    return ": " + std::to_string(wrong[0]) + " false positives, " + std::to_string(wrong[1]) +
           " false negatives";
  }
};

Figures measure_pairs(const std::string& input, PairKind kind, const Queries& queries,
                      double target) {
  const peer::Verdicts theirs = peer::tight_inclusion(kind, queries.pairs);
  std::vector<bool> ours(queries.pairs.size());
  const auto decide_all = [&] {
    for (std::size_t i = 0; i < ours.size(); ++i) {
      ours[i] = MovingPair(kind, queries.pairs[i]).time_rounded_down().has_value();
    }
  };
  const double seconds = best_seconds({decide_all}, Clock::processor)[0];
  require_same(ours, queries.truth);
  const auto count = static_cast<double>(ours.size());
  return {
      {input + ", " + std::to_string(ours.size()) + ' ' + name_of(kind) + queries.errors_of(ours),
       seconds / count, "Tight-Inclusion" + queries.errors_of(theirs.collides),
       theirs.seconds / count, target}};
}

Queries published_queries(PairKind kind) {
  Queries queries;
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(data_path("ccd-queries"))) {
    if (entry.path().parent_path().filename() != name_of(kind)) continue;
    std::ifstream rows(entry.path());
    for (const MovingPair& pair : read_moving_pair_file(entry.path(), kind).pairs) {
      const auto view = detail::MotionView::of(pair);
      if (!view.is_double()) throw std::runtime_error("the peer takes only doubles");
      PairCoordinates& at = queries.pairs.emplace_back();
      for (std::size_t i = 0; i < 24; ++i) at[i] = view.nearest[i / 3 % 4][2 * (i % 3) + i / 12];
      std::string row;
      for (int i = 0; i < 8; ++i) rows >> row;
      queries.truth.push_back(row.ends_with(",1"));
    }
  }
  return queries;
}

struct Scene {
  explicit Scene(const std::string& name)
      : folder(data_path("ccd-scenes/" + name)),
        frames{read_mesh_file(folder + "/frame0.ply").mesh,
               read_mesh_file(folder + "/frame1.ply").mesh} {}

  std::vector<MeshContact> published_contacts() const {
    std::vector<MeshContact> contacts;
    std::ifstream file(folder + "/contacts.txt");
    MeshContact contact{};
    auto& ids = contact.vertices;
    for (std::string kind; file >> kind >> ids[0] >> ids[1] >> ids[2] >> ids[3] >> contact.time;) {
      contact.kind = kind == "vf" ? PairKind::vertex_face : PairKind::edge_edge;
      contacts.push_back(contact);
    }
    if (contacts.empty()) throw std::runtime_error("no contacts in " + folder);
    return contacts;
  }

  std::string folder;
  std::array<Mesh, 2> frames;
};

/// A vertex, edge or face, with the box round its whole sweep.
struct Primitive {
  Primitive(const Scene& scene, std::vector<Id> corners) : ids(std::move(corners)) {
    for (const Mesh& frame : scene.frames) {
      for (const Id id : ids) {
        for (std::size_t axis = 0; axis < 3; ++axis) {
          low[axis] = std::min(low[axis], frame.vertices[id].to_doubles()[axis]);
          high[axis] = std::max(high[axis], frame.vertices[id].to_doubles()[axis]);
        }
      }
    }
  }

  bool is_candidate_with(const Primitive& other) const {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      if (low[axis] > other.high[axis] || other.low[axis] > high[axis]) return false;
    }
    return std::ranges::find_first_of(ids, other.ids) == ids.end();
  }

  std::vector<Id> ids;
  std::array<double, 3> low{HUGE_VAL, HUGE_VAL, HUGE_VAL};
  std::array<double, 3> high{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
};

std::vector<Primitive> primitives_of(const Scene& scene, int corners) {
  std::set<std::vector<Id>> distinct;
  const std::vector<Id>& all = scene.frames[0].corners;
  for (std::size_t at = 0; at < all.size(); ++at) {
    std::vector<Id> ids(corners);
    for (int i = 0; i < corners; ++i) ids[i] = all[at / 3 * 3 + (at + i) % 3];
    std::ranges::sort(ids);
    distinct.insert(ids);
  }
  std::vector<Primitive> primitives;
  primitives.reserve(distinct.size());
  for (const std::vector<Id>& ids : distinct) primitives.emplace_back(scene, ids);
  return primitives;
}

/// Each pair whose swept boxes meet is taken with the same chance.
void sample_candidates(const Scene& scene, PairKind kind, Queries& queries) {
  const bool is_edges = kind == PairKind::edge_edge;
  std::set<std::array<Id, 4>> touching;
  for (const MeshContact& contact : scene.published_contacts()) {
    if (contact.kind == kind) touching.insert(contact.vertices);
  }
  const std::vector<Primitive> targets = primitives_of(scene, is_edges ? 2 : 3);
  std::mt19937_64 random(1);
  for (const Primitive& first : primitives_of(scene, is_edges ? 2 : 1)) {
    if (random() % (is_edges ? 64 : 16) != 0) continue;
    for (const Primitive& second : targets) {
      if (!first.is_candidate_with(second) || (is_edges && second.ids < first.ids)) continue;
      std::array<Id, 4> ids{};
      std::ranges::copy(second.ids, std::ranges::copy(first.ids, ids.begin()).out);
      PairCoordinates& at = queries.pairs.emplace_back();
      for (std::size_t i = 0; i < 24; ++i) {
        at[i] = scene.frames[i / 12].vertices[ids[i / 3 % 4]].to_doubles()[i % 3];
      }
      queries.truth.push_back(touching.contains(ids));
    }
  }
}

Figures measure_published(PairKind kind) {
  return measure_pairs("ccd-queries", kind, published_queries(kind), 1000);
}

Figures measure_candidates(PairKind kind) {
  Queries queries;
  for (const char* name : scene_names) sample_candidates(Scene(name), kind, queries);
  return measure_pairs("scene candidates", kind, queries, 20);
}

Figure measure_first(const std::string& name) {
  const Scene scene(name);
  const peer::Step step = peer::collision_free_step(scene.frames[0], scene.frames[1]);
  double first = 0;
  const auto find = [&] {
    first = MovingMesh(scene.frames[0], scene.frames[1], {.threads = 1, .ignore_piercing = true})
                .first()
                .value();
  };
  const double seconds = best_seconds({find}, Clock::processor)[0];
  const double published =
      std::ranges::min(scene.published_contacts(), {}, &MeshContact::time).time;
  // The published time may be low by this much.
  if (first < published || first - published > 0x1p-60)
    throw std::runtime_error("the time differs");
  const auto with_time = [](const std::string& label, double size) {
    std::ostringstream text;
    text.precision(3);
    text << label << ": time " << size;
    return text.str();
  };
  return {with_time("earliest contact of " + name, first), seconds,
          with_time("Tight-Inclusion", step.size), step.seconds, 5};
}

Figure measure_piercing(const std::string& name) {
  const Scene scene(name);
  std::array<std::uint64_t, 2> counts{};
  const auto count = [&](bool ignores) {
    return [&, ignores] {
      const MovingMeshOptions options{.threads = 1, .ignore_piercing = ignores};
      counts[ignores ? 1 : 0] = MovingMesh(scene.frames[0], scene.frames[1], options).count();
    };
  };
  const auto seconds = best_seconds({count(false), count(true)}, Clock::processor);
  return {
      "count the contacts of " + name + ", " + std::to_string(counts[0] - counts[1]) + " piercing",
      seconds[0],
      "ignoring piercing",
      seconds[1],
      std::nullopt,
      Goal::overhead};
}

Figures measure_memory() {
  std::size_t found = 0;
  const double peak = peak_resident_bytes([&] {
    const Scene scene("cloth-ball");
    found = MovingMesh(scene.frames[0], scene.frames[1], {.ignore_piercing = true}).report().size();
  });
  const Scene scene("cloth-ball");
  if (found != scene.published_contacts().size()) throw std::runtime_error("the counts differ");
  double files = 0;
  for (const auto& entry : std::filesystem::directory_iterator(scene.folder)) {
    files += static_cast<double>(entry.file_size());
  }
  return {{"peak memory, full report of cloth-ball", peak, "its frames and report as files", files,
           300e6, Goal::footprint, Unit::bytes}};
}

const Row published_vertex_row("ccd/queries/vertex_face",
                               [] { return measure_published(PairKind::vertex_face); });
const Row published_edge_row("ccd/queries/edge_edge",
                             [] { return measure_published(PairKind::edge_edge); });
const Row candidate_vertex_row("ccd/candidates/vertex_face",
                               [] { return measure_candidates(PairKind::vertex_face); });
const Row candidate_edge_row("ccd/candidates/edge_edge",
                             [] { return measure_candidates(PairKind::edge_edge); });
const Row first_row("ccd/first", [] {
  Figures figures;
  for (const char* name : scene_names) figures.push_back(measure_first(name));
  return figures;
});
const Row piercing_row("ccd/piercing", [] {
  Figures figures;
  for (const char* name : scene_names) figures.push_back(measure_piercing(name));
  return figures;
});
const Row memory_row("ccd/memory", measure_memory);

}  // namespace
}  // namespace exact4::bench
