// Bodies can overlap a closed surface's solid without touching the surface. That can only be so
// from time 0 until they first do touch it, so one ray from each connected piece, at time 0, tells
// all.
#pragma once

#include <vector>

#include <exact4/collision/collide.hpp>

namespace exact4::detail {

/// The contacts that Bodies::add describes for closed triangles, in no order.
std::vector<BodyContact> find_enclosed(const Bodies& bodies, unsigned threads);

}  // namespace exact4::detail
