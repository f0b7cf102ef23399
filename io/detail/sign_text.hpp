#pragma once

#include <span>
#include <string>

#include <exact4/kernel/numbers/sign.hpp>

namespace exact4::detail {

/// Such as "-0+".
inline std::string sign_text(std::span<const Sign> signs) {
  std::string text;
  for (const Sign sign : signs) text += "-0+"[static_cast<int>(sign) + 1];
  return text;
}

}  // namespace exact4::detail
