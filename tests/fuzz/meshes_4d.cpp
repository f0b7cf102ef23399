#include <tests/fuzz/harness.hpp>

// 4OFF with the cutting of its cells, 4DO, MFEM and Medit. The seeds choose the formats.
void exact4::fuzz::run(const std::string& input) { try_simplex_file("mesh", input); }
