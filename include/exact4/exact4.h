/* The C API: predicates, queries and collision tests, on arrays of doubles.
 *
 * Every function may be called from many threads at once. None prints, aborts or lets an exception
 * out, except that GMP and FLINT abort if they run out of memory. On failure the outputs hold
 * nothing of use, and nothing to free. A pointer may be null only where its array is empty, or
 * where a comment says so. */
#ifndef EXACT4_EXACT4_H
#define EXACT4_EXACT4_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN(modernize-use-using, readability-identifier-naming) */

/* Statuses. Later releases may add others; any but EXACT4_OK is a failure. */
enum {
  EXACT4_OK = 0,
  EXACT4_BAD_ARGUMENT = 1,
  EXACT4_BAD_FILE = 2,
  EXACT4_LIMIT_REACHED = 3,
  EXACT4_OUT_OF_MEMORY = 4,
  EXACT4_INTERNAL_ERROR = 5
};
typedef int32_t exact4_status;

/* Why this thread's last call failed. The text lasts until its next failure. */
const char* exact4_last_error(void);
/* Such as "0.1.0". */
const char* exact4_version(void);
/* Releases an array or text that a function here has handed over. Null is allowed. */
void exact4_free(void* memory);

/* How a shape's points are read. */
enum { EXACT4_SIMPLEX = 0, EXACT4_RAY = 1, EXACT4_FLAT = 2 };

/* `count` shapes of `points` points each: x, y, z and w of each point in turn. */
typedef struct exact4_shapes {
  const double* coordinates;
  size_t count;
  int32_t points;
  int32_t kind;
} exact4_shapes;

/* Predicates. These run on the calling thread. */

/* For each 20 numbers a b c d e, the sign of det[b-a, c-a, d-a, e-a]. */
exact4_status exact4_orientation(const double* coordinates, size_t count, int8_t* signs);
/* The same in R^2, R^3 or R^4, for each `dimension` + 1 points of `dimension` numbers. */
exact4_status exact4_orientation_nd(int32_t dimension, const double* coordinates, size_t count,
                                    int8_t* signs);
/* For each `dimension` + 2 such points, where the last lies against the circle or sphere through
 * the others: 1 inside, 0 on it and -1 outside, all times the orientation of those others. If they
 * are flat, the sign is the limit of that, and 0 whenever all the points lie in one hyperplane. */
exact4_status exact4_in_sphere_nd(int32_t dimension, const double* coordinates, size_t count,
                                  int8_t* signs);
/* Whether shape i of `first` meets shape i of `second`: 1 or 0. */
exact4_status exact4_intersects(const exact4_shapes* first, const exact4_shapes* second,
                                uint8_t* answers);

/* Queries. An output has one entry for each query, unless a comment says otherwise. */

typedef struct exact4_index exact4_index;

/* Copies the objects. `engine` is a name as for --engine, or null for "auto". `threads` is the most
 * that a batch uses; 0 means all. */
exact4_status exact4_index_create(const exact4_shapes* objects, const char* engine,
                                  uint32_t threads, exact4_index** index);
/* The same for a file in any format that the program reads. Its rationals stay exact. */
exact4_status exact4_index_read(const char* path, const char* engine, uint32_t threads,
                                exact4_index** index);
/* Null is allowed. */
void exact4_index_destroy(exact4_index* index);

exact4_status exact4_index_detect(const exact4_index* index, const exact4_shapes* queries,
                                  uint8_t* answers);
exact4_status exact4_index_count(const exact4_index* index, const exact4_shapes* queries,
                                 uint64_t* counts);
/* Query i meets the ascending ids (*ids)[starts[i]] up to, but without, (*ids)[starts[i + 1]].
 * `starts` has count + 1 entries. Pass *ids to exact4_free. */
exact4_status exact4_index_report(const exact4_index* index, const exact4_shapes* queries,
                                  uint64_t* starts, uint32_t** ids);
