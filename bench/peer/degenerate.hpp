#pragma once

#include <CGAL/Mpzf.h>
#include <CGAL/Quotient.h>

#include <optional>
#include <span>

namespace exact4::peer {

using Parameter = CGAL::Quotient<CGAL::Mpzf>;

/// For the rare pairs that orientations leave open: the least weight of the query's second point at
/// a common point, by an exact linear program. For a segment or ray that is the first t.
std::optional<Parameter> least_parameter(std::span<const double> query, bool is_ray,
                                         std::span<const double> object);

}  // namespace exact4::peer
