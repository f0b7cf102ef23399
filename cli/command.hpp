#pragma once

#include <memory>
#include <string>
#include <vector>

#include <cli/flags.hpp>
#include <cli/session.hpp>

namespace exact4::cli {

struct Manual {
  std::string name;
  /// One line, for the list of commands.
  std::string summary;
  /// What follows the flags in the command's help; it ends with examples.
  std::string details;
};

/// To add a command, derive from this in a new file under commands/, and define a Registration
/// there.
class Command {
 public:
  virtual ~Command() = default;

  virtual Manual manual() const = 0;
  /// The command's own arguments and flags. Those of Settings are added to them.
  virtual void declare(Flags& flags) = 0;
  /// Whether it gets --dimension.
  virtual bool reads_geometry() const { return true; }
  virtual void run(Session& session) = 0;
};

inline std::vector<std::unique_ptr<Command>>& commands() {
  static std::vector<std::unique_ptr<Command>> registered;
  return registered;
}

template <class SomeCommand>
struct Registration {
  Registration() { commands().push_back(std::make_unique<SomeCommand>()); }
};

/// Fills in `settings` and the flags of the command that it returns. Returns null if it has printed
/// the help or the version instead. Throws UsageError.
Command* parse_command_line(int argc, const char* const* argv, Settings& settings);

}  // namespace exact4::cli