/* A flag: only objects that meet outside the face that they share, as a mesh's self-intersections
 * do. */
enum { EXACT4_IMPROPER = 1 };

/* The pairs of objects i < j that meet; or, unless `queries` is null, those of object i and query
 * j. *pairs gets two ids for each, in order. Pass it to exact4_free. If `pairs` is null, they are
 * only counted. */
exact4_status exact4_index_pairs(const exact4_index* index, const exact4_shapes* queries,
                                 uint32_t flags, uint32_t** pairs, uint64_t* count);

/* For segments or rays a + t (b - a): the least id at the least t, and the nearest double to that
 * t; or -1 and infinity. Unless `exact` is null, *exact gets a line for each path with t as an
 * integer or p/q, or "none". Pass it to exact4_free. */
exact4_status exact4_index_first_hit(const exact4_index* index, const exact4_shapes* paths,
                                     int64_t* ids, double* parameters, char** exact);

/* Hulls and Delaunay meshes. A point is `dimension` numbers. `threads` is the most to use, and 0
 * means all. `max_bytes` bounds the simplices' memory, and 0 means 4 GiB. */

/* In R^2 to R^4. `weights` is null, or has one for each point. *corners gets `dimension` + 1 point
 * ids for each simplex, in positive orientation. Pass it to exact4_free. */
exact4_status exact4_delaunay(int32_t dimension, const double* points, size_t count,
                              const double* weights, uint32_t threads, uint64_t max_bytes,
                              uint32_t** corners, size_t* simplex_count);

/* Its true vertices and facets, and its outward boundary, as Hull in meshes/hull.hpp has them. */
typedef struct exact4_hull {
  int32_t dimension; /* Its own, which is less than the space's if it is flat. */
  size_t vertex_count;
  size_t facet_count;
  size_t simplex_count;
  const double* vertices;  /* The nearest doubles, which for a hull of points are exact. */
  const uint32_t* ids;     /* The point of each vertex, or the half-space of each facet. */
  const uint32_t* corners; /* `dimension` vertices for each simplex. */
  const uint32_t* facet_of_simplex;
} exact4_hull;

/* A flag: each row is a half-space b + a.x >= 0, as the `dimension` + 1 numbers b a1 a2 ... */
enum { EXACT4_HALFSPACES = 1 };

/* In R^1 to R^6. Half-spaces that are empty or unbounded are a bad argument. */
exact4_status exact4_hull_create(int32_t dimension, const double* rows, size_t count,
                                 uint32_t flags, uint32_t threads, uint64_t max_bytes,
                                 exact4_hull** hull);
/* Null is allowed. */
void exact4_hull_destroy(exact4_hull* hull);
/* Unless `exact` is null, *exact gets the volume as an integer or p/q. Pass it to exact4_free. */
exact4_status exact4_hull_volume(const exact4_hull* hull, double* nearest, char** exact);
/* A line of such numbers for each vertex. Pass it to exact4_free. */
exact4_status exact4_hull_vertices(const exact4_hull* hull, char** exact);

/* Distances and locations. Each number is the nearest double. Unless `exact` is null, *exact gets
 * a line for each answer, with its numbers as integers or p/q, or "none". Pass it to exact4_free.
 */

/* For simplex i of `first` and of `second`, or a single simplex and each of the others. `points` is
 * null, or gets eight numbers: a closest point of each. This runs on the calling thread. */
exact4_status exact4_closest_points(const exact4_shapes* first, const exact4_shapes* second,
                                    double* squared_distances, double* points, char** exact);
/* For points amid simplices: the least id at the least distance, or -1 and infinity. `closest` is
 * null, or gets that object's closest point. */
exact4_status exact4_index_nearest(const exact4_index* index, const exact4_shapes* points,
                                   int64_t* ids, double* squared_distances, double* closest,
                                   char** exact);

typedef struct exact4_mesh_locator exact4_mesh_locator;

