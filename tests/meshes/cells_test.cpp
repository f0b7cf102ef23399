#include <tests/support/catch.hpp>

#include <exact4/kernel/error.hpp>
#include <exact4/meshes/cells.hpp>

namespace exact4 {
namespace {

using IdLists = std::vector<std::vector<Id>>;
using IdPairs = std::vector<std::pair<Id, Id>>;

Shapes on_x_axis(const std::vector<std::pair<int, int>>& intervals) {
  Shapes segments;
  for (const auto& [from, to] : intervals) {
    segments.push_back(Simplex{{from, 0, 0, 0}, {to, 0, 0, 0}});
  }
  return segments;
}

TEST_CASE("cells are runs of simplices, and may be empty") {
  const Cells cells({0, 0, 2, 3, 3}, 5);
  CHECK(cells.first_simplex(1) == 2);
  CHECK(cells.first_simplex(4) == 5);
  CHECK(cells.slice(1, 1).simplex_count() == 0);
  CHECK(cells.slice(2, 99).size() == 3);
  CHECK(cells.slice(2, 99).cell_of(2) == 1);
  CHECK(Cells({0, 1, 2}, 3).is_trivial());
  CHECK(!Cells({0, 0, 2}, 3).is_trivial());
  CHECK_THROWS_AS(cells.cell_of(5), ArgumentError);
  CHECK_THROWS_AS(Cells({2, 0}, 2), ArgumentError);
  CHECK_THROWS_AS(Cells({0, 2}, 2), ArgumentError);
}

TEST_CASE("answers by cell are those of the unions of simplices") {
  // The cells are [0, 2], nothing, [2, 4] and [9, 10].
  const Index index(on_x_axis({{0, 1}, {1, 2}, {2, 3}, {3, 4}, {9, 10}}));
  const Cells objects({0, 0, 2, 2, 3}, 4);
  const Shapes queries = on_x_axis({{10, 3}, {0, 4}, {6, 7}, {4, 3}});
  const Cells grouped({0, 0, 1, 3}, 4);

  CHECK(detect_by_cell(index, queries, grouped) == std::vector<bool>{true, false, false, true});
  CHECK(count_by_cell(index, objects, queries, grouped) == std::vector<std::size_t>{3, 0, 0, 1});
  CHECK(report_by_cell(index, objects, queries, grouped) == IdLists{{0, 2, 3}, {}, {}, {2}});
  CHECK(report_by_cell(index, objects, queries, Cells(4)) == IdLists{{2, 3}, {0, 2}, {}, {2}});
  CHECK(first_hit_by_cell(index, objects, on_x_axis({{6, 0}})).front() == Hit{2, Rational(1, 3)});
  CHECK(pairs_by_cell(Pairs::within(index), objects) == IdPairs{{0, 2}});
  CHECK(pairs_by_cell(Pairs::between(index, queries), objects, grouped) ==
        IdPairs{{0, 0}, {2, 0}, {2, 3}, {3, 0}});
  CHECK_THROWS_AS(report_by_cell(index, grouped, queries, grouped), ArgumentError);

  const Pairs between = Pairs::between(index, queries);
  CHECK_THROWS_AS(pairs_by_cell(between, objects), ArgumentError);
  CHECK_THROWS_AS(pairs_by_cell(between, Cells(99), grouped), ArgumentError);
  CHECK_THROWS_AS(pairs_by_cell(between, objects, Cells(99)), ArgumentError);
  CHECK_THROWS_AS(pairs_by_cell(Pairs::within(index), Cells(99)), ArgumentError);
  CHECK_THROWS_AS(pairs_by_cell(Pairs::within(index), objects, objects), ArgumentError);
}

TEST_CASE("a cell's simplices may be scattered") {
  Shapes shapes = on_x_axis({{0, 1}, {1, 2}, {5, 6}});
  const Index index(shapes);
  Cells cells({1, 0, 1}, 2);
  CHECK(report_by_cell(index, cells, on_x_axis({{0, 9}, {4, 9}}), Cells(2)) ==
        IdLists{{0, 1}, {1}});
  CHECK(report_by_cell(index, Cells(3), shapes, cells) == IdLists{{0, 1}, {0, 1, 2}});
  const Shapes paths{Simplex{{9, 1, 0, 0}, {9, 0, 0, 0}}, Simplex{{1, 1, 0, 0}, {1, -1, 0, 0}}};
  CHECK(first_hit_by_cell(index, cells, paths) ==
        std::vector<std::optional<Hit>>{std::nullopt, Hit{0, Rational(1, 2)}});
  CHECK(Cells({1, 0}, 2).cell_of(0) == 1);

  CHECK_THROWS_AS(cells.slice(0, 1), ArgumentError);
  cells.gather(shapes);
  CHECK(shapes == on_x_axis({{1, 2}, {0, 1}, {5, 6}}));
  CHECK(cells.first_simplex(1) == 1);
}

}  // namespace
}  // namespace exact4
