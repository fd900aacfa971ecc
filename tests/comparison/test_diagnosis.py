"""Planted faults, each of which must be given the right mode and place."""

import re
from pathlib import Path

import numpy as np
import planted
import pytest

import phenomhm
from phenomhm.comparison import jumps, worst
from phenomhm.comparison.diagnosis import diagnose
from phenomhm.comparison.mismatches import MAP_INCLINATIONS
from phenomhm.comparison.survey import Survey, coarse_first
from phenomhm.models.registry import waveform_of
from phenomhm.physics.units import seconds

VIEW = {"q": 4, "total_mass": 100, "inclination": 1.1, "phi0": 0.3}
VIEWS = [
    VIEW,
    {"q": 1.5, "total_mass": 250, "inclination": 1.5, "phi0": 2},
    VIEW | {"q": 9, "total_mass": 20},
]
PAPER = phenomhm.load_model("paper")


def only_finding(model, view=VIEW):
    diagnosis = diagnose(**view, model=model, against="paper")
    (finding,) = diagnosis.findings
    assert finding.cost == pytest.approx(diagnosis.mismatch, rel=0.01, abs=1e-9)
    assert finding.text in str(diagnosis)
    return finding


def scaled(chosen, factor):
    return planted.changed(lambda mode, mf, waveform: factor if chosen in (None, mode) else 1)


def test_the_manual_finds_the_bug_in_the_example(tmp_path):
    example = Path(__file__).parents[2] / "examples" / "my_model.py"
    view = {"q": 4, "total_mass": 150, "inclination": 1.1, "phi0": 0, "against_modes": PAPER.modes}
    before = diagnose(**view, model=f"{example}:my_modes")
    assert (before.findings[0].kind, before.findings[0].mode) == ("ringdown", (3, 3))
    (tmp_path / "mended.py").write_text(example.read_text("utf-8").replace("1.7956", "1.8956"), "utf-8")
    after = diagnose(**view, model=f"{tmp_path / 'mended.py'}:my_modes")
    assert after.mismatch < before.mismatch / 4 and "ringdown frequency" not in str(after)


def test_a_sound_model_has_no_findings_whatever_its_origins():
    for model in planted.sound, planted.moved(planted.sound, 5000, 2.5, -1):
        assert diagnose(**VIEW, model=model, against="paper").findings == ()


@pytest.mark.parametrize("view", VIEWS)
def test_the_wrong_sign_in_33(view):
    finding = only_finding(planted.wrong_sign_33, view)
    assert (finding.kind, finding.mode, finding.region) == ("sign", (3, 3), "everywhere")
    first = diagnose(**view, model=planted.moved(planted.wrong_sign_33, 300, 0.7)).findings[0]
    assert (first.kind, first.mode) == ("sign", (3, 3)) and "would be the 21 mode" in first.text


def test_the_residuals_show_a_wrong_sign_in_the_mode_that_has_it():
    differences = phenomhm.residuals(**VIEW, model=planted.wrong_sign_33, against="paper").phase_difference
    sizes = {mode: np.nanmedian(np.abs(values)) for mode, values in differences.items()}
    assert sizes == pytest.approx({(2, 2): 0, (2, 1): 0, (3, 3): np.pi, (4, 4): 0}, abs=0.01)


@pytest.mark.parametrize("view", VIEWS)
def test_the_5_percent_in_44_above_its_join(view):
    finding = only_finding(planted.loud_44, view)
    assert (finding.kind, finding.mode, finding.region) == ("amplitude", (4, 4), "ringdown")
    join = planted.join(waveform_of("paper", view["q"]), (4, 4)) / seconds(view["total_mass"])
    assert finding.band[0] == pytest.approx(join, rel=0.015) and "about 5% too high" in finding.text


