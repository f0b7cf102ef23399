#include <exact4/io/output_file.hpp>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <exception>
#include <filesystem>
#include <random>
#include <system_error>
#include <utility>

#include <exact4/kernel/detail/in_order.hpp>
#include <exact4/kernel/detail/interrupt_access.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4 {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t buffer_size = std::size_t{1} << 16;
constexpr mode_t new_file_mode = 0666;

// Lock-free, so that a signal handler may read it.
std::array<std::atomic<const char*>, 16> temporary_files;

void replace_entry(const char* old_entry, const char* new_entry) {
  for (auto& slot : temporary_files) {
    const char* expected = old_entry;
    if (slot.compare_exchange_strong(expected, new_entry)) return;
  }
}

bool is_standard_stream(const std::string& path) {
  return path == "-" || path == "/dev/stdout" || path == "/dev/stderr";
}

fs::path folder_of(const fs::path& file) {
  return file.has_parent_path() ? file.parent_path() : ".";
}

/// Where the links from `path` end, even if nothing is there yet. Empty if they lead through an
/// open descriptor, as /dev/stdout does: the file behind that is not ours to replace.
fs::path follow_links(fs::path path) {
  std::error_code error;
  for (int step = 0; step < 64 && fs::is_symlink(path, error); ++step) {
    if (fs::canonical(folder_of(path), error).string().starts_with("/proc/")) return {};
    path = folder_of(path) / fs::read_symlink(path, error);
  }
  return path;
}

}  // namespace

OutputFile::OutputFile(const std::string& path) : name_(path == "-" ? "standard output" : path) {
  if (is_standard_stream(path)) {
    descriptor_ = fcntl(path == "/dev/stderr" ? STDERR_FILENO : STDOUT_FILENO, F_DUPFD_CLOEXEC, 3);
    if (descriptor_ < 0) fail();
    return;
  }
  struct stat old {};
  const bool exists = stat(path.c_str(), &old) == 0;
  if (!exists && errno != ENOENT) fail();
  if (!exists || S_ISREG(old.st_mode)) target_ = follow_links(path);
  if (target_.empty()) {
    descriptor_ = open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
    if (descriptor_ < 0) fail();
    return;
  }
  if (exists && access(target_.c_str(), W_OK) != 0) fail();
  open_temporary();
  // Some file systems have no permissions to keep, so a refusal is no fault.
  if (exists) fchmod(descriptor_, old.st_mode & 0777);
}

OutputFile::~OutputFile() { discard(); }

void OutputFile::open_temporary() {
#ifdef O_TMPFILE
  // A file without a name vanishes however the process ends. Naming it later needs /proc.
  if (access("/proc/self/fd", X_OK) == 0) {
    descriptor_ = open(folder_of(target_).c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, new_file_mode);
    if (descriptor_ >= 0) return;
  }
#endif
  name_temporary();
}

// Creates the file under a fresh name beside the target, or links it there if it is already open.
void OutputFile::name_temporary() {
  std::random_device random;
  const std::string unique = std::to_string(random()) + "-" + std::to_string(random());
  temporary_ = folder_of(target_) / (".exact4-" + unique + ".tmp");
  replace_entry(nullptr, temporary_.c_str());
  if (descriptor_ < 0) {
    descriptor_ = open(temporary_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, new_file_mode);
    if (descriptor_ < 0) fail();
    return;
  }
  const std::string opened = "/proc/self/fd/" + std::to_string(descriptor_);
  if (linkat(AT_FDCWD, opened.c_str(), AT_FDCWD, temporary_.c_str(), AT_SYMLINK_FOLLOW) != 0)
    fail();
}

void OutputFile::write(std::string_view text) {
  if (text.size() < buffer_size) {
    buffer_ += text;
    if (buffer_.size() < buffer_size) return;
    text = {};
  }
  detail::InterruptAccess::poll();
  flush();
  send(text);
}

std::size_t OutputFile::write_each(std::size_t count,
                                   const std::function<void(std::size_t, std::string&)>& append,
                                   unsigned threads, const Progress& progress) {
  const std::size_t grain = std::clamp<std::size_t>(count / 256, 16, 1024);
  const auto make_piece = [&](std::size_t number) {
    std::pair<std::string, std::exception_ptr> piece;
    try {
      const std::size_t last = std::min(count, (number + 1) * grain);
      for (std::size_t item = number * grain; item < last; ++item) append(item, piece.first);
    } catch (...) {
      piece.second = std::current_exception();
    }
    return piece;
  };
  std::size_t done = 0;
  std::size_t bytes = 0;
  detail::with_threads(count > 256 ? threads : 1, [&] {
    detail::make_in_parallel((count + grain - 1) / grain, make_piece, [&](const auto& piece) {
      if (piece.second) std::rethrow_exception(piece.second);
      write(piece.first);
      bytes += piece.first.size();
      done = std::min(count, done + grain);
      if (progress) progress(done, count);
      return true;
    });
  });
  return bytes;
}

void OutputFile::flush() {
  send(buffer_);
  buffer_.clear();
}

void OutputFile::send(std::string_view text) {
  unsynced_bytes_ += text.size();
  while (!text.empty()) {
    const ssize_t count = ::write(descriptor_, text.data(), text.size());
    if (count < 0 && errno != EINTR) fail();
    if (count > 0) text.remove_prefix(static_cast<std::size_t>(count));
  }
  if (target_.empty() || unsynced_bytes_ < 32 * buffer_size) return;
  unsynced_bytes_ = 0;
#ifdef SYNC_FILE_RANGE_WRITE
  // The disk then works while the rest is made, and commit() has little to wait for.
  sync_file_range(descriptor_, 0, 0, SYNC_FILE_RANGE_WRITE);
#endif
}

void OutputFile::commit() {
  flush();
  if (!target_.empty()) {
    if (fsync(descriptor_) != 0 && errno != EINVAL) fail();
    if (temporary_.empty()) name_temporary();
  }
  if (close(std::exchange(descriptor_, -1)) != 0) fail();
  if (target_.empty()) return;
  if (rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  replace_entry(temporary_.c_str(), nullptr);
  temporary_.clear();
}

void OutputFile::discard() noexcept {
  if (descriptor_ >= 0) close(std::exchange(descriptor_, -1));
  if (temporary_.empty()) return;
  unlink(temporary_.c_str());
  replace_entry(temporary_.c_str(), nullptr);
  temporary_.clear();
}

void OutputFile::fail() {
  const int error = errno;
  discard();
  throw FileError(name_, 0, "cannot write: " + std::generic_category().message(error));
}

bool OutputFile::would_replace(const std::string& path, const std::string& other) {
  if (is_standard_stream(path)) return false;
  const fs::path target = follow_links(path);
  if (target.empty()) return false;
  std::error_code error;
  if (fs::exists(target, error)) {
    return fs::is_regular_file(target, error) && fs::equivalent(target, other, error);
  }
  const fs::path other_target = follow_links(other);
  return target.filename() == other_target.filename() &&
         fs::equivalent(folder_of(target), folder_of(other_target), error);
}

void OutputFile::remove_temporary_files() noexcept {
  for (const auto& slot : temporary_files) {
    if (const char* path = slot.load()) unlink(path);
  }
}

}  // namespace exact4
