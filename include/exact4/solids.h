/* The C API's solids and arrangements, in R^2, R^3 and R^4. The rules of exact4.h hold. */
#ifndef EXACT4_SOLIDS_H
#define EXACT4_SOLIDS_H

#include <exact4/exact4.h>

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN(modernize-use-using, readability-identifier-naming) */

/* Simplices that share their vertices. */
typedef struct exact4_mesh {
  const double* vertices; /* `dimension` numbers each. */
  size_t vertex_count;
  const uint32_t* simplices; /* `corners` ids each. */
  size_t simplex_count;
  int32_t dimension; /* 2, 3 or 4. */
  int32_t corners;
} exact4_mesh;

/* A solid keeps exact coordinates, so a chain of Booleans rounds nothing. */
typedef struct exact4_solid exact4_solid;

/* Flags. Without this one, every winding number but 0 is inside. */
enum { EXACT4_EVEN_ODD = 1 };

/* Copies a closed boundary, whose simplices have `dimension` corners; or simplices with one more,
 * which fill the solid. */
exact4_status exact4_solid_create(const exact4_mesh* mesh, uint32_t flags, exact4_solid** solid);

/* The same for a file in any format that the program reads. */
exact4_status exact4_solid_read(const char* path, uint32_t flags, exact4_solid** solid);

/* Null is allowed. */
void exact4_solid_destroy(exact4_solid* solid);

enum { EXACT4_INTERSECTION = 0, EXACT4_UNION = 1, EXACT4_DIFFERENCE = 2, EXACT4_XOR = 3 };

/* Of any number of solids of one dimension. One alone comes back without its crossings. */
exact4_status exact4_boolean(int32_t operation, const exact4_solid* const* operands, size_t count,
                             uint32_t threads, exact4_solid** result);

/* The nearest double. Unless `exact` is null, *exact gets an integer or p/q; pass it to
 * exact4_free. */
exact4_status exact4_solid_volume(const exact4_solid* solid, uint32_t threads, double* volume,
                                  char** exact);

/* For points of the solid's dimension: 1 inside, 0 on the boundary and -1 outside. */
exact4_status exact4_solid_locate(const exact4_solid* solid, const double* points, size_t count,
                                  uint32_t threads, int8_t* sides);

/* Its boundary in doubles, checked and mended. Pass *mesh to exact4_free, which frees its arrays
 * too. */
exact4_status exact4_solid_mesh(const exact4_solid* solid, uint32_t threads, exact4_mesh** mesh);

/* In the format of the path's extension. A table is exact. */
exact4_status exact4_solid_write(const exact4_solid* solid, const char* path);

/* How simplices divide their space. Cell 0 is the unbounded one. */
typedef struct exact4_arrangement exact4_arrangement;

exact4_status exact4_arrangement_create(const exact4_mesh* mesh, uint32_t threads,
                                        exact4_arrangement** arrangement);

/* Null is allowed. */
void exact4_arrangement_destroy(exact4_arrangement* arrangement);

/* The number of faces of each dimension, and 0 beyond that of the space. */
exact4_status exact4_arrangement_f_vector(const exact4_arrangement* arrangement,
                                          uint64_t counts[5]);

/* Of a bounded cell, as exact4_solid_volume gives it. */
exact4_status exact4_arrangement_volume(const exact4_arrangement* arrangement, uint32_t cell,
                                        double* volume, char** exact);

/* A bounded cell, with its cavities. */
exact4_status exact4_arrangement_cell(const exact4_arrangement* arrangement, uint32_t cell,
                                      exact4_solid** solid);

/* The input, cut wherever it meets itself, as exact4_solid_mesh gives a mesh. */
exact4_status exact4_arrangement_cut(const exact4_arrangement* arrangement, uint32_t threads,
                                     exact4_mesh** mesh);

/* Writes a certificate. */
exact4_status exact4_arrangement_save(const exact4_arrangement* arrangement, const char* path);

/* *fault gets null if the certificate proves the mesh's arrangement, and otherwise its first fault.
 * Pass it to exact4_free. */
exact4_status exact4_verify(const exact4_mesh* mesh, const char* path, uint32_t threads,
                            char** fault);

/* NOLINTEND(modernize-use-using, readability-identifier-naming) */

#ifdef __cplusplus
}
#endif

#endif
