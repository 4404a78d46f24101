import pytest
from audit_samples import copy, submit


@pytest.fixture(scope="session")
def honest_original(tmp_path_factory):
    return submit(tmp_path_factory.mktemp("honest") / "honest.xlsx")


@pytest.fixture
def road(honest_original, tmp_path):
    """An honest workbook of this test's own."""
    return copy(honest_original, tmp_path / "returns" / "road.xlsx")
