"""The mean unavailability of a safety function, by PyPFD's formulas of IEC 61508-6."""

from fractions import Fraction

from protocol import Json, require, serve
from PyPFD import pfd_RBD_avg_MooN

HOURS_A_MONTH = 730


def answer(case: Json) -> Json:
    require(case.get("quantity") == "pfd_avg")
    total = 0.0
    for sheet in case["model"]["system"]["subsystems"]:
        require(sheet["mrt"] == sheet["mttr"])
        good, size = map(int, sheet["voting"].split("oo"))
        keys = "lambda_d", "coverage", "beta", "beta_d", "proof_test", "mttr"
        rate, coverage, beta, beta_d, hours, mttr = (float(Fraction(sheet[key])) for key in keys)
        rates = rate * (1 - coverage), rate * coverage
        total += pfd_RBD_avg_MooN(good, size, *rates, beta, beta_d, hours / HOURS_A_MONTH, mttr)
    return {"pfd_avg": total, "approximation": "iec-61508"}


if __name__ == "__main__":
    serve(answer)
