"""Slow work and uploads, on a real Bokeh event loop."""

import base64
import threading
from functools import partial

import panel as pn
import pytest
from in_process import in_page, lecture, until
from panel.io.state import set_curdoc

from phenomhm.dashboard.page import Page
from phenomhm.dashboard.server.background import LatestOnly
from phenomhm.dashboard.state import State
from phenomhm.dashboard.widgets.upload import Uploader


class Jobs:
    """Jobs that run until they are released, and a record of which were started and delivered."""

    def __init__(self):
        self.started, self.delivered, self.release = [], [], threading.Event()
        self._latest = LatestOnly()

    def ask(self, *values, stuck=True):
        for value in values:
            self._latest.run(partial(self._work, value, stuck), lambda f: self.delivered.append(f.result()))

    def _work(self, value, stuck):
        self.started.append(value)
        assert not stuck or self.release.wait(120)
        return value


def message(content, name="curve.txt"):
    return {"name": name, "size": len(content), "content": base64.b64encode(content).decode(), "number": 7}


def test_superseded_work_is_dropped_and_the_last_is_delivered():
    async def drag(join):
        page, jobs = await join(), Jobs()
        for value in (0, 1):
            await in_page(page, jobs.ask, value)
            await until(lambda value=value: value in jobs.started)
        await in_page(page, jobs.ask, *range(2, 100))  # while those two are still running
        jobs.release.set()
        await until(lambda: jobs.delivered)
        assert (jobs.started, jobs.delivered) == ([0, 1, 99], [99])

    lecture(pn.Spacer, drag)


def test_stuck_jobs_hold_up_neither_another_visitor_nor_their_own_successor():
    async def visits(join):
        pages, lanes = [await join() for _ in range(4)], [Jobs() for _ in range(4)]
        for page, jobs in zip(pages[1:], lanes[1:], strict=True):
            await in_page(page, jobs.ask, "slow")
            await until(lambda jobs=jobs: jobs.started)
        for page, jobs in zip(pages[:2], lanes[:2], strict=True):
            await in_page(page, jobs.ask, "quick", stuck=False)
        await until(lambda: lanes[0].delivered and lanes[1].delivered)
        assert [jobs.delivered for jobs in lanes] == [["quick"], ["quick"], [], []]
        for jobs in lanes:
            jobs.release.set()
        await until(lambda: lanes[2].delivered == lanes[3].delivered == ["slow"])

    lecture(pn.Spacer, visits)


def test_a_result_waits_until_the_browser_has_drawn_the_page():
    async def visits(join):
        early, other, jobs, witness = await join(drawn=False), await join(), Jobs(), Jobs()
        await in_page(early, jobs.ask, 1, stuck=False)
        await until(lambda: jobs.started)
        await in_page(other, witness.ask, 2, stuck=False)
        await until(lambda: witness.delivered)
        assert jobs.delivered == []
        await early.drawn()
        await until(lambda: jobs.delivered == [1])

    lecture(pn.Spacer, visits)


def test_an_early_result_is_not_mistaken_for_the_visitors_own_choice():
    boxes, delivered = pn.widgets.CheckButtonGroup(options={"a": 1}, value=[1]), []

    def deliver(_):
        boxes.param.update(options={"a": 1, "b": 2}, value=[1, 2])
        delivered.append(True)

    async def visits(join):
        early = await join(drawn=False)
        await in_page(early, LatestOnly().run, list, deliver)
        document = early.server.get_session("/app", early.session_id).document
        await until(lambda: document in pn.state._onload)
        await early.drawn()
        await until(lambda: delivered and not boxes._events)  # what Panel takes the browser to have sent
        assert (boxes.options, boxes.value) == ({"a": 1, "b": 2}, [1, 2])

    lecture(lambda: boxes, visits)


def test_an_upload_is_parsed_while_the_event_loop_runs_and_is_applied_on_it():
    parsing, release, applied = threading.Event(), threading.Event(), []

    def parse(content, name):
        parsing.set()
        assert release.wait(120)
        return content.upper()

    def apply(*result):
        applied.append((result, threading.get_ident()))

    async def upload(join):
        page = await join()
        uploader = Uploader(State(), "", "", parse, apply)
        await in_page(page, uploader._handle_msg, message(b"abc"))
        await until(parsing.is_set)
        assert (applied, uploader.finished) == ([], 0)
        release.set()
        await until(lambda: applied)
        assert (applied, uploader.finished) == ([((b"ABC", "curve.txt"), threading.get_ident())], 7)

    lecture(pn.Spacer, upload)


@pytest.mark.parametrize(
    ("change", "error", "cause"),
    [
        ({}, ValueError("Row 3 is short."), "Row 3 is short."),
        ({}, MemoryError(), "curve.txt could not be read: MemoryError"),
        ({"content": None}, None, "The browser could not read curve.txt"),
        ({"content": None, "size": 10**9}, None, "the limit is 14 MB"),
    ],
)
def test_a_refused_upload_only_gives_a_message(change, error, cause):
    def parse(content, name):
        raise error

    state, applied = State(), []
    uploader = Uploader(state, "", "", parse, lambda *result: applied.append(result))
    uploader._handle_msg(message(b"abc") | change)
    assert cause in state.message and applied == [] and uploader.finished == 7


def test_a_plots_own_control_works_without_the_documents_lock():
    """Panel passes on a change without it when a button is pressed just afterwards."""
    pages = []

    def page():
        pages.append(Page(State(tab="observe", seed=1)))
        return pages[0].layout

    async def visit(join):
        visitor = await join()
        plot = pages[0].plots["spectrogram"]
        await until(lambda: "mystery" in plot.figure.title.text)
        (choice,) = plot.layout.select(pn.widgets.RadioButtonGroup)
        (other,) = set(choice.options) - {choice.value}
        with set_curdoc(visitor.server.get_session("/app", visitor.session_id).document):
            choice.value = other
        await until(lambda: plot.figure.title.text.endswith(other))

    lecture(page, visit)
