#pragma once

#include <algorithm>
#include <array>
#include <random>
#include <set>
#include <vector>

#include <exact4/collision/contact_scene.hpp>
#include <tests/predicates/motion_cases.hpp>

namespace exact4::test {

using Ids = std::vector<Id>;
using Positions = std::vector<double>;

/// A scene's description, and its pairs one by one, with no broad phase.
struct SceneTrial {
  ContactScene scene(const Positions& x) const { return {x, triangles, edges, options}; }

  /// As the manual defines them, in the order of its lists.
  std::vector<MeshContact> pairs() const {
    const auto [faces, all_edges, rods] = parts();
    std::vector<MeshContact> found;
    const auto add = [&](PairKind kind, Ids ids, const Ids& others) {
      if (!counts(ids, others)) return;
      ids.insert(ids.end(), others.begin(), others.end());
      ids.resize(4, others.back());
      found.push_back({kind, {ids[0], ids[1], ids[2], ids[3]}, 0});
    };
    const auto leads_only_to = [&edges = all_edges](Id vertex, const Ids& others) {
      return std::ranges::none_of(edges, [&](const Ids& edge) {
        return std::ranges::count(edge, vertex) > 0 &&
               std::ranges::count(others, edge[0] + edge[1] - vertex) == 0;
      });
    };
    const bool is_plane = options.dimension == 2;
    for (Id v = 0; v < vertex_count; ++v) {
      for (const Ids& face : is_plane ? std::set<Ids>() : faces)
        add(PairKind::vertex_face, {v}, face);
      for (const Ids& edge : is_plane ? all_edges : rods) {
        if (is_plane || leads_only_to(v, edge)) add(PairKind::vertex_edge, {v}, edge);
      }
      for (Id u = 0; u < v && leads_only_to(v, {}); ++u) {
        if (leads_only_to(u, {})) add(PairKind::vertex_vertex, {u}, {v});
      }
    }
    for (const Ids& edge : is_plane ? std::set<Ids>() : all_edges) {
      for (auto other = all_edges.upper_bound(edge); other != all_edges.end(); ++other) {
        add(PairKind::edge_edge, edge, *other);
      }
    }
    std::ranges::sort(found, {},
                      [](const MeshContact& c) { return std::pair(c.kind, c.vertices); });
    return found;
  }

  Coordinates coordinates(const MeshContact& pair, const Positions& x0, const Positions& x1) const {
    Coordinates at;
    for (std::size_t i = 0; i < 24; ++i) {
      if (i % 3 < options.dimension) {
        at[i] = (i < 12 ? x0 : x1)[options.dimension * pair.vertices[i / 3 % 4] + i % 3];
      }
    }
    return at;
  }

  static PairKind tested_as(const MeshContact& pair) {
    return pair.kind == PairKind::edge_edge ? pair.kind : PairKind::vertex_face;
  }

  MovingPair moving(const MeshContact& pair, const Positions& x0, const Positions& x1) const {
    return {tested_as(pair), coordinates(pair, x0, x1)};
  }

  /// The faces, all edges, and the rods.
  std::array<std::set<Ids>, 3> parts() const {
    std::array<std::set<Ids>, 3> sets;
    auto& [faces, all_edges, rods] = sets;
    for (const auto& [list, width] : {std::pair{triangles, 3}, {edges, 2}}) {
      for (auto at = list.begin(); at != list.end(); at += width) {
        const std::set<Id> ids(at, at + width);
        if (ids.size() > 1) (ids.size() == 3 ? faces : rods).emplace(ids.begin(), ids.end());
      }
    }
    for (const Ids& face : faces) {
      all_edges.insert({{face[0], face[1]}, {face[0], face[2]}, {face[1], face[2]}});
    }
    std::erase_if(rods, [&](const Ids& rod) { return !sets[1].insert(rod).second; });
    return sets;
  }

  bool counts(const Ids& first, const Ids& second) const {
    bool moves = options.is_static.empty();
    bool collides = options.groups.empty();
    for (const Id a : first) {
      for (const Id b : second) {
        if (a == b) return false;
        moves = moves || !options.is_static[a] || !options.is_static[b];
        collides = collides || options.collides[options.groups[a]][options.groups[b]];
      }
    }
    return moves && collides;
  }

  Id vertex_count = 0;
  Ids triangles = {};
  Ids edges = {};
  ContactOptions options = {};
};

/// x0 + share * (x1 - x0), as a program computes it.
inline Positions advanced(Positions x0, const Positions& x1, double share, bool is_fused = false) {
  for (std::size_t i = 0; i < x0.size(); ++i) {
    const volatile double way = share * (x1[i] - x0[i]);
    x0[i] = is_fused ? std::fma(share, x1[i] - x0[i], x0[i]) : x0[i] + way;
  }
  return x0;
}

}  // namespace exact4::test
