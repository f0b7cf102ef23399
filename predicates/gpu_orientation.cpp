#include <exact4/predicates/orientation.hpp>

#include <exact4/device/detail/rows.hpp>
#include <exact4/predicates/detail/shape_batches.hpp>

namespace exact4 {
namespace {

using detail::gpu::Findings;
using detail::gpu::Rows;

/// decide(findings) gives the signs of the rows that the kernel leaves open.
template <class Decide>
GpuMemory orient_on_gpu(Rows& rows, detail::gpu::Stream& stream, unsigned threads,
                        const Decide& decide) {
  namespace gpu = detail::gpu;
  gpu::Buffer<signed char> signs(rows.size());
  stream.run(
      {rows.size(), 1, sizeof(double) * rows.width() + 1},
      [&](std::size_t first, std::size_t count) {
        gpu::launch(
            gpu::Orient{rows.stage(first, count, threads), signs.data() + first, stream.outbox()},
            count);
      },
      [&](Findings& findings) {
        const std::vector<Sign> decided = decide(findings);
        for (std::size_t at = 0; at < decided.size(); ++at)
          findings.pairs[at].note = static_cast<int>(decided[at]) + 1;
        gpu::launch(
            gpu::AmendSigns{stream.replace_list(findings.pairs), signs.data() + findings.first},
            decided.size());
        return true;
      });
  gpu::Driver::get().wait();
  return std::move(signs).release();
}

template <class Decide>
std::vector<Sign> orient_by_way_of_gpu(Rows rows, unsigned threads, const Decide& decide) {
  detail::gpu::Stream stream;
  const GpuMemory signs = orient_on_gpu(rows, stream, threads, decide);
  return detail::gpu::download(static_cast<const Sign*>(signs.data()), rows.size());
}

}  // namespace

std::vector<Sign> orientation(const Shapes& simplices, unsigned threads, Device device) {
  if (device != Device::gpu) return orientation(simplices, threads);
  detail::dimension_of(simplices, "each shape to orient");
  return orient_by_way_of_gpu(Rows(simplices), threads, [&](const Findings& findings) {
    Shapes open;
    for (const auto& found : findings.pairs)
      detail::append(open, detail::view(simplices, findings.first + found.query));
    return orientation(open, threads);
  });
}

std::vector<Sign> orientation(std::size_t dimension, std::span<const double> coordinates,
                              unsigned threads, Device device) {
  if (device != Device::gpu) return orientation(dimension, coordinates, threads);
  const std::size_t count = detail::in_dimension(
      dimension, [&](auto) { return detail::row_count(coordinates, dimension + 1, dimension); });
  const std::size_t width = (dimension + 1) * dimension;
  return orient_by_way_of_gpu(
      {Rows::Place::host, coordinates.data(), count, dimension + 1, dimension}, threads,
      [&](const Findings& findings) {
        std::vector<double> open;
        for (const auto& found : findings.pairs) {
          const std::span row = coordinates.subspan((findings.first + found.query) * width, width);
          open.insert(open.end(), row.begin(), row.end());
        }
        return orientation(dimension, open, threads);
      });
}

GpuMemory orientation_on_gpu(std::size_t dimension, const double* coordinates, std::size_t count,
                             unsigned threads) {
  return detail::in_dimension(dimension, [&](auto) {
    Rows rows(Rows::Place::gpu, coordinates, count, dimension + 1, dimension);
    detail::gpu::Stream stream;
    return orient_on_gpu(rows, stream, threads, [&](const Findings& findings) {
      return orientation(dimension, rows.gather(findings, stream), threads);
    });
  });
}

}  // namespace exact4
