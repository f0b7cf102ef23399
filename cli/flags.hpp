#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/rational.hpp>

namespace exact4::cli {

/// The command line asks for something that makes no sense.
class UsageError : public Error {
 public:
  using Error::Error;
};

/// Drops the spaces after each comma. There is always at least one part.
std::vector<std::string> split_at_commas(std::string text);

/// For ASCII letters.
std::string in_lower_case(std::string text);

/// A flag's number, at its face value. Throws UsageError for any other text.
Rational number_at_least(int least, const std::string& text);

/// What a command accepts. It is plain data, so that only command_line.cpp needs the parser.
class Flags {
 public:
  /// Takes one value from the command line. It may throw an Error, which gets the flag's name.
  using Setter = std::function<void(const std::string&)>;

  enum class Kind {
    argument,
    optional_argument,
    arguments,
    formulas,
    toggle,
    option,
    repeated_option
  };

  struct Entry {
    Kind kind;
    std::string names;
    std::string value_name;
    std::string help;
    Setter set;
    std::string group;
  };

  /// The heading in the help for the flags that follow.
  void start_group(std::string heading) { group_ = std::move(heading); }

  void argument(std::string name, std::string& target, std::string help);
  /// `target` stays empty if it is left out.
  void optional_argument(std::string name, std::string& target, std::string help);
  /// Any number of arguments, which may start with a minus sign.
  void formulas(std::string name, std::vector<std::string>& target, std::string help);
  /// One or more.
  void arguments(std::string name, std::vector<std::string>& target, std::string help);
  void toggle(std::string names, std::function<void()> set, std::string help);
  void toggle(std::string names, bool& target, std::string help);
  void option(std::string names, std::string value_name, Setter set, std::string help);
  void repeated_option(std::string names, std::string value_name, Setter set, std::string help);
  /// Text to be parsed later, once --decimals is known. For a list, the flag can be repeated.
  void text(std::string names, std::string value_name, std::optional<std::string>& target,
            std::string help);
  void text(std::string names, std::string value_name, std::vector<std::string>& target,
            std::string help);

  /// Words with commas between them.
  void list(std::string names, std::string value_name, std::vector<std::string>& target,
            std::string help);

  /// A file's name.
  void path(std::string names, std::string& target, std::string help);
  /// A whole number from 0 to `most`.
  void natural(std::string names, std::string value_name, std::uint64_t most,
               std::function<void(std::uint64_t)> set, std::string help);

  /// One of some words, each of which stands for a value.
  template <class Value>
  void choice(const std::string& names, Value& target,
              const std::vector<std::pair<std::string, Value>>& choices, const std::string& help) {
    std::string words;
    for (const auto& entry : choices) words += (words.empty() ? "" : "|") + entry.first;
    const auto set = [&target, choices, words](const std::string& given) {
      for (const auto& [word, value] : choices) {
        if (word != given) continue;
        target = value;
        return;
      }
      throw UsageError("'" + given + "' is not one of " + words);
    };
    option(names, words, set, help);
  }

  const std::vector<Entry>& entries() const { return entries_; }

 private:
  void add(Kind kind, std::string names, std::string value_name, Setter set, std::string help);

  std::vector<Entry> entries_;
  std::string group_ = "Options";
};

}  // namespace exact4::cli
