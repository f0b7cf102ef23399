#include <exact4/solids/detail/arrangement/face_table.hpp>

#include <algorithm>
#include <utility>

#include <exact4/kernel/detail/batch.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/polling.hpp>

namespace exact4::detail::arrangement {
namespace {

/// A face's key, given the codes of the faces of lower dimension.
void append_key(const LocalFaces& faces, std::uint32_t face, std::span<const FaceCode> codes,
                std::vector<std::uint32_t>& key) {
  if (face < faces.starts[1]) {
    key.insert(key.end(), faces.labels[face].begin(), faces.labels[face].end());
    return;
  }
  const auto start = std::ssize(key);
  for (const std::uint32_t entry : faces.boundaries[face]) key.push_back(codes[entry >> 2]);
  std::sort(key.begin() + start, key.end());
}

/// Numbers the faces that the tetrahedra found, dimension after dimension.
class FaceMerger {
 public:
  FaceMerger(const Scene& scene, FaceTable& table) : hosts_(scene.size()), table_(table) {}

  /// Returns the memory that this takes, now and in the finished arrangement.
  std::size_t keep(Id id, const LocalFaces& faces) {
    Host& host = hosts_[id];
    host.faces = faces;
    host.codes.resize(faces.size());
    std::size_t words =
        3 * faces.size() + faces.labels.values.size() + faces.boundaries.values.size();
    for (int dimension = 0; dimension < 4; ++dimension) {
      Extent& own = host.own[dimension];
      for (auto face = faces.starts[dimension]; face < faces.starts[dimension + 1]; ++face) {
        if (faces.owner(face) != id) continue;
        ++own.faces;
        own.labels += faces.labels[face].size();
        own.boundaries += faces.boundaries[face].size();
      }
      words += 3 * own.faces + own.labels + 2 * own.boundaries;
    }
    constexpr std::size_t heap_overhead = 5 * 16;
    return sizeof(Host) + heap_overhead + words * sizeof(std::uint32_t);
  }

  std::vector<std::uint8_t> merge() {
    for (int dimension = 0; dimension < table_.space; ++dimension) {
      make_room(dimension);
      parallel_for(hosts_.size(), 256, [&](std::size_t first, std::size_t last) {
        Workspace work;
        for (auto id = static_cast<Id>(first); id < last; ++id) {
          InterruptAccess::poll();
          if (dimension > 0) find_others(id, dimension - 1, work);
          store_own(id, dimension, work);
          if (dimension == table_.space - 1) hosts_[id] = {};
        }
      });
    }
    return std::move(apexes_);
  }

 private:
  /// At first the amounts that a host owns; then where they start.
  struct Extent {
    std::uint32_t faces = 0;
    std::uint32_t labels = 0;
    std::uint32_t boundaries = 0;
  };
  struct Host {
    LocalFaces faces;
    std::vector<FaceCode> codes;
    std::array<Extent, 4> own;
  };
  struct Workspace {
    FlatLists keys;
    std::vector<std::uint32_t> faces;
    std::vector<std::uint32_t> order;
    std::vector<std::uint32_t> entries;
  };

  void make_room(int dimension) {
    Extent total;
    const auto advance = [](std::uint32_t& sum, std::uint32_t& amount) {
      amount = std::exchange(sum, checked_size(std::size_t{sum} + amount));
    };
    table_.first_owned[dimension].reserve(hosts_.size() + 1);
    for (Host& host : hosts_) {
      table_.first_owned[dimension].push_back(total.faces);
      advance(total.faces, host.own[dimension].faces);
      advance(total.labels, host.own[dimension].labels);
      advance(total.boundaries, host.own[dimension].boundaries);
    }
    require_face_count(total.faces);
    table_.first_owned[dimension].push_back(total.faces);
    table_.labels[dimension].starts.resize(total.faces + 1);
    table_.labels[dimension].values.resize(total.labels);
    if (dimension == 0) return;
    table_.boundaries[dimension].starts.resize(total.faces + 1);
    table_.boundaries[dimension].values.resize(total.boundaries);
    if (dimension == table_.space - 1) apexes_.resize(total.boundaries);
  }

  void find_others(Id id, int dimension, Workspace& work) {
    auto& [faces, codes, own] = hosts_[id];
    for (auto face = faces.starts[dimension]; face < faces.starts[dimension + 1]; ++face) {
      if (faces.owner(face) == id) continue;
      poll_now_and_then(face);
      work.entries.clear();
      append_key(faces, face, codes, work.entries);
      codes[face] = table_.find(dimension, faces.owner(face), work.entries);
    }
  }

