#include <exact4/io/detail/mesh/readers.hpp>

#include <limits>

#include <exact4/kernel/error.hpp>

namespace exact4::detail {

std::size_t take_count(TextCursor& cursor, std::string_view things, std::size_t tokens_per_row) {
  const std::size_t count = cursor.natural("the number of " + std::string(things));
  if (count > cursor.bytes_left() / (2 * tokens_per_row) ||
      count >= std::numeric_limits<std::uint32_t>::max()) {
    cursor.fail("the file is too short for " + std::to_string(count) + " " + std::string(things) +
                ": it is truncated, or the count is wrong");
  }
  return count;
}

void require_row(TextCursor& cursor, std::size_t done, std::size_t count, std::string_view things) {
  if (cursor.next_line()) return;
  cursor.fail("the file is truncated: it ends after " + std::to_string(done) + " of " +
              std::to_string(count) + " " + std::string(things));
}

void require_line_end(const TextCursor& cursor, std::string_view what) {
  if (cursor.at_line_end()) return;
  cursor.fail("unexpected " + excerpt(cursor.peek()) + " after " + std::string(what));
}

std::vector<std::uint32_t> read_index_list(TextCursor& cursor, std::string_view part,
                                           std::size_t part_count, bool may_wrap) {
  const std::string_view what = part == "face" ? "a face index" : "a vertex index";
  const std::size_t size = cursor.natural("the length of a list of indices");
  if (size == 0) cursor.fail("a face or cell cannot be empty");
  std::vector<std::uint32_t> list;
  list.reserve(std::min(size, cursor.bytes_left()));
  while (list.size() < size) {
    if (may_wrap) cursor.seek_token();
    const std::size_t index = cursor.natural(what);
    if (index >= part_count) cursor.fail(no_such(part, index, 0, part_count));
    list.push_back(static_cast<std::uint32_t>(index));
  }
  return list;
}

MeshFile warned_of_open_end(const SourceFile& source, MeshFile file) {
  if (!source.bytes.empty() && is_digit(source.bytes.back())) {
    file.info.warnings.emplace_back("the last line has no end, so the file may be truncated");
  }
  return file;
}

std::uint32_t VertexIndices::read(const TextCursor& cursor, std::string_view token) {
  const std::size_t index = cursor.to_natural(token, "a vertex index");
  if (index < base_) cursor.fail("vertex 0 does not exist: this format counts from 1");
  if (records_.empty() || index > records_.back().index) {
    records_.push_back({index, cursor.line_number()});
  }
  return static_cast<std::uint32_t>(index - base_);
}

void VertexIndices::check(const SourceFile& source, std::size_t vertex_count) const {
  for (const auto& [index, line] : records_) {
    if (index - base_ >= vertex_count) {
      throw FileError(source.name, line, no_such("vertex", index, base_, vertex_count));
    }
  }
}

std::string no_such(std::string_view thing, std::size_t index, std::size_t base,
                    std::size_t count) {
  const std::string start = std::string(thing) + " " + std::to_string(index) + " does not exist: ";
  if (count == 0) return start + "the file has none";
  return start + "the file's run from " + std::to_string(base) + " to " +
         std::to_string(base + count - 1);
}

}  // namespace exact4::detail
