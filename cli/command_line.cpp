#include <CLI/CLI.hpp>
#include <algorithm>
#include <map>
#include <optional>
#include <sstream>

#include <cli/command.hpp>

namespace exact4::cli {
namespace {

constexpr const char* overview =
    R"(Files are tables (one simplex a line, vertex after vertex), .npy, .npz, or meshes: 4OFF, 4DO,
MFEM, Medit, PLY, OBJ, OFF, STL, Gmsh, VTK, VTU or TetGen; with gzip or without.
The name - is standard input. Ids count from 0, and touching is intersecting.
Exit status: 0 done, 1 check, validate or verify found a fault, 2 bad usage or input,
3 a limit was reached.

Examples:
  exact4 generate 600-cell -o cell.off
  exact4 info cell.off
  echo 0 0 0 0 1 2 3 4 | exact4 query cell.off - --queries-as ray --mode first
  exact4 query --help)";

/// Prints the closing text as it is written; later versions of CLI11 would reflow the examples.
class HelpFormatter : public CLI::Formatter {
 public:
  explicit HelpFormatter(std::string closing) : closing_(std::move(closing)) { column_width(34); }

  std::string make_help(const CLI::App* app, std::string name,
                        CLI::AppFormatMode mode) const override {
    std::string help = CLI::Formatter::make_help(app, std::move(name), mode);
    help.erase(help.find_last_not_of('\n') + 1);
    return help + "\n\n" + closing_ + "\n";
  }

 private:
  std::string closing_;
};

// The parser would take '-x^2 + 1' for a flag, '[a,b]' for a list and '++' for the command's end.
// So every value passes through it behind this mark.
constexpr char value_mark = '\1';

bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// The kind of the flag with this name, if there is one.
std::optional<Flags::Kind> kind_of(const std::string& name, const Flags& flags) {
  for (const Flags::Entry& entry : flags.entries()) {
    const std::vector<std::string> names = split_at_commas(entry.names);
    if (name.starts_with('-') && std::ranges::count(names, name) > 0) return entry.kind;
  }
  return std::nullopt;
}

/// The command's name and the words after it, with each value apart from its flag, and marked.
std::vector<std::string> with_marked_values(const std::vector<std::string>& words,
                                            const Flags& flags) {
  const bool has_formulas =
      std::ranges::count(flags.entries(), Flags::Kind::formulas, &Flags::Entry::kind) > 0;
  const auto takes_value = [&](const std::string& name) {
    return kind_of(name, flags).value_or(Flags::Kind::toggle) != Flags::Kind::toggle;
  };
  std::vector<std::string> marked{words.front()};
  bool have_flags_ended = false;
  for (auto word = words.begin() + 1; word != words.end(); ++word) {
    const bool is_long = word->starts_with("--");
    const bool is_short = has_formulas
                              ? *word == "-h" || *word == "-o"
                              : word->starts_with('-') && word->size() > 1 && !is_digit((*word)[1]);
    const std::string name = word->substr(0, is_long ? word->find('=') : 2);
    if (have_flags_ended || !(is_long || is_short)) {
      marked.push_back(value_mark + *word);
    } else if (*word == "--") {
      have_flags_ended = true;
    } else if (!takes_value(name)) {
      marked.push_back(*word);
    } else {
      marked.push_back(name);
      if (*word != name) {
        marked.push_back(value_mark + word->substr(name.size() + (is_long ? 1 : 0)));
      } else if (word + 1 != words.end()) {
        marked.push_back(value_mark + *++word);
      }
    }
  }
  return marked;
}

void add_entry(CLI::App& app, const Flags::Entry& entry) {
  using Kind = Flags::Kind;
  const auto set = [entry](const std::string& value) {
    try {
      entry.set(value.substr(value.starts_with(value_mark) ? 1 : 0));
    } catch (const Error& error) {
      throw CLI::ValidationError(entry.names, error.what());
    }
  };
  if (entry.kind == Kind::toggle) {
    const auto turn_on = [set] { set(""); };
    app.add_flag_callback(entry.names, turn_on, entry.help)->group(entry.group);
    return;
  }
  const auto set_each = [set](const CLI::results_t& values) {
    std::for_each(values.begin(), values.end(), set);
    return true;
  };
  CLI::Option* option = app.add_option(entry.names, CLI::callback_t(set_each), entry.help);
  option->type_name(entry.value_name)->group(entry.group)->required(entry.kind == Kind::argument);
  if (entry.kind == Kind::repeated_option) option->take_all();
  if (entry.kind == Kind::formulas) option->expected(1, -1)->allow_extra_args();
  if (entry.kind == Kind::arguments) option->expected(-1)->take_all()->required();
}

void print(const std::string& text) {
  OutputFile output("-");
  output.write(text);
  output.commit();
}

}  // namespace

Command* parse_command_line(int argc, const char* const* argv, Settings& settings) {
  CLI::App app("Exact geometry in four dimensions.", "exact4");
  app.formatter(std::make_shared<HelpFormatter>(overview));
  app.set_version_flag("--version", "exact4 " EXACT4_VERSION);
  app.require_subcommand(0, 1);

  std::map<std::string, Command*> by_name;
  for (const auto& command : commands()) by_name[command->manual().name] = command.get();
  const std::string first = argc > 1 ? argv[1] : "";
  std::vector<std::string> words(argv + std::min(argc, 1), argv + argc);
  std::string names;
  for (const auto& [name, command] : by_name) {
    const Manual manual = command->manual();
    CLI::App* parser = app.add_subcommand(name, manual.summary)->group("Commands");
    parser->formatter(std::make_shared<HelpFormatter>(manual.details));
    names += (names.empty() ? "" : ", ") + name;
    // Declaring the flags of all would take a quarter of the program's start.
    if (std::ranges::count(words, name) == 0) continue;
    Flags flags;
    command->declare(flags);
    if (command->reads_geometry()) settings.declare_dimension(flags);
    settings.declare(flags);
    for (const Flags::Entry& entry : flags.entries()) add_entry(*parser, entry);
    if (name == first) words = with_marked_values(words, flags);
  }

  const bool is_command = by_name.contains(first);
  const std::string advice = "\nSee 'exact4 " + (is_command ? first + " " : "") + "--help'.";
  if (first == "help") {
    const bool has_topic = argc > 2 && by_name.contains(argv[2]);
    print(has_topic ? app.get_subcommand(argv[2])->help("exact4") : app.help());
    return nullptr;
  }
  try {
    std::ranges::reverse(words);  // The parser wants the last first.
    if (is_command || (first.starts_with('-') && first != "--")) app.parse(std::move(words));
  } catch (const CLI::Success& request) {
    std::ostringstream text;
    app.exit(request, text);
    print(text.str());
    return nullptr;
  } catch (const CLI::ParseError& error) {
    std::string message = error.what();
    std::erase(message, value_mark);
    throw UsageError(message + advice);
  }
  if (app.get_subcommands().empty()) {
    throw UsageError((argc > 1 ? "'" + first + "' is not a command" : "no command given") +
                     "; there are " + names + advice);
  }
  return by_name.at(app.get_subcommands().front()->get_name());
}

}  // namespace exact4::cli
