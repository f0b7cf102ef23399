#pragma once

#include <string>

#include <exact4/io/write.hpp>
#include <exact4/solids/rounding.hpp>

namespace exact4::detail {

/// round_and_mend, for the file at `path`. Where that fails and the options allow crossings, the
/// nearest doubles, with a warning.
RoundedMesh round_for_output(const std::string& path, const Mesh& mesh,
                             const WriteOptions& options);

/// A coordinate of a mesh, as append_number writes it. But a rounded one that will be read at face
/// value gets all its digits, since it is the double that was checked, and not its shortest
/// decimal.
void append_coordinate(std::string& text, const Rational& value, const WriteOptions& options);

}  // namespace exact4::detail
