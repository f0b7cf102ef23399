#include <exact4/io/certificate.hpp>

#include <exact4/io/detail/certificate_text.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4 {

std::optional<std::string> verify_certificate(const Shapes& tetrahedra, const std::string& path,
                                              unsigned threads, const Progress& progress) {
  if (!tetrahedra.empty() &&
      (tetrahedra.kind() != ShapeKind::simplex || tetrahedra.points_per_shape() > 4)) {
    throw ArgumentError("only simplices of up to four points have an arrangement");
  }
  detail::Source source = detail::load_source(path);
  const std::string name = source.name;
  detail::checker::Claims claims;
  try {
    claims = detail::parse_claims(std::move(source));
  } catch (const FileError& error) {
    return error.what();
  }
  std::optional<std::string> fault;
  detail::with_threads(threads,
                       [&] { fault = detail::checker::find_fault(tetrahedra, claims, progress); });
  return fault ? std::optional(name + ": " + *fault) : std::nullopt;
}

}  // namespace exact4
