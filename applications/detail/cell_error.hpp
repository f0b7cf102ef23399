#pragma once

#include <cstddef>
#include <string>

#include <exact4/kernel/error.hpp>

namespace exact4::detail {

/// An ArgumentError that knows its cell, so that a reader can name the line.
class CellError : public ArgumentError {
 public:
  CellError(std::size_t cell, const std::string& fault)
      : ArgumentError("cell " + std::to_string(cell) + " " + fault), cell_(cell) {}

  std::size_t cell() const noexcept { return cell_; }

 private:
  std::size_t cell_;
};

}  // namespace exact4::detail
