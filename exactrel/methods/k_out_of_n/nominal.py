"""The nominal system: what is left of a k-out-of-n system when one level is asked about."""

from abc import abstractmethod
from dataclasses import dataclass
from itertools import pairwise

from exactrel.methods.method import TailMethod
from exactrel.methods.problem import Problem, Variable
from exactrel.numbers.rational import Rational
from exactrel.numbers.scalar import Scalar, divided
from exactrel.structures.k_out_of_n import KOutOfN


@dataclass(frozen=True)
class Nominal:
    """The event that, for each i, at least k[i] components are in classes 0 to i.

    For Huang's definition it is the system's being below the level, and the classes rise from
    state 0 (Tian 2007, section 3.1.4). For Tian's it is the system's reaching the level, and they
    fall from state M (section 4.2.5). `k` rises strictly: any other entry is absorbed.
    """

    k: tuple[int, ...]
    levels: tuple[int, ...]
    """The level that each entry of `k` came from."""
    classes: tuple[range, ...]
    is_failure: bool

    def weights(self, variable: Variable) -> list[Scalar]:
        return [sum(variable.weights[each.start : each.stop]) for each in self.classes]


def k_out_of_n_of(problem: Problem) -> KOutOfN:
    return problem.structure_of(KOutOfN)


def nominal_system(system: KOutOfN, level: int) -> Nominal:
    is_failure = system.definition == "huang"
    levels = system.deciding_levels(level)
    classes = [range(*ends) for ends in pairwise([0, *sorted(levels), system.top_state + 1])]
    return Nominal(
        tuple(levels.values()),
        tuple(levels),
        tuple(classes[:: 1 if is_failure else -1]),
        is_failure,
    )


def are_identical(problem: Problem) -> bool:
    first = problem.variables[0].probabilities
    return all(variable.probabilities == first for variable in problem.variables[1:])


class NominalMethod(TailMethod):
    """A method that finds the weight of a nominal system's event."""

    systems = ("k-out-of-n",)

    @abstractmethod
    def weight(self, problem: Problem, nominal: Nominal) -> Scalar:
        """The probability times `problem.total`. Every k is from 1 to n."""

    @abstractmethod
    def steps(self, problem: Problem, nominal: Nominal) -> int:
        """About how many microseconds `weight` takes while the numbers are short."""

    def tail(self, problem: Problem, level: Rational) -> Scalar:
        nominal = nominal_system(k_out_of_n_of(problem), int(level))
        if _is_trivial(problem, nominal):
            probability: Scalar = 0 if nominal.k else 1
        else:
            probability = divided(self.weight(problem, nominal), problem.total)
        return 1 - probability if nominal.is_failure else probability

    def tail_cost(self, problem: Problem, level: Rational) -> int:
        nominal = nominal_system(k_out_of_n_of(problem), int(level))
        if _is_trivial(problem, nominal):
            return 1
        return 20 + self.steps(problem, nominal) * problem.operation_cost


def _is_trivial(problem: Problem, nominal: Nominal) -> bool:
    return not nominal.k or nominal.k[-1] > k_out_of_n_of(problem).n
