"""Prints the best time of a batch through Python, and a sum over its answers."""

import sys
import time

import exact4


def main(method: str, object_count: int, query_count: int) -> None:
    index = exact4.Index(exact4.generate("small", object_count), threads=1)
    queries = exact4.generate("segments", query_count)
    times: list[float] = []
    while len(times) < 3 or sum(times) < 2:
        start = time.perf_counter()
        answers = index.count(queries) if method == "count" else index.report(queries).ids
        times.append(time.perf_counter() - start)
    print(min(times), answers.sum())


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
