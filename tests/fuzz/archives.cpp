#include <tests/fuzz/harness.hpp>

// gzip and .npz.
void exact4::fuzz::run(const std::string& input) { try_simplex_file("archive", input); }
