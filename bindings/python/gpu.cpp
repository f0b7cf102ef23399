#include <exact4/predicates/orientation.hpp>

#include "conversions.hpp"

namespace exact4::python {
namespace {

// These come as capsules of arrays that are known to be on the GPU.
using GpuInput = nb::ndarray<nb::ro>;
using GpuDoubles = nb::ndarray<const double, nb::ndim<3>, nb::c_contig>;

/// The DLPack type's code and bits, the shape, and the strides in items.
nb::tuple layout_of(const GpuInput& array) {
  return nb::make_tuple(array.dtype().code, array.dtype().bits,
                        std::vector(array.shape_ptr(), array.shape_ptr() + array.ndim()),
                        std::vector(array.stride_ptr(), array.stride_ptr() + array.ndim()));
}

/// From `offset` bytes after its first item.
Array<std::uint8_t> download(const GpuInput& array, std::ptrdiff_t offset, std::size_t count) {
  std::vector<std::uint8_t> bytes(count);
  released([&](const auto&) {
    copy_from_gpu(static_cast<const std::byte*>(array.data()) + offset,
                  std::as_writable_bytes(std::span(bytes)));
  });
  return to_array(std::move(bytes));
}

/// A DLPack capsule, which keeps the memory alive.
nb::ndarray<> capsule_of(nb::handle memory, const std::vector<std::size_t>& shape,
                         std::uint8_t code, std::uint8_t bits) {
  return {nb::cast<const GpuMemory&>(memory).data(),
          shape.size(),
          shape.data(),
          memory,
          nullptr,
          nb::dlpack::dtype{code, bits, 1},
          nb::device::cuda::value};
}

GpuMemory count_on_gpu(const Index& index, const GpuDoubles& queries, bool are_rays,
                       bool only_detects) {
  const GpuShapes shapes{queries.data(), queries.shape(0), queries.shape(1),
                         are_rays ? ShapeKind::ray : ShapeKind::simplex};
  return released([&](const Progress& progress) {
    return only_detects ? index.detect_on_gpu(shapes, progress)
                        : index.count_on_gpu(shapes, progress);
  });
}

}  // namespace

void bind_gpu(nb::module_& module) {
  nb::class_<GpuMemory>(module, "GpuMemory")
      .def("capsule", capsule_of, nb::rv_policy::reference,
           nb::sig("def capsule(self, shape: list[int], code: int, bits: int, /) -> object"));
  module.def("gpu_layout", layout_of,
             nb::sig("def gpu_layout(array: object, /) -> tuple[int, int, list[int], list[int]]"));
  module.def(
      "download", download,
      nb::sig("def download(array: object, offset: int, count: int, /) -> NDArray[numpy.uint8]"));
  module.def("upload", [](const InputArray<std::uint8_t>& bytes) {
    return released([&](const auto&) {
      return GpuMemory(std::as_bytes(std::span(bytes.data(), bytes.size())));
    });
  });
  module.def("count_on_gpu", count_on_gpu,
             nb::sig("def count_on_gpu(index: Index, queries: object, are_rays: bool, "
                     "only_detects: bool, /) -> GpuMemory"));
  module.def(
      "orientation_on_gpu",
      [](const GpuDoubles& rows, unsigned threads) {
        return released([&](const auto&) {
          return orientation_on_gpu(rows.shape(2), rows.data(), rows.shape(0), threads);
        });
      },
      nb::sig("def orientation_on_gpu(rows: object, threads: int, /) -> GpuMemory"));
}

}  // namespace exact4::python