  void store_own(Id id, int dimension, Workspace& work) {
    Host& host = hosts_[id];
    const LocalFaces& faces = host.faces;
    work.keys.clear();
    work.faces.clear();
    for (auto face = faces.starts[dimension]; face < faces.starts[dimension + 1]; ++face) {
      if (faces.owner(face) != id) continue;
      work.faces.push_back(face);
      append_key(faces, face, host.codes, work.keys.values);
      work.keys.end_list();
    }
    work.order.resize(work.faces.size());
    std::iota(work.order.begin(), work.order.end(), 0);
    work.keys.sort_by_contents(work.order);

    Extent next = host.own[dimension];
    const auto write = [&](FlatLists& lists, std::uint32_t& at,
                           std::span<const std::uint32_t> list) {
      for (const std::uint32_t value : list) lists.values[at++] = value;
      lists.starts[next.faces + 1] = at;
    };
    for (const std::uint32_t rank : work.order) {
      const std::uint32_t face = work.faces[rank];
      poll_now_and_then(next.faces);
      host.codes[face] = to_code({dimension, next.faces});
      if (dimension == table_.space - 1) store_apexes(host, face, next.boundaries, work);
      write(table_.labels[dimension], next.labels, faces.labels[face]);
      if (dimension > 0) write(table_.boundaries[dimension], next.boundaries, work.keys[rank]);
      ++next.faces;
    }
  }

  void store_apexes(const Host& host, std::uint32_t wall, std::uint32_t at, Workspace& work) {
    const auto entries = host.faces.boundaries[wall];
    work.entries.assign(entries.begin(), entries.end());
    std::ranges::sort(work.entries, {},
                      [&](std::uint32_t entry) { return host.codes[entry >> 2]; });
    for (const std::uint32_t entry : work.entries) apexes_[at++] = entry & 3;
  }

  std::vector<Host> hosts_;
  FaceTable& table_;
  std::vector<std::uint8_t> apexes_;
};

}  // namespace

void require_face_count(std::size_t count) {
  if (count >> id_bits != 0) {
    throw LimitError("an arrangement has fewer than 2^29 faces of each dimension");
  }
}

FaceCode FaceTable::find(int dimension, Id owner, std::span<const std::uint32_t> wanted) const {
  std::uint32_t low = first_owned[dimension][owner];
  std::uint32_t high = first_owned[dimension][owner + 1];
  while (low < high) {
    const std::uint32_t middle = low + (high - low) / 2;
    const auto found = key(dimension, middle);
    const auto order = std::lexicographical_compare_three_way(found.begin(), found.end(),
                                                              wanted.begin(), wanted.end());
    if (std::is_eq(order)) return to_code({dimension, middle});
    if (std::is_lt(order)) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  throw ArgumentError("the arrangement lacks a face of tetrahedron " + std::to_string(owner));
}

std::vector<FaceCode> FaceTable::find(const LocalFaces& faces) const {
  std::vector<FaceCode> codes(faces.size());
  std::vector<std::uint32_t> wanted;
  for (int dimension = 0; dimension < 4; ++dimension) {
    for (auto face = faces.starts[dimension]; face < faces.starts[dimension + 1]; ++face) {
      wanted.clear();
      poll_now_and_then(face);
      append_key(faces, face, codes, wanted);
      codes[face] = find(dimension, faces.owner(face), wanted);
    }
  }
  return codes;
}

std::vector<std::uint8_t> find_faces(const Scene& scene, const FlatLists& cutters,
                                     MemoryLimit& limit, const Progress& progress,
                                     FaceTable& table) {
  FaceMerger merger(scene, table);
  parallel_for(scene.size(), grain_for(scene.size()), progress,
               [&](std::size_t first, std::size_t last) {
                 Cutter cutter(scene, cutters, &limit);
                 Joiner joiner;
                 for (auto id = static_cast<Id>(first); id < last; ++id) {
                   if (scene.is_repeat(id)) continue;
                   cutter.cut(id);
                   joiner.join(cutter);
                   limit.take(merger.keep(id, joiner.faces()));
                 }
               });
  return merger.merge();
}

}  // namespace exact4::detail::arrangement
