#pragma once

#include <string>

#include <exact4/algebra/algebraic.hpp>

namespace exact4::detail {

/// The shortest decimal of the nearest double. Where that is infinite or a false zero, it is the
/// nearest decimal of 17 significant digits. Ties go to even.
std::string rounded_text(const Algebraic& value);

}  // namespace exact4::detail
