#include <bench/memory.hpp>

#include <fstream>
#include <string>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include <bench/row.hpp>

namespace exact4::bench {

double heap_bytes() {
#if defined(__GLIBC__) && (__GLIBC__ > 2 || __GLIBC_MINOR__ >= 33)
  const struct mallinfo2 heap = mallinfo2();
  return static_cast<double>(heap.uordblks + heap.hblkhd);
#else
  throw Skipped("counting the heap needs glibc 2.33");
#endif
}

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
