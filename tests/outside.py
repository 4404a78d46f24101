"""Programs that check our files from outside: LibreOffice and the Open XML validator."""

import json
import os
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path
from subprocess import PIPE

import pytest

VALIDATOR = "ooxml-validator"
UNO_PYTHON = Path("/usr/bin/python3")
ALWAYS_RECALCULATE = """<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop>
</item>
</oor:items>
"""


def missing(what):
    """Skips the test, or fails it under .ci/run, which installs everything."""
    (pytest.fail if os.environ.get("CARBONGAUGE_FULL_TEST") else pytest.skip)(f"{what} is not installed")


def need(program):
    """The path of a program that the test cannot do without."""
    found = shutil.which(os.environ.get("OOXML_VALIDATOR") or program if program == VALIDATOR else program)
    return found or missing(program)


def libreoffice_command(profile, to="xlsx", recalculate=False):
    """Converts the files named after it, with its settings kept in the folder `profile`."""
    if recalculate:
        (profile / "user").mkdir(parents=True)
        (profile / "user" / "registrymodifications.xcu").write_text(ALWAYS_RECALCULATE, encoding="utf-8")
    return [need("soffice"), f"-env:UserInstallation={profile.as_uri()}", "--headless", "--convert-to", to]


def libreoffice_convert(paths, out_dir, to="xlsx", recalculate=False):
    """Open each file in LibreOffice and save it into `out_dir`. Returns the new paths, in order."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        command = libreoffice_command(Path(folder), to, recalculate)
        done = subprocess.run([*command, "--outdir", out_dir, *paths], capture_output=True, timeout=300, check=True)
    converted = [Path(out_dir) / f"{Path(path).stem}.{to.partition(':')[0]}" for path in paths]
    assert all(path.exists() for path in converted), done.stdout + done.stderr
    return converted


@contextmanager
def running_libreoffice():
    """Gives `do(action, *arguments)`, which runs a method of `office_remote.Remote` and returns what that gives."""
    soffice, script = need("soffice"), Path(__file__).with_name("office_remote.py")
    if not UNO_PYTHON.exists() or subprocess.run([UNO_PYTHON, "-I", "-c", "import uno"], check=False).returncode:
        missing("python3-uno")
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile,
        subprocess.Popen([UNO_PYTHON, "-I", script, soffice, profile], stdin=PIPE, stdout=PIPE, text=True) as remote,
    ):

        def do(*request):
            print(json.dumps(request, default=str), file=remote.stdin, flush=True)
            return json.loads(remote.stdout.readline())

        yield do


def validator_errors(path):
    """What the Open XML SDK finds wrong with a file, a line for each error."""
    done = subprocess.run([need(VALIDATOR), path], capture_output=True, timeout=300, check=False)
    assert done.returncode in (0, 1), done.stderr
    return [f"{error.get('path')}: {error.get('description')}" for error in json.loads(done.stdout)["errors"]]
