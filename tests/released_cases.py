"""Calls of the released interface, each reduced to plain numbers and text.

Run as a script with a checkout of the release first on PYTHONPATH, this records their results:

    PYTHONPATH=CHECKOUT python tests/released_cases.py > tests/data/interface-COMMIT.json
"""

import contextlib
import inspect
import io
import json
import tempfile
from functools import partial
from pathlib import Path
from urllib.parse import parse_qsl

import numpy as np

import phenomhm
import phenomhm.cli

DATA = Path(__file__).parent / "data"
F = [0.0, 20.0, 47.5, 110.0, 230.0, 400.0]
SOURCE = {"q": 4, "total_mass": 60, "inclination": 1.1, "phi0": 0.7}
MODES = [(2, 2), (3, 3), (4, 4)]
BAND = {"polarization": 0.2, "noise": "A+", "f_min": 25}
SIGNAL = {"against": "reference", "against_modes": [(2, 2), (2, 1), (3, 3)], **BAND}


def attributes(names):
    return lambda result: {name: getattr(result, name) for name in names.split()}


def by_mode(values):
    return {str(mode): value for mode, value in values.items()}


def residuals(found):
    picked = slice(10, 300, 50)
    return {
        **attributes("mismatch time_shift rotation")(found),
        "blame": list(found.blame.values()),
        "blamed": list(found.blame),
        "frequencies": found.frequencies[picked],
        "build_up": found.build_up[picked],
        "amplitude_ratio": found.amplitude_ratio[3, 3][picked],
        "phase_difference": found.phase_difference[3, 3][picked],
    }


def library(model):
    """For each function: its arguments in their released order, its keyword-only ones, and what to keep."""
    seen = {**SOURCE, "distance": 400, "modes": MODES, "model": model}
    compared = {**SOURCE, "modes": MODES, "model": model}
    curves = "amplitude phase time pn_phase pade taylor f_amplitude f_phase f_ringdown damping_time"
    return {
        "polarizations": ({"frequencies": F, **seen}, {}, np.array),
        "detector_response": ({"frequencies": F, **seen}, dict(theta=0.4, phi=1, polarization=0.3), np.array),
        "time_series": (
            seen,
            {"f_min": 30, "sample_rate": 2048},
            lambda rows: {"t": rows[0][-600:-200:40], "h": np.array(rows[1:])[:, -600:-200:40]},
        ),
        "single_mode": (
            {"frequencies": F, "q": 4, "total_mass": 60, "mode": (3, 3), "distance": 400, "model": model},
            {},
            attributes(curves),
        ),
        "remnant": ({"q": 4, "total_mass": 60, "model": model}, {}, attributes("mass spin")),
        "mismatch": (compared, SIGNAL, float),
        "mismatch_map": (
            compared | {"total_mass": [30, 200], "inclination": [0.2, 1.5]},
            SIGNAL,
            attributes("total_mass inclination mismatch"),
        ),
        "residuals": (compared, SIGNAL, residuals),
        "snr": (seen, BAND, lambda found: {"total": found.total, **by_mode(found.by_mode)}),
    }


def loaders():
    def model(found):
        return attributes("name modes q_max")(found) | {"summary": found.fitted_to["summary"]}

    def reference(found):
        amplitude, phase = found.evaluate(np.array([0.02, 0.08]))
        return attributes("q modes kind description")(found) | {"amplitude": amplitude, "phase": phase}

    def noise(found):
        return attributes("name note")(found) | {"f": found.frequencies[::400], "psd": found.psd[::400]}

    for name in ("paper", "extended", DATA / "paper-v1.json", DATA / "extended-v1.json"):
        yield f"load_model {Path(name).name}", "load_model", ({"model": name}, {}, model)
    for name in (4, DATA / "reference-v1.npz"):
        yield f"load_reference {Path(str(name)).name}", "load_reference", ({"reference": name}, {}, reference)
    for name in ("aLIGO", "A+", "ET"):
        yield f"load_noise {name}", "load_noise", ({"noise": name, "kind": None}, {}, noise)


def call(name, arguments, keywords, keep, by_position):
    function = getattr(phenomhm, name)
    positional = arguments.values() if by_position else ()
    return keep(function(*positional, **({} if by_position else arguments), **keywords))


def defaults():
    import phenomhm.dashboard

    functions = [*library("paper"), "load_model", "load_reference", "load_noise"]
    found = {name: getattr(phenomhm, name) for name in functions} | {"create": phenomhm.dashboard.create}
    return {
        name: {key: repr(each.default) for key, each in inspect.signature(function).parameters.items()}
        for name, function in found.items()
    }


def printed(line):
    output = io.StringIO()
    with contextlib.redirect_stdout(output), contextlib.suppress(SystemExit):
        phenomhm.cli.main(line.split())
    return output.getvalue()


def flags(command):
    words = printed(f"{command} --help").split("\n\n")[0].replace("[", " ").replace("]", " ").split()
    return {word: True for word in words if word.startswith("-")}


