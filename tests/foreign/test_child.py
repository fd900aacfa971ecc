"""The child process in which a slow model runs."""

import pickle
import sys

import pytest

from phenomhm.models.foreign.child import Child


def test_an_interrupted_call_does_not_answer_the_next(monkeypatch):
    def interrupt(stream):
        raise KeyboardInterrupt

    child = Child()
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(pickle, "load", interrupt)
        child.call(abs, -1)
    assert child.call(abs, -2) == 2
    child.stop()


def test_a_file_in_the_working_folder_does_not_hide_a_module(monkeypatch, tmp_path):
    (tmp_path / "queue.py").write_text("raise SystemExit")
    monkeypatch.setattr(sys, "path", [folder for folder in sys.path if folder])
    monkeypatch.chdir(tmp_path)
    child = Child()
    assert child.call(abs, -1) == 1
    child.stop()
