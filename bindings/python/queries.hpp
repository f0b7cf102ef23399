#pragma once

#include "conversions.hpp"

// The parts of bind_queries that have files of their own.
namespace exact4::python {

void bind_distances(nb::module_& module);
void bind_validation(nb::module_& module);

}  // namespace exact4::python
