"""What the server answers, in a form that can pass from one process to another."""

import json
from collections.abc import Iterable
from dataclasses import asdict
from typing import NamedTuple

import carbongauge

FORMAT = 1


class Reply(NamedTuple):
    body: bytes
    status: int = 200
    download: str = ""  # the name to save it under; without one, the body is JSON


class RefusedError(Exception):
    """A request that will not be carried out, with the HTTP status and what to tell the user."""

    def __init__(self, status: int, message: str) -> None:
        super().__init__(message)
        self.reply = refusal(status, message)


def json_reply(document: dict[str, object], status: int = 200) -> Reply:
    return Reply(json.dumps({"format": FORMAT, **document}, allow_nan=False).encode(), status)


def findings_reply(status: int, findings: Iterable["carbongauge.Finding"]) -> Reply:
    return json_reply({"findings": [asdict(finding) for finding in findings]}, status)


def refusal(status: int, message: str) -> Reply:
    return findings_reply(status, [carbongauge.Finding("error", "refused", None, message)])
