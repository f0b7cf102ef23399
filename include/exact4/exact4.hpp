#pragma once

// The whole public API. Names in exact4::detail are not part of it.

#include <exact4/kernel/conversion.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/exact_sign.hpp>
#include <exact4/kernel/interrupt.hpp>
#include <exact4/kernel/mesh.hpp>
#include <exact4/kernel/numbers/determinant.hpp>
#include <exact4/kernel/numbers/exact_limits.hpp>
#include <exact4/kernel/numbers/rational.hpp>
#include <exact4/kernel/numbers/sign.hpp>
#include <exact4/kernel/numbers/vector.hpp>
#include <exact4/kernel/owning_span.hpp>
#include <exact4/kernel/point.hpp>
#include <exact4/kernel/progress.hpp>
#include <exact4/kernel/shape.hpp>
#include <exact4/kernel/shapes.hpp>
#include <exact4/kernel/threads.hpp>
#include <exact4/kernel/transform.hpp>

#include <exact4/device/device.hpp>

#include <exact4/algebra/algebraic.hpp>
#include <exact4/algebra/cad.hpp>
#include <exact4/algebra/polynomial.hpp>
#include <exact4/algebra/roots.hpp>
#include <exact4/algebra/univariate.hpp>

#include <exact4/predicates/contact.hpp>
#include <exact4/predicates/distance.hpp>
#include <exact4/predicates/in_sphere.hpp>
#include <exact4/predicates/intersection.hpp>
#include <exact4/predicates/intersects.hpp>
#include <exact4/predicates/moving_pair.hpp>
#include <exact4/predicates/orientation.hpp>
#include <exact4/predicates/polynomial_sign.hpp>

#include <exact4/structures/facet_index.hpp>
#include <exact4/structures/index.hpp>
#include <exact4/structures/pairs.hpp>
#include <exact4/structures/partitioning.hpp>
#include <exact4/structures/point_rounding.hpp>
#include <exact4/structures/point_set.hpp>
#include <exact4/structures/range.hpp>
#include <exact4/structures/range_index.hpp>
#include <exact4/structures/satisfy.hpp>

#include <exact4/meshes/cells.hpp>
#include <exact4/meshes/delaunay.hpp>
#include <exact4/meshes/generate.hpp>
#include <exact4/meshes/hull.hpp>
#include <exact4/meshes/mesh_locator.hpp>
#include <exact4/meshes/meshing_options.hpp>
#include <exact4/meshes/polytope.hpp>
#include <exact4/meshes/topology.hpp>
#include <exact4/meshes/validate.hpp>

#include <exact4/collision/bodies.hpp>
#include <exact4/collision/collide.hpp>
#include <exact4/collision/contact_scene.hpp>
#include <exact4/collision/frames.hpp>
#include <exact4/collision/moving_mesh.hpp>
#include <exact4/collision/moving_pairs.hpp>

#include <exact4/solids/arrangement.hpp>
#include <exact4/solids/boolean.hpp>
#include <exact4/solids/extrude.hpp>
#include <exact4/solids/locator.hpp>
#include <exact4/solids/overlaps.hpp>
#include <exact4/solids/pieces.hpp>
#include <exact4/solids/project.hpp>
#include <exact4/solids/rounding.hpp>
#include <exact4/solids/slice.hpp>
#include <exact4/solids/solid.hpp>
#include <exact4/solids/triangulate.hpp>
#include <exact4/solids/volume.hpp>

#include <exact4/io/cad_text.hpp>
#include <exact4/io/certificate.hpp>
#include <exact4/io/column_names.hpp>
#include <exact4/io/decimals.hpp>
#include <exact4/io/hyperplane_text.hpp>
#include <exact4/io/input_coordinates.hpp>
#include <exact4/io/number_text.hpp>
#include <exact4/io/output_file.hpp>
#include <exact4/io/polynomial_text.hpp>
#include <exact4/io/range_text.hpp>
#include <exact4/io/read.hpp>
#include <exact4/io/read_frames.hpp>
#include <exact4/io/read_halfspaces.hpp>
#include <exact4/io/read_moving_pairs.hpp>
#include <exact4/io/read_points.hpp>
#include <exact4/io/write.hpp>
#include <exact4/io/write_hull.hpp>

#include <exact4/render/cad_picture.hpp>
#include <exact4/render/write_slice.hpp>

#include <exact4/judge/mistakes.hpp>
#include <exact4/judge/problem.hpp>
#include <exact4/judge/program.hpp>
#include <exact4/judge/trials.hpp>
