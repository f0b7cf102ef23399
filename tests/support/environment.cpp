#include <tests/support/environment.hpp>

#include <algorithm>
#include <cstdlib>

namespace exact4::test {

std::string data_folder() {
  const char* folder = std::getenv("EXACT4_DATA");
  return folder != nullptr ? folder : "";
}

std::string cases_folder() { return EXACT4_CASES; }

bool is_sanitized() { return EXACT4_SANITIZED != 0; }

int rounds(int usual) {
  const char* factor = std::getenv("EXACT4_ROUNDS");
  return factor != nullptr ? std::max(1, static_cast<int>(usual * std::stod(factor))) : usual;
}

}  // namespace exact4::test
