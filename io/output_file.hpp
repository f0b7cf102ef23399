#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>

#include <exact4/kernel/progress.hpp>

namespace exact4 {

/// Buffered output that takes the place of a file only on commit(). Symbolic links are followed and
/// permissions kept. Devices, pipes and "-" (standard output) are written directly.
/// Every failure is a FileError.
class OutputFile {
 public:
  explicit OutputFile(const std::string& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  /// Discards what was not committed.
  ~OutputFile();

  /// For messages: the path, or "standard output".
  const std::string& name() const { return name_; }

  void write(std::string_view text);
  /// Writes what append(item, text) adds to the text, for each item from 0 up to `count` in turn,
  /// and returns its size. Up to `threads` make those calls at once, and 0 means all. Of their
  /// exceptions, that of the first item reaches the caller.
  std::size_t write_each(std::size_t count,
                         const std::function<void(std::size_t, std::string&)>& append,
                         unsigned threads, const Progress& progress = {});
  /// Empties the buffer, but replaces nothing.
  void flush();
  /// Ends the output.
  void commit();

  /// Whether committing an OutputFile for `path` would replace the file `other`, by whatever name
  /// or link, and whether or not that exists yet.
  static bool would_replace(const std::string& path, const std::string& other);

  /// Removes what the unfinished outputs have left on disk. It is for the handler of a fatal
  /// signal, and safe to call there.
  static void remove_temporary_files() noexcept;

 private:
  void send(std::string_view text);
  void open_temporary();
  void name_temporary();
  void discard() noexcept;
  [[noreturn]] void fail();

  std::string name_;
  std::string target_;     // What commit() replaces; empty when writing directly.
  std::string temporary_;  // Empty while the new file has no name.
  std::string buffer_;
  std::size_t unsynced_bytes_ = 0;
  int descriptor_ = -1;
};

}  // namespace exact4
