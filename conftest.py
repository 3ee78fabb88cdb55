import gc
import os
from collections import Counter

import pytest
from hypothesis import HealthCheck, Phase, settings

# The tests hold millions of objects, and their workers already use every core.
gc.set_threshold(50_000, 20, 100)
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

_COMMON = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", derandomize=True, max_examples=40, **_COMMON)
settings.register_profile("deep", max_examples=1500, **_COMMON)
# For tools/mutation.py, which needs only to know that some example fails.
settings.register_profile(
    "mutation",
    settings.get_profile("quick"),
    phases=[Phase.explicit, Phase.generate],
    report_multiple_bugs=False,
)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Of a test marked `sampled`, one case in every so many runs. The rest need `-m slow`."""
    seen = Counter()
    for item in items:
        if (mark := item.get_closest_marker("sampled")) and not item.get_closest_marker("slow"):
            if seen[item.path, item.originalname] % mark.kwargs.get("one_in", 3):
                item.add_marker(pytest.mark.slow)
            seen[item.path, item.originalname] += 1
