"""Under every mix of laws, systems, demands and times, the checker's verdicts are the oracle's."""

import os
from collections import Counter
from random import Random

from tests.combinations import descriptions as make
from tests.combinations.claims import allowed_verdicts, figures_near, subject
from tests.oracle.truths import truth_of

EXAMPLES = int(os.environ.get("EXACTREL_EXAMPLES", 1500)) // 15


def test_no_verdict_is_false_and_most_claims_are_decided(run):
    verdicts = Counter()
    for index in range(EXAMPLES):
        rng = Random(f"{os.environ.get('EXACTREL_SEED', 0)} checker {index}")
        description = make.mixed_model(rng)
        claim = subject(rng, description, make.when(rng, description))
        truth = truth_of(description, claim)
        for assertion, span in figures_near(rng, truth):
            verdict = run.verdict(description, **claim, **assertion) or "undecided"
            assert verdict in allowed_verdicts(truth, span, is_sharp=False), (description, claim)
            verdicts[verdict] += 1
    assert verdicts["undecided"] < verdicts.total() / 3
