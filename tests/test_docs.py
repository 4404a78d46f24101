"""The manual's commands and code run, its links lead somewhere, and it leaves nothing public out."""

import re
import shlex
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from carbongauge.cli import app

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
MANUAL = {page: page.read_text(encoding="utf-8") for page in PAGES}


def blocks(page, language):
    found = re.findall(r"^```(\w*)\n(.*?)^```$", MANUAL[page], re.MULTILINE | re.DOTALL)
    return [text for kind, text in found if kind == language]


def commands(page):
    lines = (line for block in blocks(page, "") for line in block.splitlines())
    return [shlex.split(line)[1:] for line in lines if re.match("carbongauge (?!serve|page)", line)]


@pytest.mark.parametrize(
    "page", [page for page in PAGES if commands(page) or blocks(page, "python")], ids=lambda page: page.name
)
def test_a_pages_commands_and_code_run(page, calculated_examples, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("returns").mkdir()
    shutil.copy(ROOT / "workbook_templates" / "australia.toml", "agency.toml")
    written = {words[1] for words in commands(page) if words[0] == "new"}
    for name in {"road.xlsx", "estimate.xlsx", "as-built.xlsx", "returns/road.xlsx"} - written:
        shutil.copy(calculated_examples["rural-road"].path, name)
    for words in commands(page):
        done = CliRunner().invoke(app, words, catch_exceptions=False)
        assert done.exit_code == 0, (words, done.output)
    for document in tmp_path.glob("*.docx"):
        document.unlink()
    for code in blocks(page, "python"):
        exec(code, {})


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_a_page_and_a_heading(page):
    for link in re.findall(r'(?:\]\(|src=")(?!https?:)([^)"]+)', MANUAL[page]):
        name, _, anchor = link.partition("#")
        target = (page.parent / name).resolve() if name else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings], link


def test_the_readme_lists_every_page():
    assert not [page for page in PAGES[1:] if page.relative_to(ROOT).as_posix() not in MANUAL[PAGES[0]]]


def test_every_command_and_flag_is_documented():
    manual = "\n".join(MANUAL.values())
    for name, command in app.commands.items():
        assert f"carbongauge {name}" in manual
        for each in (command, *getattr(command, "commands", {}).values()):
            flags = [flag for option in each.params for flag in option.opts if flag.startswith("--")]
            assert not [flag for flag in flags if flag not in manual], name


def test_every_example_and_json_key_is_documented(calculated_examples):
    page, document = MANUAL[ROOT / "docs" / "commands.md"], calculated_examples["rural-road"].to_dict()
    assert not [name for name in (*calculated_examples, *document, *document["lines"][0]) if f"`{name}`" not in page]
