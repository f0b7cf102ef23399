#include <tests/fuzz/harness.hpp>

// PLY, OBJ, OFF, STL, Gmsh, VTK, VTU, binary Medit and TetGen, whose two files have a form feed
// between them.
void exact4::fuzz::run(const std::string& input) {
  try_simplex_file("mesh", input);
  try_simplex_file("mesh.stl", input);
  try_simplex_file("mesh.off", input);
  if (const std::size_t seam = input.find('\f'); seam != std::string::npos) {
    scratch().write("mesh.ele", input.substr(seam + 1));
    try_simplex_file("mesh.node", input.substr(0, seam));
  }
}
