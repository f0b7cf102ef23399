// Runs the peers that are Python packages, by the scripts in this folder.
#pragma once

#include <cstdio>
#include <memory>
#include <span>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

#include <exact4/kernel/mesh.hpp>

namespace exact4::bench::peer {

using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

/// A nameless file that a child process inherits.
template <class Item>
File file_of(std::span<const Item> items) {
  File file(std::tmpfile(), std::fclose);
  if (!file || std::fwrite(items.data(), sizeof(Item), items.size(), file.get()) != items.size() ||
      std::fseek(file.get(), 0, SEEK_SET) != 0) {
    throw std::runtime_error("cannot write a temporary file");
  }
  return file;
}

/// x, y and z of each.
inline File file_of_vertices(const Mesh& mesh) {
  std::vector<double> coordinates;
  for (const Point& vertex : mesh.vertices) {
    coordinates.insert(coordinates.end(), vertex.to_doubles().begin(),
                       vertex.to_doubles().end() - 1);
  }
  return file_of<double>(coordinates);
}

/// What the script prints, given the task and then the inputs' paths. Throws Skipped if it ends
/// with status 77, for want of `packages`.
std::istringstream run_script(const std::string& script, const std::string& task,
                              std::span<const File> inputs, const std::string& packages = "ipctk");

}  // namespace exact4::bench::peer
