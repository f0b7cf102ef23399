#pragma once

#include <string>

#include <tests/support/scratch.hpp>

namespace exact4::test {

struct Outcome {
  int status;
  std::string out;
  std::string err;
};

/// A shell in an empty folder, where the command exact4 is the program under test.
class Shell : public Scratch {
 public:
  Outcome run(const std::string& script) const;
  /// The standard output of a script that must succeed without a message.
  std::string output(const std::string& script) const;
  /// The message of a script that must print no result and end with this status.
  std::string refusal(const std::string& script, int status = 2) const;
};

}  // namespace exact4::test
