#include <exact4/io/read_halfspaces.hpp>
#include <exact4/io/read_moving_pairs.hpp>
#include <exact4/io/read_points.hpp>
#include <tests/fuzz/harness.hpp>

// Text tables, .npy arrays and cdd's files, in each layout of rows.
void exact4::fuzz::run(const std::string& input) {
  try_simplex_file("table", input);
  const std::string path = scratch().write("table", input);
  const ReadOptions options = options_for(input);
  unless_refused([&] { return read_body_file(path, options); });
  unless_refused([&] { return read_moving_pair_file(path, PairKind::edge_edge, options); });
  const auto file = unless_refused([&] { return read_point_file(path, options); });
  require(!file || file->points.size() == file->info.cell_count, "each row is a point");
  unless_refused([&] { return read_halfspaces(path, options); });
  unless_refused([&] { return read_weighted_point_file(path, options); });
  ReadOptions lower = options;
  lower.dimension = 2 + input.size() % 2;
  const auto simplices = unless_refused([&] { return read_simplex_file(path, lower); });
  require(!simplices || simplices->info.space_dimension == lower.dimension,
          "the dimension is as asked");
  ReadOptions named = options;
  named.variables = {"east", "north"};
  unless_refused([&] { return read_point_file(path, named); });
  const auto segments = unless_refused([&] { return read_point_file(path, 2, 2, named); });
  require(!segments || segments->points.size() == 2 * segments->info.cell_count,
          "each row is a segment");
}
