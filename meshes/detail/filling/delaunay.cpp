#include <exact4/meshes/detail/filling/tet_mesh.hpp>

#include <numeric>
#include <utility>

#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/detail/random.hpp>
#include <exact4/kernel/numbers/determinant.hpp>
#include <exact4/meshes/detail/filling/ensure.hpp>

// Bowyer and Watson's insertion. The spheres are only approximate, so each cavity is cut back until
// exact signs show that the new vertex sees all of it.
namespace exact4::detail::meshing {
namespace {

class Insertion {
 public:
  Insertion(const Frame& frame, Complex& complex) : frame_(frame), complex_(complex) {}

  void insert(Vertex vertex, Vertex nearby) {
    const std::vector<Vertex> face = locate(vertex, complex_.at(nearby).front());
    grow_cavity(face, vertex);
    while (!cone_cavity(vertex)) continue;
    if (loses_vertex(vertex)) return complex_.split(face, vertex);
    for (const Member& member : cavity_) {
      if (marks_[member.id] == vertex) complex_.remove(member.id);
    }
    for (const Tetrahedron& corners : cone_) complex_.add(corners);
  }

 private:
  struct Member {
    Complex::Id id;
    std::array<Complex::Id, 4> neighbours{};
  };

  /// The face that holds the vertex. A walk with random choices cannot circle for ever.
  std::vector<Vertex> locate(Vertex vertex, Complex::Id id) {
    std::vector<Vertex> face;
    for (bool has_moved = true; has_moved;) {
      has_moved = false;
      face.clear();
      const Tetrahedron corners = complex_[id];
      const std::uint64_t first = random_.bits() % 4;
      for (std::uint64_t k = 0; k < 4 && !has_moved; ++k) {
        const Vertex corner = corners[(first + k) % 4];
        const Sign side = frame_.orientation(replaced(corners, corner, vertex));
        if (side == Sign::positive) face.push_back(corner);
        has_moved = side == Sign::negative;
        if (has_moved) id = complex_.neighbour(id, corner);
      }
    }
    ensure(face.size() > 1, "the vertices of a polyhedron differ");
    return face;
  }

  bool is_in_sphere(const Tetrahedron& corners, Vertex vertex) const {
    Matrix<double, 4> lifted{};
    for (int row = 0; row < 4; ++row) {
      for (int axis = 0; axis < 3; ++axis) {
        lifted[row][axis] = frame_.near(corners[row])[axis] - frame_.near(vertex)[axis];
        lifted[row][3] += lifted[row][axis] * lifted[row][axis];
      }
    }
    return determinant(lifted) < 0;
  }

  void grow_cavity(const std::vector<Vertex>& face, Vertex vertex) {
    marks_.resize(complex_.capacity(), none);
    cavity_.clear();
    const auto join = [&](Complex::Id id) {
      marks_[id] = vertex;
      cavity_.push_back({id});
    };
    for (const Complex::Id id : complex_.around(face)) join(id);
    for (std::size_t at = 0; at < cavity_.size(); ++at) {  // NOLINT(modernize-loop-convert): grows.
      const Complex::Id id = cavity_[at].id;
      for (int k = 0; k < 4; ++k) {
        const Complex::Id next = cavity_[at].neighbours[k] =
            complex_.neighbour(id, complex_[id][k]);
        if (next != none && marks_[next] != vertex && is_in_sphere(complex_[next], vertex)) {
          join(next);
        }
      }
    }
  }

  /// Fails if it had to drop a member. Those that hold the vertex are never dropped.
  bool cone_cavity(Vertex vertex) {
    cone_.clear();
    bool is_sound = true;
    for (const auto& [id, neighbours] : cavity_) {
      for (int k = 0; k < 4 && marks_[id] == vertex; ++k) {
        if (neighbours[k] != none && marks_[neighbours[k]] == vertex) continue;
        cone_.push_back(replaced(complex_[id], complex_[id][k], vertex));
        if (frame_.orientation(cone_.back()) == Sign::positive) continue;
        marks_[id] = none;
        is_sound = false;
      }
    }
    return is_sound;
  }

  bool loses_vertex(Vertex vertex) {
    kept_for_.resize(frame_.size(), none);
    for (const Tetrahedron& corners : cone_) {
      for (const Vertex corner : corners) kept_for_[corner] = vertex;
    }
    return std::ranges::any_of(cavity_, [&](const Member& member) {
      return marks_[member.id] == vertex &&
             std::ranges::any_of(complex_[member.id],
                                 [&](Vertex corner) { return kept_for_[corner] != vertex; });
    });
  }

  const Frame& frame_;
  Complex& complex_;
  Random random_{1};
  /// By tetrahedron: the last vertex whose cavity had it.
  std::vector<Vertex> marks_;
  /// By vertex: the last vertex whose cone had it.
  std::vector<Vertex> kept_for_;
  std::vector<Member> cavity_;
  std::vector<Tetrahedron> cone_;
};

/// The first vertices are a random sample, so the nearest of a few is a good start for the walk.
Vertex nearest_of_first(const Frame& frame, std::span<const Vertex> inserted, Vertex vertex) {
  constexpr std::size_t sample_size = 64;
  return std::ranges::min(inserted.first(std::min(inserted.size(), sample_size)), {},
                          [&](Vertex other) {
                            double distance = 0;
                            for (int axis = 0; axis < 3; ++axis) {
                              const double gap = frame.near(other)[axis] - frame.near(vertex)[axis];
                              distance += gap * gap;
                            }
                            return distance;
                          });
}

}  // namespace

Complex triangulate_points(const Frame& frame, Vertex count, const Tetrahedron& enclosure) {
  std::vector<Vertex> order(count);
  std::iota(order.begin(), order.end(), 0);
  Random random(2);
  for (Vertex left = count; left > 1; --left)
    std::swap(order[left - 1], order[random.bits() % left]);

  Complex complex;
  complex.add(enclosure);
  Insertion insertion(frame, complex);
  for (std::size_t at = 0; at < count; ++at) {
    poll_now_and_then(at);
    insertion.insert(
        order[at], at == 0 ? enclosure[0] : nearest_of_first(frame, {order.data(), at}, order[at]));
  }
  return complex;
}

}  // namespace exact4::detail::meshing
