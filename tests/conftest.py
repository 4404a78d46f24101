import pytest

import carbongauge


@pytest.fixture(scope="session")
def calculated_examples(tmp_path_factory):
    """Each example's assessment, by its name. Copy a workbook before changing it."""
    return {result.path.stem: result for result in carbongauge.demo(tmp_path_factory.mktemp("examples"))}
