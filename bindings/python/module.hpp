#pragma once

#include "conversions.hpp"

namespace exact4::python {

void bind_files(nb::module_& module);
void bind_algebra(nb::module_& module);
void bind_topology(nb::module_& module);
void bind_ranges(nb::module_& module);

}  // namespace exact4::python
