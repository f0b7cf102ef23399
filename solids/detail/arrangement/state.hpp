#pragma once

#include <exact4/kernel/detail/lazy.hpp>
#include <exact4/solids/detail/arrangement/face_table.hpp>
#include <exact4/solids/detail/arrangement/point_location.hpp>

namespace exact4::detail {

/// What an Arrangement is. Whatever can be derived from the table waits until it is asked for.
struct ArrangementState {
  ArrangementState(Shapes input, const ArrangementOptions& given_options)
      : tetrahedra(std::move(input)),
        options(given_options),
        scene(tetrahedra),
        search_trees(scene.size()) {}

  const arrangement::Cuts& cuts() const;
  /// Runs `work` with the arrangement's threads, in the default floating-point mode.
  void run(const std::function<void()>& work) const;

  Shapes tetrahedra;
  ArrangementOptions options;
  arrangement::Scene scene;
  arrangement::FaceTable table;

  Lazy<arrangement::Cuts> found_cuts;
  Lazy<arrangement::Lists> later_equal_faces;
  std::array<Lazy<arrangement::Lists>, 4> coboundaries;
  /// Of the cells 1, 2, ...
  Lazy<std::vector<Rational>> volumes;
  Lazy<Index> index;
  Lazy<arrangement::Separators> separators;
  arrangement::Cache<arrangement::SearchTree> search_trees;
};

struct ArrangementAccess {
  static const ArrangementState& state(const Arrangement& arrangement) {
    return *arrangement.state_;
  }
  static Arrangement wrap(std::shared_ptr<const ArrangementState> state) {
    return Arrangement(std::move(state));
  }
};

namespace arrangement {

/// Cuts tetrahedra again, once their faces are in the table.
class Recutter {
 public:
  explicit Recutter(const ArrangementState& state)
      : table_(state.table), cutter_(state.scene, state.cuts().cutters) {}

  void cut(Id host) {
    cutter_.cut(host);
    joiner_.join(cutter_);
    codes_ = table_.find(joiner_.faces());
  }

  Frame& frame() { return cutter_.frame(); }
  Complex& complex() { return cutter_.complex(); }
  FaceCode face_of(PieceId piece) const { return codes_[joiner_.face_of(piece)]; }
  const Joiner& joiner() const { return joiner_; }
  /// By local face.
  std::span<const FaceCode> faces() const { return codes_; }

 private:
  const FaceTable& table_;
  Cutter cutter_;
  Joiner joiner_;
  std::vector<FaceCode> codes_;
};

/// Fills in the cells, given the other faces and the apexes that find_faces returned.
void find_cells(ArrangementState& state, const std::vector<std::uint8_t>& apexes);

/// Those of the cells 1, 2, ...
std::vector<Rational> find_volumes(const ArrangementState& state);

}  // namespace arrangement
}  // namespace exact4::detail
