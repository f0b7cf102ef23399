#include <exact4/kernel/error.hpp>

namespace exact4 {

FileError::FileError(const std::string& file, std::size_t line, const std::string& cause)
    : Error(file + (line > 0 ? ":" + std::to_string(line) : "") + ": " + cause),
      file_(file),
      line_(line),
      cause_(cause) {}

}  // namespace exact4
