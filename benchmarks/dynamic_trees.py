"""python -m benchmarks.dynamic_trees FOLDER: Galileo trees beside Storm, asked for the least and
the greatest unreliability at time 1, and the MTTF.
"""

import sys
from collections.abc import Iterator
from pathlib import Path

import exactrel
from benchmarks.harness import Row, Work, measure
from exactrel.numbers.value import is_accurate

TARGETS = {"cas": None, "hecs_2_2": None, "cm4": 10, "ftpp_standard": 10}
_QUESTIONS = 'Pmin=? [F<=1 "failed"]; Pmax=? [F<=1 "failed"]; Tmin=? [F "failed"]'


def ours(path: Path) -> Work:
    def work() -> float:
        [result] = exactrel.evaluate(exactrel.load(path), time=1, quantities=["mttf"])
        values = result.unreliability, (result.quantities or {})["mttf"]
        if not all(is_accurate(each, 12) for each in values):
            raise RuntimeError(f"{path.name} has fewer than 12 proven digits")
        return float(values[0].upper * values[1].lower)

    return work


def storm(path: Path, uses_symmetry: bool) -> Work:
    import stormpy
    from stormpy import dft

    def work() -> float:
        environment = dft.DftEnvironment()
        environment.model_builder_environment.use_symmetry_reduction = uses_symmetry
        tree = dft.prepare_for_analysis(dft.load_dft_galileo_file(path))
        questions = stormpy.parse_properties(_QUESTIONS)
        _, unreliability, mttf = dft.analyze_dft(tree, questions, environment=environment)
        return float(unreliability * mttf)

    return work


def rows(folder: Path) -> Iterator[Row]:
    """A row compares one number, so each answer is the product of the two values."""
    for name, target in TARGETS.items():
        if (path := folder / f"{name}.dft").exists():
            own, peer = measure(ours, path), measure(storm, path, True)
            # Storm's symmetry reduction gives this tree a wrong value.
            is_right = name != "ftpp_standard"
            yield Row(name, own, "stormpy (float)", peer, target, same_question=is_right)
            if not is_right:
                plain = measure(storm, path, False)
                yield Row(name, own, "stormpy without symmetry", plain, target)


if __name__ == "__main__":
    from benchmarks.__main__ import show

    sys.exit(0 if show(rows(Path(sys.argv[1]))) else 1)
