#include <CLI/CLI.hpp>
#include <algorithm>
#include <map>
#include <sstream>

#include <cli/command.hpp>

namespace exact4::cli {
namespace {

constexpr const char* overview =
    R"(Files are tables (one simplex a line, four numbers a vertex), .npy, 4OFF, 4DO, MFEM or Medit,
or 3D meshes: PLY, OBJ, OFF, STL, Gmsh, VTK or TetGen.
The name - is standard input. Ids count from 0, and touching is intersecting.
Exit status: 0 done, 1 check or verify found a fault, 2 bad usage or input,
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

// The parser would take '-x^2 + 1' for a flag, so formulas pass through it behind this mark.
constexpr char formula_mark = '\1';

/// Last first, as the parser wants them.
std::vector<std::string> words_of(int argc, const char* const* argv, bool has_formulas) {
  std::vector<std::string> words(argv + 1, argv + argc);
  std::ranges::reverse(words);
  for (std::string& word : words) {
    const bool is_flag = word.starts_with("--") || word == "-h" || word == "-o";
    if (has_formulas && word.starts_with('-') && !is_flag) word.insert(0, 1, formula_mark);
  }
  return words;
}

void add_entry(CLI::App& app, const Flags::Entry& entry) {
  using Kind = Flags::Kind;
  const auto set = [entry](const std::string& value) {
    try {
      entry.set(value.substr(value.starts_with(formula_mark) ? 1 : 0));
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
  if (entry.kind == Kind::formulas) option->required()->expected(1, -1)->allow_extra_args();
  if (entry.kind == Kind::arguments) option->expected(-1)->take_all()->required();
}

void print(const std::string& text) {
  detail::OutputFile output("-");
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
  bool has_formulas = false;
  std::string names;
  for (const auto& [name, command] : by_name) {
    const Manual manual = command->manual();
    CLI::App* parser = app.add_subcommand(name, manual.summary)->group("Commands");
    parser->formatter(std::make_shared<HelpFormatter>(manual.details));
    Flags flags;
    command->declare(flags);
    settings.declare(flags);
    for (const Flags::Entry& entry : flags.entries()) {
      add_entry(*parser, entry);
      has_formulas |= name == first && entry.kind == Flags::Kind::formulas;
    }
    names += (names.empty() ? "" : ", ") + name;
  }

  const bool is_command = by_name.contains(first);
  const std::string advice = "\nSee 'exact4 " + (is_command ? first + " " : "") + "--help'.";
  if (first == "help") {
    const bool has_topic = argc > 2 && by_name.contains(argv[2]);
    print(has_topic ? app.get_subcommand(argv[2])->help("exact4") : app.help());
    return nullptr;
  }
  try {
    if (is_command || first.starts_with('-')) app.parse(words_of(argc, argv, has_formulas));
  } catch (const CLI::Success& request) {
    std::ostringstream text;
    app.exit(request, text);
    print(text.str());
    return nullptr;
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what() + advice);
  }
  if (app.get_subcommands().empty()) {
    throw UsageError((argc > 1 ? "'" + first + "' is not a command" : "no command given") +
                     "; there are " + names + advice);
  }
  return by_name.at(app.get_subcommands().front()->get_name());
}

}  // namespace exact4::cli
