"""For each line of input, runs a batch through Python and prints a sum over its answers."""

import sys

import exact4


def main(method: str, object_count: int, query_count: int) -> None:
    index = exact4.Index(exact4.generate("small", object_count), threads=1)
    queries = exact4.generate("segments", query_count)
    for _ in sys.stdin:
        answers = index.count(queries) if method == "count" else index.report(queries).ids
        print(answers.sum(), flush=True)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