/* Copies a mesh in R^2 to R^4. A vertex, like each point to locate, is `dimension` numbers. */
exact4_status exact4_mesh_locator_create(int32_t dimension, const double* vertices,
                                         size_t vertex_count, const uint32_t* corners,
                                         size_t simplex_count, int32_t corners_per_simplex,
                                         uint32_t threads, exact4_mesh_locator** locator);
/* Null is allowed. */
void exact4_mesh_locator_destroy(exact4_mesh_locator* locator);
/* The least id of a simplex that holds each point, or -1. `weights` is null, or gets a barycentric
 * coordinate for each corner of that simplex, or else NaN. */
exact4_status exact4_mesh_locate(const exact4_mesh_locator* locator, const double* points,
                                 size_t count, int64_t* ids, double* weights, char** exact);

/* Validation. Symptom in meshes/validate.hpp says what these mean. The last three are no faults. */
enum {
  EXACT4_FLAT_SIMPLEX = 0,
  EXACT4_DUPLICATE = 1,
  EXACT4_FOLDED = 2,
  EXACT4_OVERLAPPING = 3,
  EXACT4_NONCONFORMING = 4,
  EXACT4_OPEN = 5,
  EXACT4_ENCROACHED = 6,
  EXACT4_UNFILLED = 7,
  EXACT4_MISSING = 8,
  EXACT4_REVERSED = 9,
  EXACT4_NONMANIFOLD = 10,
  EXACT4_UNUSED = 11,
  EXACT4_SYMPTOM_COUNT = 12
};

/* -1 stands for what was not looked for, or is not there. */
typedef struct exact4_validation {
  int32_t is_valid;
  int32_t is_complete; /* 0 if the counts of pairs are lower bounds. */
  int64_t parts;
  int64_t cavities;
  int64_t counts[EXACT4_SYMPTOM_COUNT];
  int64_t witnesses[EXACT4_SYMPTOM_COUNT][2]; /* One of each symptom. */
} exact4_validation;

/* A flag: the mesh must be a Delaunay mesh of all its vertices. */
enum { EXACT4_DELAUNAY = 1 };

/* Judges a mesh in R^2 to R^4 whose simplices have `dimension` + 1 corners, or a closed boundary
 * whose simplices have `dimension`. A vertex is `dimension` numbers. `weights` is null, or with
 * EXACT4_DELAUNAY has one for each vertex. An invalid mesh is no failure of the call. */
exact4_status exact4_validate(int32_t dimension, const double* vertices, size_t vertex_count,
                              const uint32_t* corners, size_t simplex_count,
                              int32_t corners_per_simplex, uint32_t flags, const double* weights,
                              uint32_t threads, exact4_validation* validation);

/* Collisions in R^3, while time runs over [0, 1]. A time is that of the first contact, rounded down
 * to a double, or infinity if there is none. */

/* Kinds of pair. */
enum {
  EXACT4_EDGE_EDGE = 0,    /* a0 a1 b0 b1 */
  EXACT4_VERTEX_FACE = 1,  /* v f0 f1 f2 */
  EXACT4_EDGE_FACE = 2,    /* a0 a1 f0 f1 f2: an edge that passes through a face */
  EXACT4_VERTEX_EDGE = 3,  /* v a0 a1 */
  EXACT4_VERTEX_VERTEX = 4 /* v0 v1 */
};

/* A pair is x, y and z of each of its points at time 0, and then at time 1: 24, 18 or 12 numbers.
 * It is no edge and face. This runs on the calling thread. */
exact4_status exact4_pair_times(int32_t kind, const double* coordinates, size_t count,
                                double* times);
/* The same, where a contact is a Euclidean distance of at most `min_distance`. */
exact4_status exact4_pair_times_within(int32_t kind, const double* coordinates, size_t count,
                                       double min_distance, double* times);

/* Flags. This one leaves out the edges that pass through a face from the start, which otherwise
 * give the time 0. */
enum { EXACT4_IGNORE_PIERCING = 1 };

