#include <exact4/io/detail/source_file.hpp>

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <mutex>
#include <string_view>
#include <system_error>

#include <exact4/io/detail/packing.hpp>
#include <exact4/io/detail/text.hpp>
#include <exact4/kernel/detail/interrupt_access.hpp>
#include <exact4/kernel/detail/pages.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4::detail {
namespace {

/// Fits in a core's cache.
constexpr std::size_t load_grain = std::size_t{1} << 18;

[[noreturn]] void fail_to_read(const std::string& name) {
  throw FileError(name, 0, "cannot read: " + std::generic_category().message(errno));
}

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};

std::size_t newlines_in(std::string_view text) {
  std::size_t count = 0;
  for (std::size_t at = text.find('\n'); at != text.npos; at = text.find('\n', at + 1)) ++count;
  return count;
}

/// Fills the bytes from the start of a regular file, and surveys them. False if it has fewer.
bool load_in_parallel(SourceFile& source, int descriptor) {
  using namespace std::string_view_literals;
  constexpr std::string_view watched = "\0\r\t \"#',;\xa0\xe2\xef"sv;
  SourceFile::Survey survey{{}, 0};
  for (const unsigned char byte : watched) survey.absent.set(byte);
  std::mutex mutex;
  std::atomic<bool> is_whole = true;
  parallel_for(source.bytes.size(), load_grain, [&](std::size_t first, std::size_t last) {
    const ssize_t count =
        pread(descriptor, &source.bytes[first], last - first, static_cast<off_t>(first));
    if (count != static_cast<ssize_t>(last - first)) is_whole = false;
    const std::string_view piece(&source.bytes[first], last - first);
    std::bitset<256> present;
    for (const char c : watched)
      present[static_cast<unsigned char>(c)] = piece.find(c) != piece.npos;
    const std::size_t newlines = newlines_in(piece);
    const std::lock_guard lock(mutex);
    survey.absent &= ~present;
    *survey.most_newlines += newlines;
  });
  source.survey = survey;
  return is_whole;
}

}  // namespace

std::size_t SourceFile::most_lines() const {
  return 1 + (survey.most_newlines ? *survey.most_newlines : newlines_in(bytes));
}

bool SourceFile::has_extension(std::string_view extension) const {
  const std::string lowered = in_lower_case(name);
  return lowered.ends_with(extension) || lowered.ends_with(std::string(extension) + ".gz");
}

std::string input_name(const std::string& path) { return path == "-" ? "standard input" : path; }

SourceFile load_source(const std::string& path, unsigned threads) {
  SourceFile source{input_name(path), {}};
  const std::unique_ptr<std::FILE, CloseFile> opened(path == "-" ? nullptr
                                                                 : std::fopen(path.c_str(), "rbe"));
  std::FILE* file = path == "-" ? stdin : opened.get();
  if (file == nullptr) fail_to_read(source.name);

  struct stat status {};
  const bool has_size = fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode);
  const std::size_t size = has_size ? status.st_size : 0;
  if (opened && size > 0) {
    with_threads(size > 4 * load_grain ? threads : 1, [&] {
      resize_quickly(source.bytes, size);
      if (load_in_parallel(source, fileno(file)) && fseeko(file, status.st_size, SEEK_SET) == 0)
        return;
      source.bytes.clear();
      source.survey = {};
    });
  }
  // A stream, or a file that has changed meanwhile.
  source.bytes.reserve(size);
  std::string block(std::size_t{1} << 16, '\0');
  while (std::feof(file) == 0) {
    const std::size_t count = std::fread(block.data(), 1, block.size(), file);
    if (std::ferror(file) != 0) fail_to_read(source.name);
    if (count > 0) source.survey = {};
    source.bytes.append(block, 0, count);
    if (count == block.size()) InterruptAccess::poll();
  }
  if (!source.bytes.starts_with("\x1f\x8b\x08")) return source;
  SourceFile unpacked{source.name, {}};
  inflate_onto(unpacked.bytes, source.bytes, source.name);
  return unpacked;
}

}  // namespace exact4::detail
