/* The robot of robot.js, in C: cc -O2 -o robot examples/robot.c. See docs/protocol.md. */
#define _POSIX_C_SOURCE 200809L
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static long ids[100000]; /* gridproof's limit on robots */

static int ascending(const void *a, const void *b) {
  return (*(const long *)a > *(const long *)b) - (*(const long *)a < *(const long *)b);
}

/* The number after a key, or 0 for null. This will do, since our memories hold no text. */
static long number_at(const char *text, const char *key) {
  return strtol(strchr(strstr(text, key), ':') + 1, NULL, 10);
}

static void step(char *at) {
  long degree = number_at(at, "\"degree\""), keeper = 0, next = 1, count = 0, others = 0;
  while ((at = strstr(at, "\"ids\""))) {
    for (at = strchr(at, '['); *at != ']';) ids[count++] = strtol(at + 1, &at, 10);
    long memory = number_at(at, "\"memory\"");
    if (memory) keeper = ids[count - 1], next = memory;
  }
  qsort(ids, count, sizeof *ids, ascending);
  if (!keeper) keeper = ids[0];
  for (long i = 0; i < count; i++)
    if (ids[i] != keeper) ids[others++] = ids[i];

  printf("{\"orders\": [");
  for (long turn = 0; turn < degree && turn < others; turn++) {
    printf("{\"ids\": [%ld", ids[turn]);
    for (long i = turn + degree; i < others; i += degree) printf(", %ld", ids[i]);
    printf("], \"memory\": null, \"port\": %ld}, ", (next - 1 + turn) % degree + 1);
  }
  next = (next - 1 + others) % degree + 1;
  printf("{\"ids\": [%ld], \"memory\": %ld, \"rest\": true}]}\n", keeper, next);
}

int main(void) {
  char *line = NULL;
  size_t room = 0;
  while (getline(&line, &room, stdin) > 0) {
    step(line);
    fflush(stdout); /* A pipe is not flushed at a newline. */
  }
  free(line);
  return 0;
}
