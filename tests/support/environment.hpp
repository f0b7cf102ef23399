#pragma once

#include <string>

namespace exact4::test {

struct DriverControls;

/// The folder of public files named by EXACT4_DATA (it holds meshes/), or "". Tag its users [data].
std::string data_folder();

/// tests/cases in the source tree.
std::string cases_folder();

/// The sanitizers reserve terabytes of addresses, so then the program cannot start under a memory
/// cap. Tag the cases that need one [capped].
bool is_sanitized();

/// Makes Device::gpu run on the stand-in for CUDA's driver, in this program and in those that it
/// starts; unless EXACT4_REAL_GPU is set.
void use_driver_stand_in();
/// Null on a real GPU. Tag the cases that need them [stand-in].
DriverControls* driver_controls();

/// How many rounds a property test runs: `usual` times EXACT4_ROUNDS, which is 1 unless set.
int rounds(int usual);

}  // namespace exact4::test
