#pragma once

namespace exact4 {

/// What a decimal such as 0.1 or 1e-3 means in a file. Integers, p/q and hexadecimal floats are
/// always exact.
enum class Decimals {
  nearest,  ///< The nearest double, as in the program that printed it.
  exact,    ///< Its face value: 0.1 is 1/10.
};

}  // namespace exact4
