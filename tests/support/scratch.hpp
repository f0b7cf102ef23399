#pragma once

#include <string>
#include <vector>

namespace exact4::test {

std::string file_bytes(const std::string& path);

/// An empty folder that is removed with everything in it.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  std::string path(const std::string& name) const { return folder_ + "/" + name; }
  /// Returns the new file's path.
  std::string write(const std::string& name, const std::string& bytes) const;
  std::string read(const std::string& name) const { return file_bytes(path(name)); }
  /// Sorted, hidden files included.
  std::vector<std::string> names() const;

 private:
  std::string folder_;
};

}  // namespace exact4::test