def written(line, name):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        assert phenomhm.cli.main([*line.split(), "-o", str(path)]) == 0
        if path.suffix == ".npz":
            with np.load(path) as arrays:
                found = {
                    key: value[:: 1 + len(value) // 9] if value.ndim else value
                    for key, value in arrays.items()
                }
        else:
            lines = path.read_text(encoding="utf-8").splitlines()
            found = dict(line[2:].split(": ", 1) for line in lines if line.startswith("#"))
            header, *rows = (line.split(",") for line in lines if not line.startswith("#"))
            found |= dict(zip(header, np.array(rows, dtype=float)[:: 1 + len(rows) // 9].T, strict=True))
            found["columns"] = ",".join(header)
    del found["phenomhm_version"]
    return found


def link(query):
    """The choices that a link makes, and the link that the page then shows."""
    from phenomhm.dashboard.state import State

    try:
        from phenomhm.dashboard.share import links
    except ImportError:  # where the release had it
        from phenomhm.dashboard import links
    state = State()
    links.apply(state, dict(parse_qsl(query)))
    names = "q total_mass inclination phi0 distance model pade taylor phase heatmap noise f_min reference "
    names += "reference_modes branches as_printed sweep sound pitch tab lesson theme message"
    return attributes(names)(state) | {"link": dict(parse_qsl(links.query(state)))}


def pycbc(approximant):
    from pycbc import waveform

    source = dict(approximant=approximant, mass1=12, mass2=48, inclination=1.1, coa_phase=0.7, f_lower=20)
    series = waveform.get_fd_waveform(delta_f=0.25, f_ref=30, distance=400, **source)
    in_time = waveform.get_td_waveform(delta_t=1 / 2048, **source)
    return {
        "series": np.array(series)[:, 80:1600:200],
        "bins": len(series[0]),
        "sequence": np.array(waveform.get_fd_waveform_sequence(sample_points=F[1:], **source)),
        "time": [h.at_time(t) for h in in_time for t in (-0.125, -0.03125, 0)],
        "length": waveform.get_waveform_filter_length_in_time(**source),
        "end": waveform.get_waveform_end_frequency(**source),
    }


def bilby(model, by_position):
    from phenomhm.adapters.bilby import binary_black_hole, convert_parameters

    source = dict(
        frequency_array=np.array(F), mass_1=48, mass_2=12, luminosity_distance=400, theta_jn=1.1, phase=0.7
    )
    options = dict(
        model=model, mode_array=MODES, reference_frequency=30, minimum_frequency=25, maximum_frequency=300
    )
    sampled = {"chirp_mass": 20.0, "mass_ratio": 0.25}
    if by_position:
        found, (converted, _) = binary_black_hole(*source.values(), **options), convert_parameters(sampled)
    else:
        found, (converted, _) = binary_black_hole(**source, **options), convert_parameters(parameters=sampled)
    return found | {"masses": [converted["mass_1"], converted["mass_2"]]}


COMMANDS = {
    "frequency": "waveform --q 4 --total-mass 60 --inclination 1 --phi0 0.3 --distance 400 --modes 22 33 "
    "--model extended --domain frequency --f-min 25 --f-max 400 --delta-f 0.5",
    "time": "waveform --q 4 --total-mass 150 --domain time --sample-rate 1024",
    "map": "mismatch --q 4 --phi0 0.3 --modes 22,33 --model paper --total-mass 30 200 --inclination 0.2 1.5 "
    "--against extended --against-modes 22 33 44 --polarization 0.2 --noise ET --f-min 15",
}
LINKS = (
    "",
    "q=15&total_mass=123&inclination=3.1416&phi0=1.5&distance=400&model=extended&modes=22,55&pade=0"
    "&taylor=false&phase=raw&heatmap=models&noise=A%2B&f_min=10&reference=shipped&reference_modes=l4"
    "&branches=1&as_printed=1&knobs=33.lambda:1.5&sweep=q&sound=22&pitch=200&tab=debug&lesson=pade"
    "&theme=dark",
    "modes=none&phase=residual&heatmap=quadrupole&noise=ET&f_min=5&reference_modes=model&pitch=0&tab=play",
    "q=2&tab=learn&lesson=ringdown&sweep=phi0",
    "tab=detector&lesson=mass&sweep=total_mass&knobs=22.f_phase:0.9,21.f_amplitude:1.1,44.alpha:0,33.beta:2",
)


def cases():
    """Each case's name, and its calls, which must all give the recorded result."""
    calls = [(f"{name} {m}", name, spec) for m in ("paper", "extended") for name, spec in library(m).items()]
    found = {
        title: [partial(call, name, *spec, by_position) for by_position in (True, False)]
        for title, name, spec in (*calls, *loaders())
    }
    found["defaults"] = [defaults]
    for command in [
        "serve",
        "waveform",
        "mismatch",
        "hybrid",
        "calibrate",
        "validate",
        "references",
        "tabulate",
    ]:
        found[f"flags of {command}"] = [partial(flags, command)]
    for name in ("frequency.csv", "frequency.npz", "time.csv", "time.npz", "map.csv"):
        found[f"command {name}"] = [partial(written, COMMANDS[Path(name).stem], name)]
    found |= {f"link {number}": [partial(link, query)] for number, query in enumerate(LINKS)}
    found |= {f"pycbc {name}": [partial(pycbc, name)] for name in ("MehtaHM", "MehtaHMExtended")}
    for model in ("paper", "extended"):
        found[f"bilby {model}"] = [partial(bilby, model, by_position) for by_position in (True, False)]
    return found


def plain(value):
    """`value` as JSON can hold it. Complex numbers get a last axis for their two parts."""
    if isinstance(value, dict):
        return {key: plain(each) for key, each in value.items()}
    array = np.asarray(value)
    return (np.stack([array.real, array.imag], axis=-1) if np.iscomplexobj(array) else array).tolist()


if __name__ == "__main__":
    rows = [f"{json.dumps(name)}: {json.dumps(plain(calls[0]()))}" for name, calls in cases().items()]
    print("{\n" + ",\n".join(rows) + "\n}")
