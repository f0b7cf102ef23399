#include <tests/support/environment.hpp>

#include <dlfcn.h>

#include <algorithm>
#include <cstdlib>
#include <stdexcept>

namespace exact4::test {

std::string data_folder() {
  const char* folder = std::getenv("EXACT4_DATA");
  return folder != nullptr ? folder : "";
}

std::string cases_folder() { return EXACT4_CASES; }

bool is_sanitized() { return EXACT4_SANITIZED != 0; }

DriverControls* driver_controls() {
  if (std::getenv("EXACT4_REAL_GPU") != nullptr) return nullptr;
  // The library's own dlopen then finds this by its name.
  void* const driver = dlopen(EXACT4_STAND_IN_FOLDER "/libcuda.so.1", RTLD_NOW);
  if (driver == nullptr) throw std::runtime_error(dlerror());
  return reinterpret_cast<DriverControls* (*)()>(dlsym(driver, "exact4_driver_controls"))();
}

void use_driver_stand_in() {
  if (driver_controls() == nullptr) return;
  const char* const others = std::getenv("LD_LIBRARY_PATH");
  const std::string rest = others != nullptr ? ':' + std::string(others) : "";
  setenv("LD_LIBRARY_PATH", (EXACT4_STAND_IN_FOLDER + rest).c_str(), 1);
  unsetenv("CUDA_VISIBLE_DEVICES");
}

int rounds(int usual) {
  const char* factor = std::getenv("EXACT4_ROUNDS");
  return factor != nullptr ? std::max(1, static_cast<int>(usual * std::stod(factor))) : usual;
}

}  // namespace exact4::test
