#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <cli/meter.hpp>
#include <cli/mode.hpp>
#include <cli/session.hpp>

// One line for each query.
namespace exact4::cli {

inline void append(std::string& line, bool found, const Session&) { line += found ? '1' : '0'; }

inline void append(std::string& line, std::size_t count, const Session&) {
  line += std::to_string(count);
}

inline void append(std::string& line, Id id, const Session&) { line += std::to_string(id); }

inline void append(std::string& line, const std::optional<Hit>& hit, const Session& session) {
  line += hit ? std::to_string(hit->id) + ' ' + session.format(hit->parameter) : "none";
}

inline void append(std::string& line, const std::optional<Nearest>& found, const Session& session) {
  line +=
      found ? std::to_string(found->id) + ' ' + session.format(found->squared_distance) : "none";
}

inline void append(std::string& line, const Contact& piece, const Session& session) {
  line += session.format(piece.enter);
  if (piece.leave != piece.enter)
    line += ".." + (piece.leave ? session.format(*piece.leave) : "inf");
}

template <class Item>
void append(std::string& line, const std::vector<Item>& items, const Session& session) {
  for (const Item& item : items) {
    if (&item != items.data()) line += ' ';
    append(line, item, session);
  }
}

/// How many queries to answer at once. Large slices are faster, but where the answers are lists
/// they must fit in memory, so the size follows the length of the answers so far.
class SliceSize {
 public:
  explicit SliceSize(bool holds_lists)
      : most_(holds_lists ? most_lists : most_numbers), size_(holds_lists ? least : most_) {}

  std::size_t get() const { return size_; }
  void adapt(std::size_t bytes_printed) {
    const std::size_t fitting = size_ * bytes_per_slice / std::max<std::size_t>(bytes_printed, 1);
    size_ = std::clamp(std::min(fitting, 4 * size_), least, most_);
  }

 private:
  static constexpr std::size_t least = 256;
  static constexpr std::size_t most_lists = std::size_t{1} << 15;
  static constexpr std::size_t most_numbers = std::size_t{1} << 18;
  static constexpr std::size_t bytes_per_slice = std::size_t{1} << 26;

  std::size_t most_;
  std::size_t size_;
};

/// Prints a line for each result of answer(first, size, progress), slice after slice of `count`
/// queries.
template <class Answer>
void print_answers(Session& session, std::size_t count, bool holds_lists, const Answer& answer) {
  Meter meter("answering");
  SliceSize slice_size(holds_lists);
  const auto share = [&](std::size_t done) {
    return static_cast<double>(done) / static_cast<double>(count);
  };
  for (std::size_t first = 0; first < count;) {
    const std::size_t size = std::min(slice_size.get(), count - first);
    const auto answers = [&] {
      const Stopwatch stopwatch(session.work_seconds());
      return answer(first, size, meter.progress(share(first), share(first + size)));
    }();
    const auto hidden = meter.hide();
    const auto append_line = [&](std::size_t query, std::string& text) {
      append(text, answers[query], session);
      text += '\n';
    };
    slice_size.adapt(
        session.output().write_each(answers.size(), append_line, session.settings().threads));
    session.output().flush();
    first += size;
  }
}

/// Detects, counts or reports, with any index. slice(first, size) gives it those queries.
template <class AnyIndex, class Slice>
void print_answers(Session& session, const AnyIndex& index, Mode mode, std::size_t count,
                   const Slice& slice) {
  const auto print = [&](const auto& ask) {
    print_answers(session, count, mode == Mode::report,
                  [&](std::size_t first, std::size_t size, const Progress& progress) {
                    return ask(slice(first, size), progress);
                  });
  };
  if (mode == Mode::detect)
    return print([&](const auto&... part) { return index.detect(part...); });
  if (mode == Mode::count) return print([&](const auto&... part) { return index.count(part...); });
  print([&](const auto&... part) { return index.report(part...); });
}

/// Makes any index, with a meter.
template <class AnyIndex, class... Arguments>
AnyIndex build(Session& session, Arguments&&... arguments) {
  const Meter meter("building the index");
  const Stopwatch stopwatch(session.work_seconds());
  try {
    return AnyIndex(std::forward<Arguments>(arguments)...);
  } catch (const MemoryLimitError& error) {
    throw LimitError(error.what() + std::string("; --max-index-memory raises it"));
  }
}

}  // namespace exact4::cli
