import pytest
from audit_samples import copy, submit


@pytest.fixture(scope="session")
def honest_original(tmp_path_factory):
    return submit(tmp_path_factory.mktemp("honest") / "honest.xlsx")


@pytest.fixture
def road(honest_original, tmp_path):
    """An honest workbook of this test's own."""
    return copy(honest_original, tmp_path / "returns" / "road.xlsx")


@pytest.fixture
def next_release(monkeypatch):
    """The auditor has a later release than the one that calculated today's files."""
    for module in ("reports.sheets.run", "auditing.by_figures.check"):
        monkeypatch.setattr(f"carbongauge.{module}.VERSION", "99.0.0")
