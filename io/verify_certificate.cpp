#include <exact4/io/certificate.hpp>

#include <filesystem>
#include <utility>

#include <exact4/io/detail/certificate_text.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/meshes/topology.hpp>
#include <exact4/solids/detail/arrangement/memory_limit.hpp>
#include <exact4/solids/detail/space.hpp>

namespace exact4 {

std::optional<std::string> verify_certificate(const Shapes& tetrahedra, const std::string& path,
                                              unsigned threads, const Progress& progress,
                                              std::size_t max_bytes, int dimension) {
  if (!tetrahedra.empty() &&
      (tetrahedra.kind() != ShapeKind::simplex || tetrahedra.points_per_shape() > 4)) {
    throw ArgumentError("only simplices of up to four points have an arrangement");
  }
  detail::arrangement::MemoryLimit limit(max_bytes);
  const auto take_memory = [&](std::size_t bytes) { limit.take(bytes); };
  // A file that is too large is refused unread. The size of a pipe is not known.
  std::error_code no_size;
  const std::size_t size = path == "-" ? 0 : std::filesystem::file_size(path, no_size);
  if (!no_size) detail::arrangement::MemoryLimit(max_bytes).take(size);
  detail::SourceFile source = detail::load_source(path, threads);
  const std::string name = source.name;
  detail::verify::Claims claims;
  try {
    claims = detail::parse_claims(std::move(source), threads, take_memory);
  } catch (const FileError& error) {
    return error.what();
  }
  if (dimension != 0 && dimension != claims.space) {
    return name + ": it is of R^" + std::to_string(claims.space) + ", not R^" +
           std::to_string(dimension);
  }
  if (claims.space < 4 && !detail::is_within(to_mesh(tetrahedra), claims.space)) {
    const std::string space = std::to_string(claims.space);
    return name + ": it is of R^" + space +
           ", and the input is not; bare rows may need --dimension " + space;
  }
  const bool fills_space = std::cmp_equal(tetrahedra.points_per_shape(), claims.space + 1);
  const Shapes facets =
      fills_space ? to_shapes(skeleton(to_mesh(tetrahedra), claims.space - 1)) : Shapes();
  std::optional<std::string> fault;
  detail::with_threads(threads, [&] {
    fault = detail::verify::find_fault(fills_space ? facets : tetrahedra, claims, progress,
                                       take_memory);
    for (auto& lists : claims.labels) detail::empty_each(lists);
    for (auto& lists : claims.boundaries) detail::empty_each(lists);
    detail::empty_each(claims.vertices);
  });
  return fault ? std::optional(name + ": " + *fault) : std::nullopt;
}

}  // namespace exact4
