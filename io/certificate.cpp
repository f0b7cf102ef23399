#include <exact4/io/certificate.hpp>

#include <numeric>

#include <exact4/io/detail/certificate_text.hpp>
#include <exact4/kernel/detail/batch.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/solids/detail/arrangement/assemble.hpp>
#include <exact4/solids/detail/arrangement/state.hpp>

namespace exact4 {
namespace {

using detail::verify::Claims;

/// A list of pairs, as pairs of another type.
template <class To, class From>
std::vector<To> converted(const std::vector<From>& pairs) {
  std::vector<To> result;
  result.reserve(pairs.size());
  for (const auto& [first, second] : pairs) result.push_back({first, second});
  return result;
}

Claims claims_of(const Arrangement& arrangement, const Progress& progress) {
  Claims claims;
  const int space = claims.space = arrangement.dimension();
  for (std::size_t id = 0; id < arrangement.tetrahedra().size(); ++id) {
    std::vector<Point> corners = arrangement.tetrahedra()[id].points();
    corners.resize(space, Point(corners.back()));
    claims.tetrahedra.push_back(Simplex(corners));
  }
  const std::array<std::size_t, 5> counts = arrangement.f_vector();
  claims.vertices.resize(counts[0]);
  detail::parallel_for(counts[0], 256, [&](std::uint32_t first, std::size_t last) {
    for (std::uint32_t id = first; id < last; ++id) claims.vertices[id] = arrangement.point({id});
  });
  const std::size_t total = std::accumulate(counts.begin(), counts.end(), std::size_t{0});
  std::size_t done = 0;
  for (int dimension = 0; dimension <= space; done += counts[dimension++]) {
    claims.boundaries[dimension].resize(counts[dimension]);
    if (dimension < space) claims.labels[dimension].resize(counts[dimension]);
    const auto copy_faces = [&](std::uint32_t first, std::size_t last) {
      for (std::uint32_t id = first; id < last; ++id) {
        claims.boundaries[dimension][id] =
            converted<detail::verify::FaceId>(arrangement.boundary({dimension, id}));
        if (dimension == space) continue;
        claims.labels[dimension][id] =
            converted<detail::verify::LabelEntry>(arrangement.label({dimension, id}));
      }
    };
    const auto report = [&](std::size_t copied, std::size_t /*count*/) {
      progress(done + copied, total);
    };
    detail::parallel_for(counts[dimension], 1024, progress ? Progress(report) : Progress(),
                         copy_faces);
  }
  for (std::uint32_t id = 0; id < counts[space - 1]; ++id) {
    const auto [negative, positive] = arrangement.sides({id});
    claims.cells_beside.push_back({negative.id, positive.id});
  }
  for (std::uint32_t id = 1; id < counts[space]; ++id)
    claims.volumes.push_back(arrangement.volume({id}));
  return claims;
}

detail::ArrangementParts parts_of(Claims claims) {
  detail::ArrangementParts parts;
  parts.tetrahedra = std::move(claims.tetrahedra);
  for (int dimension = 0; dimension <= claims.space; ++dimension) {
    for (const auto& boundary : claims.boundaries[dimension]) {
      detail::poll_now_and_then(parts.boundaries[dimension].size());
      parts.boundaries[dimension].push_back(converted<Arrangement::Face>(boundary));
    }
    if (dimension == claims.space) continue;
    for (const auto& label : claims.labels[dimension]) {
      detail::poll_now_and_then(parts.labels[dimension].size());
      parts.labels[dimension].push_back(converted<InputFace>(label));
    }
  }
  for (const auto& [negative, positive] : claims.cells_beside) {
    parts.sides.push_back({{negative}, {positive}});
  }
  parts.volumes = std::move(claims.volumes);
  return parts;
}

}  // namespace

void write_certificate(const std::string& path, const Arrangement& arrangement,
                       const Progress& progress) {
  OutputFile output(path);
  detail::ArrangementAccess::state(arrangement).run([&] {
    detail::write_claims(claims_of(arrangement, progress), output, detail::available_threads());
  });
  output.commit();
}

Arrangement read_arrangement(const std::string& path, const ArrangementOptions& options) {
  detail::SourceFile source = detail::load_source(path, options.threads);
  const std::string name = source.name;
  try {
    Claims claims = detail::parse_claims(std::move(source), options.threads);
    ArrangementOptions in_space = options;
    in_space.dimension = claims.space;
    return detail::assemble(parts_of(std::move(claims)), in_space);
  } catch (const ArgumentError& error) {
    throw FileError(name, 0, error.what());
  }
}

}  // namespace exact4
