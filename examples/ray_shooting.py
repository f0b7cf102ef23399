"""Shoots a ray from the centre of the 600-cell through each of its vertices."""

import numpy as np

import exact4

tetrahedra = exact4.generate("600-cell")
vertices = np.unique(tetrahedra.reshape(-1, 4), axis=0)
rays = np.stack([np.zeros_like(vertices), vertices], axis=1)

index = exact4.Index(tetrahedra)
counts = index.count(rays, kind="ray")
hits = index.first_hit(rays, kind="ray")
print(f"{len(rays)} rays meet {set(counts.tolist())} tetrahedra each, at {set(hits.parameters)}")
