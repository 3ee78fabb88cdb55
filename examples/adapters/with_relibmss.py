"""Systems given by path or cut vectors, as relibmss's multi-valued decision diagrams."""

import relibmss
from protocol import Answer, Json, copies, demand, kind, probabilities, require, serve


def answer(case: Json) -> Answer:
    require(kind(case) in ("paths", "cuts") and demand(case) == {"at_least": "1"})
    chances = {f"x{i}": list(map(float, probabilities(u))) for i, u in enumerate(copies(case))}
    mss = relibmss.MSS()
    states = [mss.defvar(name, len(p)) for name, p in chances.items()]
    paths = kind(case) == "paths"
    covered = mss.Or(
        [
            mss.And([x >= v if paths else x <= v for x, v in zip(states, vector, strict=True)])
            for vector in case["model"]["system"]["vectors"]
        ]
    )
    system = mss.switch([mss.case(cond=covered, then=int(paths)), mss.case(then=int(not paths))])
    diagram = mss.getmdd(system)
    return diagram.prob(chances, [1]), diagram.prob(chances, [0])


if __name__ == "__main__":
    serve(answer)
