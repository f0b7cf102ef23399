#pragma once

#include <string>

namespace exact4::test {

/// The folder of public files named by EXACT4_DATA (it holds meshes/), or "". Tag its users [data].
std::string data_folder();

/// tests/cases in the source tree.
std::string cases_folder();

/// How many rounds a property test runs: `usual` times EXACT4_ROUNDS, which is 1 unless set.
int rounds(int usual);

}  // namespace exact4::test
