import subprocess
import sys

from tests.support import ROOT

THREE_LINES = """
from exactrel.testing import conformance_test
from tests.conformance.static_reference import answer
test_right = conformance_test(answer, kinds=["fault-tree"], flags=["k-side", "cut-set-explosion"])
test_wrong = conformance_test(lambda it: answer(it, "k-side"), kinds=["cut-sets"], flags=["k-side"])
"""


def test_one_test_a_case(saved):
    command = [sys.executable, "-m", "pytest", "-p", "no:cacheprovider", "--noconftest"]
    path = saved(THREE_LINES, "test_mine.py")
    out = subprocess.run([*command, path], cwd=ROOT, capture_output=True, text=True).stdout
    assert "3 failed, 3 passed, 3 skipped" in out
    assert "test_wrong[cut-sets-k-side-2]" in out
    assert "k counted from the wrong side" in out
