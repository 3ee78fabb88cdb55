"""Open-PSA's stochastic layer, against the formulas of the standard in mpmath."""

from fractions import Fraction

import pytest
from mpmath import mp, mpf

import exactrel
from tests.support import gate, open_psa

TIME = "<system-mission-time/>"


@pytest.fixture(autouse=True)
def _precision():
    with mp.workdps(40):
        yield


def x(tag, *arguments):
    inner = "".join(it if str(it)[0] == "<" else f'<float value="{it}"/>' for it in arguments)
    return f"<{tag}>{inner}</{tag.split()[0]}>"


def parameter(name, value, unit=None):
    return x(f'define-parameter name="{name}"' + (f' unit="{unit}"' if unit else ""), value)


def named(name):
    return f'<parameter name="{name}"/>'


@pytest.fixture
def evaluated(saved):
    """The result for an "and" of events with these expressions."""

    def evaluated(*expressions, more="", time=None, **options):
        events = {f"e{number}": each for number, each in enumerate(expressions)}
        path = saved(open_psa({"top": gate("and", *events)}, events, more), "t.xml")
        return exactrel.evaluate(exactrel.load(path, **options), time=time)[0]

    return evaluated


def is_near(result, expected):
    value = result.unreliability.lower
    return abs(mpf(value.numerator) / value.denominator - expected) < 1e-25


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        (x("neg", -0.25), "1/4"),
        (x("add", 0.1, 0.2, 0.3), "0.6"),
        (x("sub", 1, 0.2, 0.3), "1/2"),
        (x("mul", 0.5, 0.2, 3), "0.3"),
        (x("div", 1, 2, 3), "1/6"),
        (x("abs", -0.3), "0.3"),
        (x("div", x("mod", 17, 5), 10), "0.2"),
        (x("pow", 2, -3), "1/8"),
        (x("sqrt", 0.09), "0.3"),
        (x("div", x("ceil", 2.1), 10), "0.3"),
        (x("div", x("floor", -2.1), -10), "0.3"),
        (x("min", 0.4, 0.2, 0.3), "0.2"),
        (x("max", 0.1, 0.4, 0.3), "0.4"),
        (x("mean", 0.1, 0.2, 0.6), "0.3"),
        (x("ite", x("and", x("lt", 1, 2), x("leq", 2, 2), x("df", 1, 2)), 0.1, 0.2), "0.1"),
        (x("ite", x("or", x("gt", 2, 2), x("geq", 1, 2), x("eq", 1, 2)), 0.1, 0.2), "0.2"),
        (x("ite", x("not", '<bool value="false"/>'), 0.1, x("div", 1, 0)), "0.1"),
        (x("ite", x("eq", x("add", 0.1, 0.2), 0.3), 0.1, 0.2), "0.1"),
        (x("switch", x("case", 0, 0.1), x("case", 1, 0.2), x("case", 1, 0.3), 0.4), "0.2"),
        (x("switch", x("case", 0, 0.1), 0.4), "0.4"),
        (x("uniform-deviate", 0.1, 0.4), "1/4"),
        (x("normal-deviate", 0.3, 0.01), "0.3"),
        (x("lognormal-deviate", 0.001, 3, 0.95), "0.001"),
        (x("gamma-deviate", 3, 0.1), "0.3"),
        (x("beta-deviate", 1, 4), "0.2"),
        (x("histogram", 100, x("bin", 170, 0.1), x("bin", 200, 0.2)), "0.13"),
    ],
)
def test_rational_expressions(evaluated, expression, expected):
    assert evaluated(expression).unreliability.exact == Fraction(expected)


@pytest.mark.parametrize(
    "name",
    ["acos", "asin", "atan", "cos", "cosh", "exp", "log", "log10", "sin", "sinh", "tan", "tanh"],
)
def test_elementary_functions(evaluated, name):
    found = evaluated(x("div", x("abs", x(name, 0.3)), x("pi")))
    assert is_near(found, abs(getattr(mp, name)(mpf("0.3"))) / mp.pi)


def test_built_ins(evaluated):
    assert is_near(evaluated(x("lognormal-deviate", -3, 0.5)), mp.exp(-3 + mpf(1) / 8))
    for time, given in (TIME, 7), (7, None):
        assert is_near(evaluated(x("exponential", 0.25, time), time=given), 1 - mp.exp(-1.75))
        lasting = mpf(1) / 3
        glm = lasting - (lasting - 0.125) * mp.exp(-0.75 * 7)
        assert is_near(evaluated(x("GLM", 0.125, 0.25, 0.5, time), time=given), glm)
        weibull = 1 - mp.exp(-((mpf(7 - 2) / 8) ** 1.5))
        assert is_near(evaluated(x("Weibull", 8, 1.5, 2, time), time=given), weibull)
        assert evaluated(x("Weibull", 8, 1.5, 9, time), time=given).unreliability.exact == 0


