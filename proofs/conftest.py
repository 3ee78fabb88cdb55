import pytest

pytest.register_assert_rewrite("proofs.support")


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    from proofs.support import Runner

    return Runner(tmp_path_factory.mktemp("check"))
