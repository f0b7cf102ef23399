#include <cli/flags.hpp>

#include <cctype>
#include <charconv>

#include <exact4/io/number_text.hpp>

namespace exact4::cli {
namespace {

// An unset shell variable must not pass for an argument that was left out.
Flags::Setter store_in(std::string& target) {
  return [&target](const std::string& value) {
    if (value.empty()) throw UsageError("the name is empty");
    target = value;
  };
}

}  // namespace

std::vector<std::string> split_at_commas(std::string text) {
  std::vector<std::string> parts;
  text += ',';
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t comma = text.find(',', start);
    start = text.find_first_not_of(' ', start);
    parts.push_back(text.substr(start, comma - start));
    start = comma + 1;
  }
  return parts;
}

std::string in_lower_case(std::string text) {
  for (char& c : text) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return text;
}

Rational number_at_least(int least, const std::string& text) {
  const auto refusal = [&] {
    return UsageError("'" + text + "' is not a number of " + std::to_string(least) + " or more");
  };
  Rational value;
  try {
    value = parse_number(text);
  } catch (const Error&) {
    throw refusal();
  }
  if (value < least) throw refusal();
  return value;
}

void Flags::add(Kind kind, std::string names, std::string value_name, Setter set,
                std::string help) {
  entries_.push_back(
      {kind, std::move(names), std::move(value_name), std::move(help), std::move(set), group_});
}

void Flags::argument(std::string name, std::string& target, std::string help) {
  add(Kind::argument, std::move(name), "", store_in(target), std::move(help));
}

void Flags::optional_argument(std::string name, std::string& target, std::string help) {
  add(Kind::optional_argument, std::move(name), "", store_in(target), std::move(help));
}

void Flags::formulas(std::string name, std::vector<std::string>& target, std::string help) {
  const auto append = [&target](const std::string& text) { target.push_back(text); };
  add(Kind::formulas, std::move(name), "", append, std::move(help));
}

void Flags::arguments(std::string name, std::vector<std::string>& target, std::string help) {
  const auto append = [&target](const std::string& value) {
    store_in(target.emplace_back())(value);
  };
  add(Kind::arguments, std::move(name), "", append, std::move(help));
}

void Flags::toggle(std::string names, std::function<void()> set, std::string help) {
  const auto call = [set = std::move(set)](const std::string&) { set(); };
  add(Kind::toggle, std::move(names), "", call, std::move(help));
}

void Flags::toggle(std::string names, bool& target, std::string help) {
  const auto set = [&target] { target = true; };
  toggle(std::move(names), set, std::move(help));
}

void Flags::option(std::string names, std::string value_name, Setter set, std::string help) {
  add(Kind::option, std::move(names), std::move(value_name), std::move(set), std::move(help));
}

void Flags::repeated_option(std::string names, std::string value_name, Setter set,
                            std::string help) {
  add(Kind::repeated_option, std::move(names), std::move(value_name), std::move(set),
      std::move(help));
}

void Flags::text(std::string names, std::string value_name, std::optional<std::string>& target,
                 std::string help) {
  const auto store = [&target](const std::string& value) { target = value; };
  option(std::move(names), std::move(value_name), store, std::move(help));
}

void Flags::text(std::string names, std::string value_name, std::vector<std::string>& target,
                 std::string help) {
  const auto append = [&target](const std::string& value) { target.push_back(value); };
  repeated_option(std::move(names), std::move(value_name), append, std::move(help));
}

void Flags::list(std::string names, std::string value_name, std::vector<std::string>& target,
                 std::string help) {
  const auto store = [&target](const std::string& value) { target = split_at_commas(value); };
  option(std::move(names), std::move(value_name), store, std::move(help));
}

void Flags::path(std::string names, std::string& target, std::string help) {
  option(std::move(names), "FILE", store_in(target), std::move(help));
}

void Flags::natural(std::string names, std::string value_name, std::uint64_t most,
                    std::function<void(std::uint64_t)> set, std::string help) {
  const auto parse = [most, set = std::move(set)](const std::string& text) {
    std::uint64_t value = 0;
    const char* end = text.data() + text.size();
    const auto result = std::from_chars(text.data(), end, value);
    if (result.ec != std::errc{} || result.ptr != end || value > most) {
      throw UsageError("'" + text + "' is not a whole number from 0 to " + std::to_string(most));
    }
    set(value);
  };
  option(std::move(names), std::move(value_name), parse, std::move(help));
}

}  // namespace exact4::cli
