"""The flags of cases, and the faults that a report can name."""

STANDARD_FAULTS = {
    "k-side": "k counted from the wrong side",
    "shared-component": "a component that is used twice counted as two",
    "rare-event-sum": "a sum of overlapping events given as exact",
    "strict-or-not": "more than the demand, where at least is meant",
    "one-way-links": "one-way links taken as two-way",
    "two-way-links": "two-way links taken as one-way",
    "integer-capacities": "capacities forced to whole numbers",
    "float-threshold": "a demand that is met exactly, missed in floats",
    "lost-tail": "a small unreliability lost as 1 minus almost 1",
    "transform-noise": "a small reliability lost in the noise of a transform",
    "valid-distribution": "probabilities refused because their floats do not sum to 1",
    "invalid-input": "probabilities taken although they do not sum to 1 (only with --invalid)",
    "state-bits": "the bits that encode a state taken as independent",
    "initial-state": "the starting distribution of a chain ignored",
    "short-horizon": "a short time mishandled",
    "zero-division": "an infinite risk reduction worth hidden",
    "fussell-vesely": "another measure given as Fussell-Vesely's by cut sets",
    "cut-set-explosion": "all cut sets listed to get one probability",
    "float-cut": "a flow or a cut found from float capacities",
    "huang-or-tian": "Huang's and Tian's definitions confused",
    "g-or-f": "G and F systems confused",
    "model-ii": "components below a state counted, as in Model I",
    "model-iii": "performances below a threshold counted, as in Model I",
    "below-or-at-most": "'below' and 'at_most' confused",
    "k-out-of-range": "a k of 0 or above n",
    "zero-probability": "a state of probability 0",
    "one-component": "a system of one component",
    "unreachable-sink": "a sink that no path reaches",
}

FURTHER_FAULTS = {
    "small-terms": "small terms dropped from a generating function",
    "zero-load": "a share of a load of 0, which is 0 over 0",
    "complement": "the reliability and the unreliability exchanged",
    "mcub": "the upper bound from minimal cut sets given as exact",
    "house-event": "a house event taken as a variable, or in the wrong state",
    "tautology": "a top event that is certain, not seen to be so",
    "contradiction": "an event and its negation taken as able to occur together",
    "shared-negation": "a negated gate with two parents, negated for one",
    "exclusive-or": "an exclusive or taken as an or",
    "alpha-factor": "the alpha-factor formula without its factor k, as if tests were staggered",
    "group-ignored": "the members of a group taken as independent",
    "non-minimal": "a set or a vector that is not minimal",
    "repeated": "a set or a vector listed twice",
    "order-limit": "cut sets above some order left out",
    "cut-off": "cut sets below some probability left out",
    "overshoot": "only the vectors that give just the demand, and none that give more",
    "limit-met-exactly": "a design that uses all of a limit refused",
    "float-limit": "a limit that is met exactly, exceeded in floats",
    "limit-ignored": "one of two limits ignored",
    "mixing-missed": "designs that mix choices in a subsystem never tried",
    "mixing-forbidden": "choices mixed where that is not allowed",
    "unit-bounds": "the least or the most units of a subsystem ignored",
    "no-feasible-design": "a design given where none is feasible",
    "sum-or-max": "capacities that add taken as alternatives, or the reverse",
    "local-optimum": "a design to which no unit can be added taken for the best",
    "dormancy": "a waiting spare that fails at the wrong rate",
    "switch-ignored": "a change-over that may fail taken as certain",
    "load-ignored": "the survivors' rates not raised by a shared load",
    "crews-ignored": "every component repaired at once, though the crews are few",
    "repair-ignored": "repairs before the first system failure ignored",
    "availability-for-survival": "the availability given for no failure until then",
    "up-time-for-mttf": "the mean up time in the steady state given as the MTTF",
    "rate-for-frequency": "the failure rate while up given as the frequency",
    "stiff-chain": "digits lost where repairs are a million times as fast as failures",
    "annex-b": "a formula of IEC 61508-6, Annex B, given as exact",
    "wide-voting": "the formulas for 1oo2 and 2oo3 generalised wrongly",
    "order-ignored": "a priority gate taken as a static one",
    "simultaneous": "inputs of a priority gate that fail together taken as out of order",
    "shared-spare": "a spare that two gates share, used by both",
    "dependency-ignored": "a trigger ignored, or its probability",
    "restriction-ignored": "a sequence enforcer or a mutual exclusion ignored",
    "phases-ignored": "an Erlang event taken as exponential",
    "infinite-mttf": "a finite MTTF, though the top event may never occur",
    "ignored-attribute": "an impossible attribute read and then ignored (only with --invalid)",
}

FAULTS = STANDARD_FAULTS | FURTHER_FAULTS
"""Each has cases that are aimed at it."""

INVALID = frozenset({"invalid-input", "ignored-attribute"})
"""The right answer to a case with one of these is to refuse it."""

FAULTS_WITHOUT_CASES = {
    "off-by-one": "a demand or a k that is 1 too high or too low",
    "other-demand": "another demand of the model",
    "negation-dropped": "a negation ignored",
    "missing": "a minimal set or vector left out",
    "surplus": "a set or a vector that is no cut, or no path, at all",
    "infeasible": "a design that breaks a limit or a rule",
    "misvalued": "a design whose reliability, cost or weight is not as stated",
    "not-optimal": "a feasible design that is not the best (--gap allows for a heuristic)",
    "none-found": "no design found, though one is feasible",
}

STANDARD_FLAGS = STANDARD_FAULTS | {
    "paper": "a worked example of a paper",
    "random": "a seeded random model",
    "vector-performance": "several named performances",
    "random-demand": "a demand with levels",
    "upper-bound": "a demand with 'below' or 'at_most'",
}

ALL_FLAGS = (
    STANDARD_FLAGS
    | FURTHER_FAULTS
    | {
        "negation": "a tree with a 'not' or an 'xor' gate",
        "common-cause": "a common-cause group",
        "cut-sets": "asks for minimal cut sets",
        "path-vectors": "asks for minimal path vectors",
        "cut-vectors": "asks for minimal cut vectors",
        "capacities": "a design whose units' performances add",
        "least-cost": "asks for the cheapest design that is reliable enough",
        "survival": "asks for the probability of no failure until a time",
        "mttf": "asks for the mean time to failure",
        "frequency": "asks for the frequency of failures",
        "pfd-avg": "asks for the mean unavailability of a safety function",
        "standby": "a standby group",
        "repair": "a group that shares repair crews",
        "load-sharing": "a group that shares a load",
        "galileo": "a dynamic fault tree, sent as Galileo text",
    }
)
