#include <tests/fuzz/harness.hpp>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>

#include <exact4/io/write.hpp>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  exact4::fuzz::run(std::string(data, data + size));
  return 0;
}

namespace exact4::fuzz {
namespace {

bool is_plain_text(const std::string& input) {
  return std::ranges::all_of(input, [](char c) { return c == '\n' || (c >= ' ' && c <= '~'); });
}

std::string as_on_windows(const std::string& text) {
  std::string changed = "\xef\xbb\xbf";
  for (const char c : text) changed += c == '\n' ? std::string("\r\n") : std::string(1, c);
  return changed;
}

void require_sound_cells(const FileInfo& info, std::size_t simplices) {
  if (info.cell_of_simplex.empty()) return;
  require(info.cell_of_simplex.size() == simplices, "each simplex has a cell");
  require(info.format == "4DO" || std::ranges::is_sorted(info.cell_of_simplex),
          "cells never descend");
  require(std::ranges::max(info.cell_of_simplex) < info.cell_count, "cells exist");
}

void require_round_trip(const Mesh& mesh, const std::string& name, Decimals decimals) {
  const std::string path = scratch().path(name);
  write_mesh(path, mesh, {.decimals = decimals});
  require(read_simplices(path, {.decimals = decimals}) == to_shapes(mesh),
          "what is written reads back: " + name);
}

}  // namespace

void require(bool holds, const std::string& law) {
  if (holds) return;
  std::fprintf(stderr, "broken: %s\n", law.c_str());
  std::abort();
}

const test::Scratch& scratch() {
  static const test::Scratch folder;
  return folder;
}

ReadOptions options_for(const std::string& input) {
  constexpr std::array headers{Header::automatic, Header::automatic, Header::automatic,
                               Header::present, Header::absent};
  return {.decimals = input.size() % 2 == 0 ? Decimals::nearest : Decimals::exact,
          .header = headers[input.size() % headers.size()],
          .max_digits = 2000,
          .signed_cells = input.size() % 3 == 0};
}

void try_simplex_file(const std::string& name, const std::string& input) {
  const ReadOptions options = options_for(input);
  const auto read = [&](const std::string& bytes) {
    return unless_refused([&] { return read_mesh_file(scratch().write(name, bytes), options); });
  };
  const std::optional<MeshFile> file = read(input);
  if (!file) return;
  const Shapes simplices = to_shapes(file->mesh);
  require_sound_cells(file->info, simplices.size());
  if (is_plain_text(input)) {
    const std::optional<MeshFile> again = read(as_on_windows(input));
    require(again && to_shapes(again->mesh) == simplices, "line ends and marks change nothing");
  }
  if (simplices.empty()) return;
  require_round_trip(file->mesh, "copy.txt", options.decimals);
  const std::size_t corners = simplices.points_per_shape();
  if (corners <= 4) require_round_trip(file->mesh, "copy.off", options.decimals);
  if (corners == 4) require_round_trip(file->mesh, "copy.4do", options.decimals);
  // Of the other formats, one that the input picks, unless it cannot hold the mesh.
  constexpr std::array others{"a.obj", "a.off",  "a.ply",  "a.stl", "a.vtk", "a.vtu",
                              "a.msh", "a.mesh", "a.mfem", "a.npy", "a.csv"};
  const std::string other = scratch().path(others[input.size() % others.size()]);
  const bool is_written =
      unless_refused([&] {
        write_mesh(other, file->mesh,
                   {.decimals = options.decimals, .dimension = file->info.space_dimension});
        return true;
      }).has_value();
  require(!is_written || read_simplices(other, {.decimals = options.decimals}) == simplices,
          "what is written reads back: " + other);
}

}  // namespace exact4::fuzz
