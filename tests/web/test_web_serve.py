"""Starting, stopping, and what happens to the work under way."""

import asyncio
import multiprocessing
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from web_samples import SERVE, audit_body, fill_in, serving, wait_until

from carbongauge.web.replies import RefusedError, Reply
from carbongauge.web.site import load_site
from carbongauge.web.workers import Workers


def crash(_):
    os._exit(1)


def hang(_):
    time.sleep(600)


def greet(_):
    return Reply(b"hello")


def outcomes(folder, *jobs, seconds=60, unwanted=False):
    """Each job's reply, from the same workers."""

    async def is_unwanted():
        return unwanted

    async def run():
        replies = []
        with closing(Workers(load_site(None, (), "127.0.0.1"))) as workers:
            for job in jobs:
                try:
                    replies.append(await workers.run(job, folder, seconds, is_unwanted))
                except RefusedError as fault:
                    replies.append(fault.reply)
        return replies

    return asyncio.run(run())


@pytest.fixture(scope="module")
def long_road(tmp_path_factory):
    path = tmp_path_factory.mktemp("long") / "long.xlsx"
    fill_in(path, rows=3000)
    return path.read_bytes()


def test_a_crashed_worker_is_reported_and_replaced(tmp_path):
    crashed, following = outcomes(tmp_path, crash, greet)
    assert crashed.status == 500 and b"stopped unexpectedly" in crashed.body
    assert following.body == b"hello"


@pytest.mark.parametrize(("limits", "words"), [({"seconds": 0.1}, b"too long"), ({"unwanted": True}, b"was stopped")])
def test_a_job_can_be_stopped(tmp_path, limits, words):
    before = multiprocessing.active_children()
    assert words in outcomes(tmp_path, hang, **limits)[0].body
    assert set(multiprocessing.active_children()) <= set(before)


def test_the_page_answers_while_it_calculates(served, long_road):
    with ThreadPoolExecutor() as pool:
        slow = pool.submit(served.ask, "/api/calculate", long_road)
        wait_until(served.kept)
        assert [served.ask("/").status for _ in range(5)] == [200] * 5
        assert not slow.done()
        assert slow.result().json["totals"]["total"] == 3000 * 3500


def test_an_audit_that_nobody_waits_for_is_stopped_and_removed(served, long_road):
    with closing(served.connect()) as connection:
        connection.request("POST", "/api/audit", audit_body([("a.xlsx", long_road)] * 200))
        wait_until(lambda: any(served.temporary.glob("*/a (200).xlsx")))
    wait_until(lambda: not served.kept())
    assert served.ask("/api/template").status == 200


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl+C to one process")
def test_ctrl_c_stops_the_work_and_removes_its_upload(tmp_path, long_road, capfd):
    with serving(tmp_path) as page, ThreadPoolExecutor() as pool:
        slow = pool.submit(page.ask, "/api/calculate", long_road)
        wait_until(page.kept)
        page.process.send_signal(signal.SIGINT)
        assert slow.result().status == 503
        assert page.process.wait(30) == 0
    assert not page.kept()
    assert "Traceback" not in capfd.readouterr().err


def test_it_binds_to_loopback_and_says_when_the_port_is_taken(served):
    assert served.address.startswith("http://127.0.0.1:")
    done = subprocess.run([*SERVE, "--port", str(served.port)], capture_output=True, text=True, timeout=60)
    assert done.returncode == 2 and done.stderr.startswith(f"Port {served.port} is taken.")


def test_a_wrong_profile_stops_it_from_starting():
    done = subprocess.run([*SERVE, "--port", "0", "--profile", "nowhere"], capture_output=True, text=True, timeout=60)
    assert done.returncode == 2 and done.stderr.startswith("There is no profile nowhere.")


def test_without_its_libraries_it_says_how_to_install_them():
    script = "import sys; sys.modules.update(starlette=None, uvicorn=None); from carbongauge.cli import main; main()"
    done = subprocess.run([sys.executable, "-c", script, "serve"], capture_output=True, text=True, timeout=60)
    assert done.returncode == 2 and "pip install" in done.stderr and "[web]" in done.stderr
