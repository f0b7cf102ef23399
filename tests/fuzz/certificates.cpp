#include <exact4/io/certificate.hpp>
#include <exact4/io/detail/certificate_text.hpp>
#include <tests/fuzz/harness.hpp>

// The loader must survive any certificate, and the checker must pass only true ones.
namespace exact4::fuzz {
namespace {

void walk(const Arrangement& arrangement) {
  const auto counts = arrangement.f_vector();
  for (int dimension = 0; dimension <= 4; ++dimension) {
    for (std::uint32_t id = 0; id < counts[dimension]; ++id) {
      const Arrangement::Face face{dimension, id};
      for (const Arrangement::Face lower : arrangement.boundary(face))
        arrangement.coboundary(lower);
      arrangement.label(face);
    }
  }
  for (std::uint32_t id = 0; id < counts[0]; ++id) arrangement.locate(arrangement.point({id}));
  const auto on = [&](int axis) {
    return axis < arrangement.dimension() ? Rational(1, 7 + axis) : Rational();
  };
  arrangement.locate({on(0), on(1), on(2), on(3)});
}

/// Saving puts the faces in one order, so equal arrangements give equal text.
std::string text_of(const Arrangement& arrangement) {
  write_certificate(scratch().path("copy"), arrangement);
  return scratch().read("copy");
}

}  // namespace

void run(const std::string& input) {
  const std::string path = scratch().write("certificate", input);
  const auto claims = unless_refused([&] { return detail::parse_claims({path, input}); });
  if (!claims) return;
  const bool is_proved = !verify_certificate(claims->tetrahedra, path, 1);
  const auto loaded = unless_refused([&] { return read_arrangement(path, {.threads = 1}); });
  if (!is_proved) {
    if (loaded) unless_refused<ArgumentError>([&] { return walk(*loaded), true; });
    return;
  }
  require(loaded.has_value(), "a proved certificate loads");
  walk(*loaded);
  require(text_of(*loaded) ==
              text_of(Arrangement(claims->tetrahedra, {.threads = 1, .dimension = claims->space})),
          "a proved arrangement is the one that is built");
}

}  // namespace exact4::fuzz
