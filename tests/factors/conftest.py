import pytest

from carbongauge.factors.shelf import FOLDERS_VARIABLE, FactorShelf


@pytest.fixture(autouse=True)
def _no_folders_from_the_environment(monkeypatch):
    monkeypatch.delenv(FOLDERS_VARIABLE, raising=False)


@pytest.fixture
def shelf(_no_folders_from_the_environment):
    return FactorShelf()


@pytest.fixture
def write_set(tmp_path):
    """Writes an agency's set with these rows, and gives its folder."""

    def write(
        *rows, name="agency", extends="au-2026", more="", head="item,region,unit,scope1,scope2,scope3,kind,source"
    ):
        folder = tmp_path / name
        folder.mkdir(exist_ok=True)
        parent = f'extends = "{extends}"\n' if extends else ""
        (folder / "manifest.toml").write_text(f'format = 1\nname = "{name}"\ntitle = "An agency"\n{parent}{more}\n')
        (folder / "factors.csv").write_text("\n".join((head, *rows)), encoding="utf-8")
        return folder

    return write