@pytest.mark.parametrize("view", VIEWS)
def test_the_wrong_ringdown_frequency_in_21(view):
    finding = only_finding(planted.wrong_ringdown_21, view)
    assert (finding.kind, finding.mode, finding.region) == ("ringdown", (2, 1), "ringdown")
    true = phenomhm.single_mode([], view["q"], view["total_mass"], (2, 1)).f_ringdown
    assert 0.85 * true < finding.band[0] < 1.1 * true < finding.band[1] < 1.5 * true
    shift = re.search(r"ringdown frequency is about (.*?)% too high", finding.text)[1]
    assert float(shift) == pytest.approx(10, abs=1)


def test_a_fault_is_found_among_the_models_own_errors_and_from_where_it_cannot_be_seen():
    first = diagnose(**VIEW, model=planted.wrong_ringdown_21, against_modes=PAPER.modes).findings[0]
    assert (first.kind, first.mode) == ("ringdown", (2, 1))
    assert only_finding(planted.loud_44, VIEW | {"inclination": 0}).mode == (4, 4)


@pytest.mark.parametrize(
    ("mode", "factor", "kind", "words"),
    [
        ((2, 2), -1, "sign", "The 22 mode has the wrong sign"),
        ((2, 1), -1, "sign", "The 21 mode has the wrong sign"),
        ((4, 4), -1, "sign", "The 44 mode has the wrong sign"),
        (None, 2, "factor", "whole model is a factor of 2 too large"),
        (None, 1e-21, "factor", "factor of 1e+21 too small"),
        ((3, 3), 0.5, "factor", "33 mode is a factor of 2 too small"),
        (None, np.exp(0.25j * np.pi), "constant phase", "+0.79 rad"),
        ((4, 4), np.exp(0.4j), "phase", "44 mode's phase is off by about"),
    ],
)
def test_the_usual_mistakes_are_named(mode, factor, kind, words):
    finding = diagnose(**VIEW, model=scaled(mode, factor), against="paper").findings[0]
    assert (finding.kind, finding.mode) == (kind, mode) and words in finding.text


def test_a_factor_of_2_in_the_frequency_or_in_one_phase():
    assert "factor of 2 in the frequency" in only_finding(lambda mf, *rest: planted.sound(2 * mf, *rest)).text
    twice = planted.changed(lambda mode, mf, w: np.exp(1j * w.evaluate(mf)[1][3]) if mode == (4, 4) else 1)
    assert "44 mode's phase is 2.00 times" in diagnose(**VIEW, model=twice, against="paper").findings[0].text


def test_several_mistakes_at_once_and_on_either_side():
    def conjugate(function, chosen=None):
        return lambda *args: {k: h.conj() if chosen in (None, k) else h for k, h in function(*args).items()}

    doubled = planted.changed(lambda mode, mf, waveform: -2 if mode == (3, 3) else 2)
    found = diagnose(**VIEW, model=conjugate(planted.moved(doubled, 80, 0.4))).findings[:4]
    assert [(each.kind, each.mode) for each in found] == [
        *[("fourier sign", None), ("factor", None), ("sign", (3, 3)), ("missing", (5, 5))]
    ]
    assert found[0].cost > 0.3
    assert "model's 33 mode has the opposite" in only_finding(conjugate(planted.sound, (3, 3))).text
    assert "The reference has the opposite" in str(diagnose(**VIEW, against=conjugate(planted.sound)))


@pytest.mark.parametrize("model", ["paper", "lal:IMRPhenomXHM", "lal:IMRPhenomHM"])
def test_published_models_are_accused_of_no_usual_mistake(model):
    for q in 1, 2, 8:
        kinds = {finding.kind for finding in diagnose(**VIEW | {"q": q}, model=model).findings}
        assert not kinds & {"fourier sign", "sign", "constant phase"}


def test_a_mode_that_one_side_lacks_costs_what_leaving_it_out_does():
    rest = [(2, 2), (2, 1), (4, 4)]
    (missing,) = diagnose(**VIEW, modes=rest, against="paper").findings
    assert (missing.kind, missing.mode) == ("missing", (3, 3))
    assert missing.cost == pytest.approx(phenomhm.mismatch(**VIEW, modes=rest, against="paper"))
    assert diagnose(**VIEW, against="paper", against_modes=rest).findings[0].kind == "extra"


