"""A running drop page, and workbooks to give it."""

import http.client
import json
import os
import subprocess
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

import openpyxl

import carbongauge

SERVE = [sys.executable, "-m", "carbongauge", "serve", "--no-browser"]
MARKUP = '<img src=x onerror="window.ran=1"><b>Road</b> & co'


@dataclass
class Answer:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def json(self):
        return json.loads(self.body)

    @property
    def message(self):
        return self.json["findings"][0]["message"]


@dataclass
class Served:
    address: str
    process: subprocess.Popen
    temporary: Path

    @property
    def port(self):
        return urlsplit(self.address).port

    def connect(self):
        return http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)

    def ask(self, route, body=None, headers=None):
        """A body that is an iterator is sent without a Content-Length."""
        connection = self.connect()
        try:
            connection.request("GET" if body is None else "POST", route, body, headers or {})
            response = connection.getresponse()
            return Answer(response.status, response.headers, response.read())
        finally:
            connection.close()

    def kept(self):
        return list(self.temporary.glob("carbongauge-*"))


@contextmanager
def serving(folder, *options):
    temporary = folder / "temporary"
    temporary.mkdir()
    environment = {**os.environ, "TMPDIR": str(temporary)}
    command = [*SERVE, "--port", "0", *options]
    with subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield Served(process.stdout.readline().split()[-1], process, temporary)
        finally:
            process.terminate()


def wait_until(condition):
    deadline = time.monotonic() + 30
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return found


def audit_body(files):
    """From (name, bytes) pairs."""
    listed = json.dumps([{"name": name, "size": len(data)} for name, data in files])
    return b"".join([listed.encode(), b"\n", *(data for _, data in files)])


def fill_in(path, *, name="Test road", quantity=1000, rows=1):
    """A project of 1,000 t of an item with factors 2, 0.5 and 1: 2,000 + 500 + 1,000 = 3,500 t CO2-e.

    Gives the address of its first quantity.
    """
    carbongauge.new(path, region="VIC")
    book = openpyxl.load_workbook(path)
    label = _labelled(book["Project"], "Project name")
    label.offset(0, 1).value = name
    factor = {"Item": "Widget", "Unit": "t", "Scope 1": 2, "Scope 2": 0.5, "Scope 3": 1, "Source": "A test"}
    _enter(book["Own factors"], factor, 1)
    used = {"Stage": "Construction", "Activity": "Structures", "Item": "Widget", "Quantity": quantity, "Unit": "t"}
    _enter(book["Quantities"], used, rows)
    book.save(path)
    return f"Quantities!{_labelled(book['Quantities'], 'Quantity').offset(1).coordinate}"


def _labelled(sheet, label):
    cells = (cell for row in sheet.iter_rows(max_row=12) for cell in row)
    return next(cell for cell in cells if str(cell.value).split(" (")[0] == label)


def _enter(sheet, entries, rows):
    for label, value in entries.items():
        heading = _labelled(sheet, label)
        for row in range(rows):
            heading.offset(1 + row).value = value
