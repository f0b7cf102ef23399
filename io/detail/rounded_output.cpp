#include <exact4/io/detail/rounded_output.hpp>

#include <array>
#include <charconv>
#include <numeric>

#include <exact4/io/detail/number.hpp>
#include <exact4/kernel/transform.hpp>

namespace exact4::detail {

RoundedMesh round_for_output(const std::string& path, const Mesh& mesh,
                             const WriteOptions& options) {
  try {
    return round_and_mend(mesh, options.threads);
  } catch (const RoundingError& error) {
    if (!options.allow_crossings) {
      throw RoundingError((path == "-" ? "" : path + ": ") + error.what() +
                          "; write an exact table, or accept that with --allow-crossings");
    }
    if (options.on_warning) options.on_warning(error.what());
  }
  RoundedMesh nearest{round_to_doubles(mesh), std::vector<std::uint32_t>(mesh.size())};
  std::iota(nearest.sources.begin(), nearest.sources.end(), 0);
  return nearest;
}

void append_coordinate(std::string& text, const Rational& value, const WriteOptions& options) {
  if (!options.round || options.decimals != Decimals::exact) {
    return append_number(text, value, options);
  }
  constexpr int most_digits = 767;
  std::array<char, most_digits + 16> digits{};
  const auto written = std::to_chars(digits.data(), digits.data() + digits.size(),
                                     value.to_double(), std::chars_format::general, most_digits);
  text.append(digits.data(), written.ptr);
}

}  // namespace exact4::detail
