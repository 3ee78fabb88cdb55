"""Plants with every kind of group, against the plain product chain."""

from fractions import Fraction

import pytest

from tests.dynamics.plants import holds, plant, value
from tests.dynamics.product_chain import Plant

HALF = Fraction(1, 2)


@pytest.mark.sampled(one_in=5)
@pytest.mark.parametrize("seed", range(24))
def test_the_long_run(seed):
    described = plant(seed, is_repaired=True)
    oracle = Plant(described)
    steady = oracle.steady()
    up, frequency = oracle.availability(steady), oracle.frequency(steady)
    assert value(described, "availability", time="steady").exact == up
    assert value(described, "frequency", time="steady").exact == frequency
    if frequency:
        assert value(described, "mean_up_time").exact == up / frequency
        assert value(described, "mean_down_time").exact == (1 - up) / frequency


@pytest.mark.sampled
@pytest.mark.parametrize("seed", range(100, 136))
def test_the_mean_time_to_failure(seed):
    described = plant(seed, is_repaired=seed % 3 == 0)
    true, found = Plant(described).mttf(), value(described, "mttf")
    assert found.lower == found.upper == (float("inf") if true is None else true)


@pytest.mark.sampled(one_in=4)
@pytest.mark.parametrize("seed", range(200, 216))
def test_at_a_time(seed):
    described = plant(seed, is_repaired=seed % 3 == 0)
    oracle = Plant(described)
    free, stopped = oracle.at(HALF), oracle.at(HALF, stops=True)
    assert holds(value(described, "availability", time=HALF), oracle.availability(free))
    assert holds(value(described, "frequency", time=HALF), oracle.frequency(free))
    assert holds(value(described, "survival", time=HALF), oracle.availability(stopped))
