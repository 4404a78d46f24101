"""A profile's `fail_on`, and the list of codes that it is checked against."""

import ast
from importlib import import_module
from pathlib import Path

import pytest
from template_samples import profile_of

import carbongauge
from carbongauge.profiles.warning_codes import WARNING_CODES

PACKAGE = Path(carbongauge.__file__).parent
AUDITED = [
    path for folder in ("reading", "methods", "analysis", "auditing") for path in (PACKAGE / folder).rglob("*.py")
]


def nodes(path, kind):
    return [node for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))) if isinstance(node, kind)]


def codes_warned_of(path):
    """Those that are spelt out in the call, or are a constant of its module."""
    module = import_module(".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts))
    for call in nodes(path, ast.Call):
        if call.args and {"warning", "bill.warn", "self.warn"} & set(ast.unparse(call.func).split()):
            code = call.args[0]
            yield code.value if isinstance(code, ast.Constant) else vars(module).get(ast.unparse(code))


def test_every_warning_is_listed():
    given = {code for path in AUDITED for code in codes_warned_of(path) if code}
    assert given - set(WARNING_CODES) == {"different-editions", "different-projects"}  # those of a diff


def test_every_listed_code_is_in_use():
    assert set(WARNING_CODES) - {node.value for path in AUDITED for node in nodes(path, ast.Constant)} == set()


def test_a_code_is_read_as_it_is_meant(tmp_path):
    assert profile_of(tmp_path, 'fail_on = ["Unit slip", " ASSUMED"]').fail_on == ("unit-slip", "assumed")


def test_a_misspelt_code_is_refused_with_the_right_one(tmp_path):
    with pytest.raises(carbongauge.UsageError, match=r'"unit-slips" is not the code of a warning.*"unit-slip"'):
        profile_of(tmp_path, 'fail_on = ["unit-slips"]')
