#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>

namespace exact4 {

/// The base of everything that the library throws, apart from std::bad_alloc.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A call broke its contract: a NaN, a zero denominator, a shape of the wrong kind.
class ArgumentError : public Error {
 public:
  using Error::Error;
};

/// A stated limit was reached. The message names it.
class LimitError : public Error {
 public:
  using Error::Error;
};

/// The limit that was reached is a `max_bytes`.
class MemoryLimitError : public LimitError {
 public:
  using LimitError::LimitError;
};

/// A file cannot be read, understood or written. what() is "FILE:LINE: CAUSE".
class FileError : public Error {
 public:
  /// Lines count from 1; line 0 blames the file as a whole.
  FileError(const std::string& file, std::size_t line, const std::string& cause);

  const std::string& file() const& noexcept { return file_; }
  std::string file() const&& { return file_; }
  std::size_t line() const noexcept { return line_; }
  const std::string& cause() const& noexcept { return cause_; }
  std::string cause() const&& { return cause_; }

 private:
  std::string file_;
  std::size_t line_;
  std::string cause_;
};

}  // namespace exact4
