"""Fitting the paper's ansatz to references, all mass ratios at once. docs/calibration.md gives the method."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np
from scipy.optimize import least_squares

from ...comparison.references import Reference
from ...files.progress import progress
from ...models.paper.model import PaperModel
from ...models.paper.terms import parameter_names, series_terms
from ...models.paper.waveform import alignment
from ...numerics.arrays import Real
from ...physics.binary import Binary
from ...physics.modes import Mode
from ..least_squares import solve
from ..weights import check_references, describe
from .targets import Target

MASS_RATIOS = (1.2, 2.32, 3.27, 4.0, 6.5, 8.0, 9.0, 9.99)  # the "Fitting" rows of the paper's Table I

_RIDGE = 1e-9
_JOIN_RANGE = (0.7, 1.1)  # f^A and f^P, over the ringdown frequency
_DECAY_RANGE = (10.0, 150.0)
_ALIGNMENT_TERMS = 5
_JOINS = (("f_amplitude", "lambda"), ("f_phase",))  # the parameters that enter nonlinearly

Rows = Callable[[Target, Real], tuple[Real, Real]]


def fit(references: Iterable[Reference]) -> PaperModel:
    references = sorted(references, key=lambda reference: reference.q)
    check_references(references, PaperModel.modes, 3, PaperModel.q_max)

    eta_t0, eta_phase = _fit_alignment([Target(reference, (2, 2)) for reference in references])

    quadratics, per_q = {}, {}
    for mode in progress(PaperModel.modes, "Fitting the modes"):
        targets = [
            Target(
                reference, mode, alignment(eta_t0, reference.binary), alignment(eta_phase, reference.binary)
            )
            for reference in references
        ]
        quadratics[mode] = _fit_mode(mode, [target for target in targets if target.present])
        singles = []
        for target in targets:
            on_curve = {
                name: np.vander([target.eta], 3, True) @ abc for name, abc in quadratics[mode].items()
            }
            singles.append(_fit_mode(mode, [target], on_curve) if target.present else on_curve)
        per_q[mode] = {
            name: np.concatenate([single[name] for single in singles]) for name in quadratics[mode]
        }
    return PaperModel(quadratics, eta_t0, eta_phase, describe(references), per_q)


def _fit_mode(mode: Mode, targets: Sequence[Target], near: dict[str, Real] | None = None) -> dict[str, Real]:
    """Every parameter of one mode: as a quadratic in η, or for one target as a value `near` these."""
    starts = [np.concatenate([near[key] for key in keys]) if near else None for keys in _JOINS]
    alpha, (f_amplitude, decay) = _fit_branch(targets, Target.amplitude_rows, 2, starts[0])
    beta, (f_phase,) = _fit_branch(targets, Target.phase_rows, 1, starts[1])
    found = dict(zip(series_terms(mode), [*alpha, *beta], strict=True))
    found |= {"lambda": decay, "f_amplitude": f_amplitude, "f_phase": f_phase}
    return {name: found[name] for name in parameter_names(mode)}


def _fit_branch(targets: Sequence[Target], rows: Rows, unknowns: int, near: Real | None) -> tuple[Real, Real]:
    """The series parameters and the join (with λ), each row a polynomial in η.

    The series enters linearly, so it is solved for at each trial join. The search runs over the join's values
    at the ends and the middle of the model's range of η, where bounds keep it sensible for every q.
    """
    terms = 3 if near is None else 1
    anchors = np.linspace(Binary(PaperModel.q_max).eta, 0.25, 3) if terms == 3 else [targets[0].eta]
    to_polynomial = np.linalg.inv(np.vander(anchors, terms, increasing=True)).T
    units = np.array(
        [[targets[0].ringdown_at(Binary.from_eta(eta)).frequency for eta in anchors], [100.0] * terms]
    )
    units = units[:unknowns]
    powers = np.vander([target.eta for target in targets], terms, increasing=True)

    def solved(x: Real) -> tuple[Real, Real, Real]:
        joins = (x.reshape(units.shape) * units) @ to_polynomial
        blocks = [rows(target, joins @ eta_k) for target, eta_k in zip(targets, powers, strict=True)]
        design = np.vstack([np.kron(block, eta_k) for (block, _), eta_k in zip(blocks, powers, strict=True)])
        wanted = np.concatenate([values for _, values in blocks])
        series = solve(design, wanted, _RIDGE)
        return design @ series - wanted, series.reshape(-1, terms), joins

    ranges = np.array([_JOIN_RANGE, np.divide(_DECAY_RANGE, 100)])[: len(units)].repeat(terms, axis=0)
    starts = [np.repeat([join, 0.65][: len(units)], terms) for join in np.arange(0.75, 1.08, 0.04)]
    if near is not None:
        starts = [np.clip(near / units[:, 0], *ranges.T)]
    start = min(starts, key=lambda x: float(np.sum(solved(x)[0] ** 2)))
    size = np.linalg.norm(solved(start)[0])
    best = least_squares(
        lambda x: solved(x)[0] / size, start, "3-point", ranges.T, diff_step=1e-3, ftol=1e-9, max_nfev=40
    )
    return solved(best.x)[1:]


def _fit_alignment(targets: Sequence[Target]) -> tuple[Real, Real]:
    """η t₀ and η φ_c as polynomials in η, from a fit of the 22 phase.

    They are nearly degenerate with the β series, so they are settled once, smoothly in η, for all modes.
    """
    terms = min(_ALIGNMENT_TERMS, max(3, len({round(target.eta, 3) for target in targets}) - 3))
    design, wanted = [], []
    for target in targets:
        block, values = target.phase_rows(np.array([0.95 * target.ringdown.frequency]))
        common = np.kron(target.alignment_columns(), target.eta ** np.arange(-1.0, terms - 1))
        design.append(np.hstack([common, np.kron(block, target.eta ** np.arange(3))]))
        wanted.append(values)
    solution = solve(np.vstack(design), np.concatenate(wanted), _RIDGE)
    return solution[:terms], solution[terms : 2 * terms]
