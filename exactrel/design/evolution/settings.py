"""The settings of an evolutionary run."""

from dataclasses import dataclass

from exactrel.errors import InputError, unknown


@dataclass(frozen=True)
class Settings:
    population: int
    generations: int
    crossover: float
    mutation: float

    def __post_init__(self) -> None:
        if not (2 <= self.population <= 100_000 and 1 <= self.generations <= 10**9):
            raise InputError("a run needs a population of 2 to 100,000, and 1 generation or more")
        if not (0 <= self.crossover <= 1 and 0 <= self.mutation <= 1):
            raise InputError("the rates of crossover and mutation are from 0 to 1")


# The papers' own, where they state them. Sun's are the best that it reports for slz-15.
DEFAULTS = {
    "co-sp-nsga2": Settings(20, 5000, 0.7, 0.1),
    "nsga2": Settings(20, 5000, 0.7, 0.005),
    "ga": Settings(100, 200, 0.25, 0.1),
    "joint-ga": Settings(100, 200, 0.25, 0.1),
    "component-nsga2": Settings(100, 200, 0.8, 0.3),
}


def defaults_of(method: str) -> Settings:
    if method not in DEFAULTS:
        raise InputError(unknown("method", method, ("exact", *DEFAULTS)))
    return DEFAULTS[method]
