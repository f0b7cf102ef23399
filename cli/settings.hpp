#pragma once

#include <string>

#include <cli/flags.hpp>
#include <exact4/io/read.hpp>

namespace exact4::cli {

/// The flags that every command has.
struct Settings {
  std::string output = "-";
  std::string stats;
  unsigned threads = 0;
  bool round = false;
  bool allow_crossings = false;
  /// 0 without --dimension. `reading` has it too.
  std::size_t dimension = 0;
  ReadOptions reading;

  void declare(Flags& flags);
  /// For the commands that read geometry. One that has declared its own --dimension keeps that.
  void declare_dimension(Flags& flags);

  /// Whether writing this file as well would replace that of -o or --stats, or be replaced by it.
  bool clashes_with(const std::string& path) const;
};

/// Declares --`prefix`header and --no-`prefix`header.
void declare_header_flags(Flags& flags, const std::string& prefix, Header& header,
                          const std::string& subject);

// How messages call a file.
std::string input_name(const std::string& path);
std::string output_name(const std::string& path);

/// Whether two outputs are one regular file, which one of them would replace.
bool would_replace_each_other(const std::string& first, const std::string& second);

/// Throws UsageError if the output that `flag` names would replace the input.
void refuse_overwrite(const std::string& flag, const std::string& output, const std::string& input);

}  // namespace exact4::cli