def by_markov_graph(rate, in_test, repair, interval, first, gamma, length, usable, sigma, omega, t):
    """The standard's multi-phase graph, by matrix exponentials. The states are available, failed,
    in repair, available under test and failed under test."""
    rates = mp.zeros(5)
    moves = (0, 1, rate), (2, 0, repair * (1 - omega)), (2, 1, repair * omega), (3, 4, in_test)
    for source, target, value in moves:
        rates[source, target] += value
        rates[source, source] -= value
    row = mp.matrix([[1, 0, 0, 0, 0]]) * mp.expm(rates * min(first, t))
    for start in range(first, t, interval):
        row = mp.matrix([[0, 0, row[2], row[0] * (1 - gamma), row[0] * gamma + row[1]]])
        row *= mp.expm(rates * min(length, t - start))
        if t <= start + length:
            return 1 - row[0] - row[3] * usable
        ended = [row[0] + row[3], row[1] + row[4] * (1 - sigma), row[2] + row[4] * sigma, 0, 0]
        row = mp.matrix([ended]) * mp.expm(rates * (min(interval, t - start) - length))
    return 1 - row[0]


@pytest.mark.parametrize("time", [3, 5, 6, 15, 26, 31])
def test_periodic_tests(evaluated, time):
    rate, repair, interval, first = 0.0625, 0.5, 10, 5
    for usable in 0, 1:
        full = rate, 0.25, repair, interval, first, 0.125, 2, usable, 0.75, 0.375
        found = evaluated(x("periodic-test", *full, TIME), time=time)
        assert is_near(found, by_markov_graph(*full, time))
        assert "SCRAM takes the test to have begun" in found.notes[0]
    found = evaluated(x("periodic-test", rate, repair, interval, first, TIME), time=time)
    assert is_near(found, by_markov_graph(rate, 0, repair, interval, first, 0, 0, 1, 1, 0, time))
    age = time - max([0, *range(first, time, interval)])
    found = evaluated(x("periodic-test", rate, interval, first, TIME), time=time)
    assert is_near(found, 1 - mp.exp(-rate * age))


@pytest.mark.parametrize(
    ("expression", "message"),
    [
        (x("lognormal-deviate", 0.001, -3, 0.95), "error factor must be above 1"),
        (x("lognormal-deviate", 0.001, 3, 95), "confidence level"),
        (x("uniform-deviate", 0.2, 0.1), "lower bound below"),
        (x("histogram", 1, x("bin", 1, 0.1)), "must rise"),
        (x("periodic-test", 1, 2, 3), "4 or 5 or 11 arguments"),
        (x("exponential", -1, 1), "cannot be negative"),
        (x("div", 1, 0), "divides by 0"),
        (x("log", 0), "above 0"),
        ('<test-initiating-event name="I"/>', "only in the instructions of an event tree"),
    ],
)
def test_what_has_no_value_is_refused_at_its_line(evaluated, expression, message):
    with pytest.raises(exactrel.InputError, match=f"line 4: .*{message}"):
        evaluated(expression)


DEVIATE = x("uniform-deviate", 0.1, 0.3)


@pytest.mark.parametrize(
    ("expressions", "words"),
    [
        ([x("mul", 2, named("p")), DEVIATE], "is the true mean"),
        ([named("p"), named("p")], "bears on several events"),
        ([x("mul", named("p"), named("p"))], "not linear"),
        ([x("exponential", named("p"), 1)], "not linear"),
        ([x("histogram", 0, x("bin", 1, 0.1))], "SCRAM takes that number for the bin's weight"),
    ],
)
def test_a_note_says_whether_the_result_is_the_true_mean(evaluated, expressions, words):
    assert words in " ".join(evaluated(*expressions, more=parameter("p", DEVIATE)).notes)


def test_a_parameter_can_be_replaced(evaluated):
    more = parameter("on-demand", 0.1) + parameter("twice", x("mul", 2, named("on-demand")))
    found = evaluated(named("twice"), more=more, set={"on-demand": "0.25"})
    assert found.unreliability.exact == Fraction(1, 2)


YEARLY = parameter("yearly", 0.5, "years-1")


def test_a_model_in_years_stays_in_years(evaluated):
    for time in 1, "8760 h":
        found = evaluated(x("exponential", named("yearly"), TIME), more=YEARLY, time=time)
        assert found.time_unit == "years"
        assert is_near(found, 1 - mp.exp(-0.5))


def test_mixed_units_become_hours(evaluated):
    laws = [x("exponential", named(name), TIME) for name in ("yearly", "chip")]
    found = evaluated(*laws, more=YEARLY + parameter("chip", 1000, "fit"), time=8760)
    assert found.time_unit == "hours"
    assert is_near(found, (1 - mp.exp(-0.5)) * (1 - mp.exp(-mpf("0.00876"))))
    by_hand = x("exponential", x("div", named("yearly"), 8760), TIME)
    with pytest.raises(exactrel.InputError, match="may be converting it already"):
        evaluated(by_hand, laws[1], more=YEARLY + parameter("chip", 1000, "fit"))
    with pytest.raises(exactrel.InputError, match="unknown unit 'days'"):
        evaluated(laws[1], more=parameter("chip", 1000, "days"))


@pytest.mark.parametrize("unit", ["hours-1", None])
def test_a_yearly_frequency_beside_hourly_rates_stays_yearly(evaluated, unit):
    pump = x("exponential", named("rate"), TIME)
    found = evaluated(named("yearly"), pump, more=YEARLY + parameter("rate", 0.125, unit), time=24)
    assert found.time_unit == "hours"
    assert is_near(found, (1 - mp.exp(-3)) / 2)
    assert "a frequency per year" in " ".join(found.notes)
