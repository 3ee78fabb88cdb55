"""Systems given by path or cut vectors, as pygmo's hypervolume.

A vector is a box from the origin whose sides are its components' tail probabilities, and the
probability of the union is the volume of the boxes. The other quantity is 1 minus that volume.
"""

import pygmo
from protocol import Answer, Json, copies, demand, kind, probabilities, require, serve


def answer(case: Json) -> Answer:
    require(kind(case) in ("paths", "cuts") and demand(case) == {"at_least": "1"})
    chances = [probabilities(unit) for unit in copies(case)]
    paths = kind(case) == "paths"
    # pygmo minimises, so the sides are negated. It needs two dimensions, hence a last side of 1.
    corners = [
        [-float(sum(p[v:] if paths else p[: v + 1])) for p, v in zip(chances, vector, strict=True)]
        + [-1.0]
        for vector in case["model"]["system"]["vectors"]
    ]
    volume = pygmo.hypervolume(corners).compute([0.0] * (len(chances) + 1))
    return (volume, 1 - volume) if paths else (1 - volume, volume)


if __name__ == "__main__":
    serve(answer)
