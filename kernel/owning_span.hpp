#pragma once

#include <memory>
#include <span>
#include <utility>

namespace exact4 {

/// A span that keeps its elements alive. A temporary returns one where a named object returns a
/// plain span, so that `for (auto& term : parse_polynomial(text).terms())` is safe.
template <class Element>
class OwningSpan : public std::span<const Element> {
 public:
  OwningSpan(std::span<const Element> elements, std::shared_ptr<const void> owner) noexcept
      : std::span<const Element>(elements), owner_(std::move(owner)) {}

 private:
  std::shared_ptr<const void> owner_;
};

}  // namespace exact4
