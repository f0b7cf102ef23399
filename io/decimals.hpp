#pragma once

namespace exact4 {

/// What a decimal such as 0.1 or 1e-3 means in a file. Integers, p/q and hexadecimal floats are
/// always exact. In a formula it has its face value; only `nearest` makes the exception that
/// InputCoordinates describes.
enum class Decimals {
  nearest,  ///< The nearest double, as in the program that printed it. Underflow is an error.
  exact,    ///< Its face value: 0.1 is 1/10.
};

}  // namespace exact4
