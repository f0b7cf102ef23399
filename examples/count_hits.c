/* Counts the tetrahedra that two segments meet. One of them only touches a corner. */
#include <exact4/exact4.h>
#include <stdio.h>

int main(void) {
  const double tetrahedron[] = {0, 0, 0, 1, 1, 0, 0, 1, 0, 1, 0, 1, 0, 0, 1, 1};
  const double segments[] = {0, 0, 0, 0, 0, 0, 0, 3, -1e-300, 0, 0, 0, 0, 0, 0, 3};
  const exact4_shapes objects = {tetrahedron, 1, 4, EXACT4_SIMPLEX};
  const exact4_shapes queries = {segments, 2, 2, EXACT4_SIMPLEX};

  exact4_index* index = NULL;
  uint64_t counts[2];
  exact4_status status = exact4_index_create(&objects, NULL, 0, &index);
  if (status == EXACT4_OK) status = exact4_index_count(index, &queries, counts);
  exact4_index_destroy(index);
  if (status != EXACT4_OK) {
    fprintf(stderr, "%s\n", exact4_last_error());
    return 1;
  }
  printf("%d %d\n", (int)counts[0], (int)counts[1]);
  return 0;
}
