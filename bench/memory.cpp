#include <bench/memory.hpp>

#include <fstream>
#include <string>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include <bench/row.hpp>

namespace exact4::bench {

double peak_resident_bytes(const std::function<void()>& work) {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
  if (!(std::ofstream("/proc/self/clear_refs") << "5" << std::flush)) throw Skipped("needs Linux");
  work();
  std::ifstream status("/proc/self/status");
  std::string word;
  while (status >> word && word != "VmHWM:") continue;
  double kibibytes = 0;
  if (!(status >> kibibytes)) throw Skipped("needs Linux");
  return 1024 * kibibytes;
}

}  // namespace exact4::bench
