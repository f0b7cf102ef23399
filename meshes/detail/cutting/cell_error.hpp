#pragma once

#include <cstddef>
#include <string>

#include <exact4/kernel/error.hpp>

namespace exact4::detail {

/// An ArgumentError that knows its cell or face, so that a reader can name the line.
class CellError : public ArgumentError {
 public:
  static CellError of_cell(std::size_t cell, const std::string& fault) {
    return {false, cell, fault};
  }
  static CellError of_face(std::size_t face, const std::string& fault) {
    return {true, face, fault};
  }

  bool is_of_face() const noexcept { return is_of_face_; }
  std::size_t position() const noexcept { return position_; }

 private:
  CellError(bool is_of_face, std::size_t position, const std::string& fault)
      : ArgumentError((is_of_face ? "face " : "cell ") + std::to_string(position) + " " + fault),
        is_of_face_(is_of_face),
        position_(position) {}

  bool is_of_face_;
  std::size_t position_;
};

/// The fault of a face or cell that is only a signed sum, with the way to accept it.
inline std::string crossing(const std::string& fault) {
  return fault +
         ", so its simplices would cover points outside it; --signed-cells (signed_cells in the "
         "library) accepts them as a signed sum";
}

}  // namespace exact4::detail