/* The earliest contact among triangles, loose edges and particles that share no vertex id. `start`
 * and `end` hold x, y and z of each vertex, `triangles` three ids each, and `edges` two. A vertex
 * of neither is a particle. Positions that are rounded at that time may have passed through a face,
 * so a simulator needs exact4_scene_safe_step. */
exact4_status exact4_scene_time(const double* start, const double* end, size_t vertex_count,
                                const uint32_t* triangles, size_t triangle_count,
                                const uint32_t* edges, size_t edge_count, uint32_t flags,
                                uint32_t threads, double* time);
/* The same without loose edges or flags. */
exact4_status exact4_mesh_time(const double* start, const double* end, size_t vertex_count,
                               const uint32_t* triangles, size_t triangle_count, uint32_t threads,
                               double* time);
/* The earliest contact among solid tetrahedra of 15 numbers each: four vertices, then a velocity.
 * `pair` gets the two ids, the least if there is a tie; or -1 twice. */
exact4_status exact4_bodies_time(const double* bodies, size_t count, uint32_t threads,
                                 int64_t pair[2], double* time);

/* A simulator's contact geometry. ContactScene in collision/contact_scene.hpp has the contracts.
 * Positions are `dimension` numbers for each vertex. Calls on one scene take turns, and one that
 * fails leaves it usable. */

typedef struct exact4_scene exact4_scene;

enum { EXACT4_ALLOW_INTERSECTIONS = 1 };

/* All zero is the default. */
typedef struct exact4_scene_options {
  uint32_t dimension; /* 2 or 3; 0 means 3. */
  double min_distance;
  const uint32_t* groups;  /* One for each vertex, or null. */
  const uint8_t* collides; /* With groups: a symmetric square of `group_count` rows. */
  size_t group_count;
  const uint8_t* is_static; /* One for each vertex, or null. */
  uint32_t flags;
  uint32_t threads;
} exact4_scene_options;

typedef struct exact4_step {
  double time;
  int32_t stuck;
  int32_t kind;         /* Of the pair that limits the step, or -1. */
  uint32_t vertices[5]; /* If it has fewer, the last is repeated. */
} exact4_step;

/* A pair with fewer ids than its row repeats the last. */
typedef struct exact4_contacts {
  size_t count;
  const int32_t* kinds;
  const uint32_t* vertices; /* Four for each pair; five from exact4_scene_intersections. */
  /* From exact4_scene_near, and otherwise null: 1, `dimension` and 4 numbers for each pair. */
  const double* distances;
  const double* normals;
  const double* weights;
} exact4_contacts;

/* Copies all that it is given. `options` may be null. */
exact4_status exact4_scene_create(const double* vertices, size_t vertex_count,
                                  const uint32_t* triangles, size_t triangle_count,
                                  const uint32_t* edges, size_t edge_count,
                                  const exact4_scene_options* options, exact4_scene** scene);
/* Null is allowed. */
void exact4_scene_destroy(exact4_scene* scene);

exact4_status exact4_scene_safe_step(const exact4_scene* scene, const double* x0, const double* x1,
                                     double fraction, exact4_step* step);
exact4_status exact4_scene_first(const exact4_scene* scene, const double* x0, const double* x1,
                                 double* time);
/* Pass *contacts of these three to exact4_contacts_destroy. */
exact4_status exact4_scene_near(const exact4_scene* scene, const double* x, double distance,
                                exact4_contacts** contacts);
exact4_status exact4_scene_candidates(const exact4_scene* scene, const double* x0, const double* x1,
                                      double distance, exact4_contacts** contacts);
exact4_status exact4_scene_intersections(const exact4_scene* scene, const double* x,
                                         exact4_contacts** contacts);
/* Null is allowed. */
void exact4_contacts_destroy(exact4_contacts* contacts);

/* NOLINTEND(modernize-use-using, readability-identifier-naming) */

#ifdef __cplusplus
}
#endif

#endif