@pytest.mark.parametrize("model", [planted.step_at_4, planted.moved(planted.step_at_4, -700, 2)])
def test_the_step_at_q_4(model):
    (jump,) = jumps.find_jumps(model).jumps
    assert (jump.mode, jump.quantity) == ((3, 3), "amplitude") and "At q = 4 the 33" in jump.text
    assert (jump.q, jump.size) == pytest.approx((4, 0.03), abs=1e-3)


def test_a_jump_in_the_22_phase_is_not_blamed_on_the_others():
    model = planted.changed(lambda mode, mf, w: np.exp(0.3j) if mode == (2, 2) and w.binary.q > 6.5 else 1)
    (jump,) = jumps.find_jumps(planted.moved(model, 50, 1)).jumps
    assert (jump.mode, jump.quantity) == ((2, 2), "phase")
    assert (jump.q, jump.size) == pytest.approx((6.5, 0.3), abs=1e-3)


@pytest.mark.parametrize("model", ["paper", "extended", planted.loud_44])
def test_a_smooth_model_has_no_jumps(model):
    assert jumps.find_jumps(model) == ((), {})


def test_both_searches_go_on_past_the_mass_ratios_where_a_model_fails():
    def unbounded(*arguments):
        return planted.step_at_4(*arguments)

    walked = jumps.find_jumps(unbounded)
    assert len(walked.jumps) == 1 and 10 < min(walked.failures) < 11 and "fails from q = 10." in str(walked)
    found = worst.worst_mismatch(unbounded, modes=[(2, 2)])
    assert found.q == 10 and sorted(found.failures) == [12, 14, 17, 20]
    for search in jumps.find_jumps, worst.worst_mismatch:
        with pytest.raises(ValueError, match="ZeroDivisionError"):
            search(lambda *arguments: 1 / 0)


def test_the_search_finds_a_fault_between_its_first_mass_ratios_and_beats_random_views():
    bump = planted.changed(
        lambda mode, mf, w: 1 + 0.3 * (mode == (3, 3)) * np.exp(-((w.binary.q - 7.6) ** 2))
    )
    model = phenomhm.load_model(bump)
    shares, results = zip(*worst.search(Survey(model, PAPER)), strict=True)
    assert list(shares) == sorted(shares) and shares[-1] == 1
    *place, largest, _ = results[-1]
    assert place[0] == pytest.approx(7.6, abs=0.15)
    assert phenomhm.mismatch(*place, model=model, against=PAPER) == pytest.approx(largest, rel=0.02)
    random = np.random.default_rng(0)
    for phi0 in random.uniform(0, 2 * np.pi, 4):
        cells = phenomhm.mismatch_map(7.6, random.uniform(10, 300, 8), None, phi0, model=model, against=PAPER)
        assert cells.mismatch.max() < 1.02 * largest


def test_with_spins_the_search_keeps_to_the_references_that_have_them():
    found = worst.worst_mismatch("spinning", chi1=0.6, chi2=-0.2, modes=[(2, 2)])
    assert (found.q, found.failures) == (4, {})


def test_the_map_over_q_is_filled_column_by_column():
    survey = Survey(PAPER, "reference", modes=((2, 2), (3, 3)))
    assert survey.mass_ratios[0] == 1 and survey.mass_ratios[-1] == 10
    expected = phenomhm.mismatch(4, 80, MAP_INCLINATIONS[5], 1.0, survey.modes)
    assert survey.column(4, 80, 1.0)[5] == pytest.approx(expected, rel=1e-6)
    assert Survey(PAPER, phenomhm.load_reference(3)).mass_ratios == (3,)
    assert coarse_first(5) == [0, 4, 2, 1, 3] and coarse_first(1) == [0]
