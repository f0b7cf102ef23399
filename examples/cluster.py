"""Counts on a cluster. Give Client a scheduler's address to use other machines."""

from distributed import Client

import exact4
from exact4.dask import ShardedIndex

if __name__ == "__main__":
    with Client(n_workers=2, threads_per_worker=1, dashboard_address=None) as client:
        index = ShardedIndex(client, exact4.generate("small", 20_000), objects_per_shard=5_000)
        print(index.count(exact4.generate("segments", 1_000)).sum())
