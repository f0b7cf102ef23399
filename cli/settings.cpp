#include <cli/settings.hpp>

#include <algorithm>
#include <cstdint>

#include <exact4/io/output_file.hpp>

namespace exact4::cli {
namespace {

constexpr unsigned most_threads = 4096;

}  // namespace

bool would_replace_each_other(const std::string& first, const std::string& second) {
  const auto as_file = [](const std::string& path) { return path == "-" ? "/dev/stdout" : path; };
  return OutputFile::would_replace(first, as_file(second)) ||
         OutputFile::would_replace(second, as_file(first));
}

void declare_header_flags(Flags& flags, const std::string& prefix, Header& header,
                          const std::string& subject) {
  const auto setter = [&header](Header value) {
    return [&header, value] {
      if (header != Header::automatic) throw UsageError("its opposite was given too");
      header = value;
    };
  };
  flags.toggle("--" + prefix + "header", setter(Header::present),
               "The first row of " + subject + " is a header");
  flags.toggle("--no-" + prefix + "header", setter(Header::absent),
               "Every row of " + subject + " is data");
}

void Settings::declare(Flags& flags) {
  flags.start_group("Options of every command");
  flags.path("-o,--output", output, "Write here; it is replaced only on success");
  flags.natural(
      "--threads", "N", most_threads,
      [this](std::uint64_t count) { reading.threads = threads = static_cast<unsigned>(count); },
      "Use N threads (default: all)");
  flags.path("--stats", stats, "Write times and counters as JSON");
  flags.choice("--decimals", reading.decimals,
               {{"nearest", Decimals::nearest}, {"exact", Decimals::exact}},
               "Read 0.1 in a file as the nearest double (default), or as 1/10");
  flags.toggle("--round", round, "Print nearest doubles instead of p/q");
  flags.toggle("--allow-crossings", allow_crossings,
               "Write a rounded mesh even if it crosses itself and cannot be mended");
  flags.toggle("--signed-cells", reading.signed_cells,
               "Accept a face or cell that crosses itself, as a signed sum of simplices");
  declare_header_flags(flags, "", reading.header, "each table");
  flags.natural(
      "--max-digits", "N", 1'000'000'000, [this](std::uint64_t most) { reading.max_digits = most; },
      "The longest number to read (default: " + std::to_string(reading.max_digits) + ")");
}

void Settings::declare_dimension(Flags& flags) {
  if (std::ranges::count(flags.entries(), "--dimension", &Flags::Entry::names) > 0) return;
  const auto set = [this](const std::string& text) {
    if (text.size() != 1 || text[0] < '2' || text[0] > '6') {
      throw UsageError("'" + text + "' is not a whole number from 2 to 6");
    }
    reading.dimension = dimension = text[0] - '0';
  };
  flags.option("--dimension", "D", set, "Points have D coordinates (default: as the files show)");
}

bool Settings::clashes_with(const std::string& path) const {
  return would_replace_each_other(path, output) ||
         (!stats.empty() && would_replace_each_other(path, stats));
}

std::string input_name(const std::string& path) { return path == "-" ? "standard input" : path; }

std::string output_name(const std::string& path) { return path == "-" ? "standard output" : path; }

void refuse_overwrite(const std::string& flag, const std::string& output,
                      const std::string& input) {
  if (OutputFile::would_replace(output, input == "-" ? "/dev/stdin" : input)) {
    throw UsageError(flag + " would overwrite the input " + output);
  }
}

}  // namespace exact4::cli
