#include "conversions.hpp"

namespace exact4::python {
void bind_arrangements(nb::module_&) {}
}  // namespace exact4::python
