"""The checks of .ci/export. Its arguments are the koopman command and a folder to work in."""

import ctypes
import json
import os
import subprocess
import sys
import zipfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import fmpy
import numpy as np
from fmpy.validation import validate_fmu

KOOPMAN, WORK = sys.argv[1], Path(sys.argv[2])
FIXTURES = Path("koopman-tests/src/test/resources/model-files")
STRICT = "cc -std=c99 -O2 -Wall -Wextra -Werror -pedantic -shared -fPIC".split()
AGREEMENT = 1e-9

# Names that would end a comment or a string, form a trigraph, or be markup or a template's key.
STATE, INPUT = 'level */ "a" \\ ??/ é', "pump <&> /* %s ${name}"
FUNCTIONS = "abs sign sqrt cbrt exp log log10 sin cos tan asin acos atan sinh cosh tanh floor ceil".split()
TERMS = [f"{name}(0.5 + sin(x1) / 4)" for name in FUNCTIONS] + ["atan2(x1, -2)", "min(x1, 0)", "max(x1^2, 1) - x1^1.0"]

# What the fixtures lack, as options of fit.
FITS = {
    "fresh-latent": ["--regressor", "latent(order=2, units=3, iterations=10)"],
    "fresh-subspace": ["--regressor", "subspace(order=2)", "--feedthrough"],
    "delays-of-features": ["--observables", "polynomial(degree=2) | delay(count=2, inputs=true)", "--rollout", "relift"],
    "functions": ["--observables", f"custom(terms={json.dumps(TERMS)})", "--regressor", "edmdc(ridge=0.1)"],
}


def koopman(*arguments, status=0, **options):
    done = subprocess.run([KOOPMAN, *map(str, arguments)], stdin=subprocess.DEVNULL, capture_output=True, text=True, **options)
    assert done.returncode == status, f"koopman {arguments} exited with {done.returncode}: {done.stderr}"
    return done


def table(output):
    return np.array([line.split(",") for line in output.splitlines()[1:]], float)


def error(name, found, expected):
    relative = np.abs(found - expected).max() / np.abs(expected).max()
    assert relative < AGREEMENT, f"{name}: the relative error is {relative:.1e}"
    return relative


def run_c(model, states, inputs):
    """Returns the states that the model's C predicts after its start rows, and its first channel's name."""
    folder = WORK / model.stem
    folder.mkdir()
    koopman("export", model, "-o", folder / "plant.c")
    (folder / "facts.c").write_text(
        '#include "plant.h"\nconst long facts[] = {sizeof(plant_state), PLANT_START_ROWS, PLANT_FEEDTHROUGH};\n'
    )
    subprocess.run([*STRICT, "plant.c", "facts.c", "-o", "plant.so", "-lm"], cwd=folder, check=True)
    library = ctypes.CDLL(str(folder / "plant.so"))
    size, start, lead = (ctypes.c_long * 3).in_dll(library, "facts")
    run = ctypes.create_string_buffer(b"\xff" * size)  # NaN, wherever it is read before it is written.
    library.plant_reset(run, np.hstack([states, inputs])[:start].copy().ctypes)
    predicted = np.empty((len(states) - start, states.shape[1]))
    for row in range(start, len(states)):
        library.plant_step(run, inputs[row - 1 + lead].copy().ctypes, predicted[row - start].ctypes)
    return predicted, ctypes.c_char_p.in_dll(library, "plant_state_names").value.decode()


def check_fixture(file):
    record = defaultdict(list)
    for line in file.with_suffix(".tsv").read_text("utf-8").splitlines():
        key, *values = line.split("\t")
        record[key].append(values)
    if "," in record["states"][0][0]:
        assert "complex" in koopman("export", file, "-o", WORK / "complex.c", status=2).stderr
        return 0
    states = np.array(record["states"], float)
    inputs = np.array(record["inputs"], float) if record["inputs"] else np.empty((len(states), 0))
    found, _ = run_c(file, states, inputs)
    if record["times"] or file.stem == "forced":
        # The recorded run is at uneven times, or takes a derived input from the data. A forecast does neither.
        start = WORK / f"{file.stem}.npy"
        np.save(start, states[: -len(found)])
        expected = table(koopman("forecast", file, start, "--steps", len(found)).stdout)[:, -states.shape[1] :]
    else:
        expected = np.array(record["prediction"], float)[-len(found) :]
    return error(file.name, found, expected)


def write_rows(file, states, inputs):
    header = ",".join('"' + name.replace('"', '""') + '"' for name in (STATE, INPUT))
    np.savetxt(file, np.hstack([states, inputs]), delimiter=",", header=header, comments="", encoding="utf-8")
    return file


def simulate(model, states, inputs):
    rows = write_rows(model.with_suffix(".csv"), states, inputs)
    return table(koopman("simulate", model, rows, "--dt", 0.1).stdout)[:, -1:]


def check_fit(name):
    model = WORK / f"{name}.kpm"
    koopman("fit", WORK / "data.csv", "--input", INPUT, "--dt", 0.1, "-o", model, *FITS[name])
    found, first_name = run_c(model, STATES, INPUTS)
    assert first_name == STATE, first_name
    return error(name, found, simulate(model, STATES, INPUTS)[-len(found) :])


def check_fmu():
    model, unit = WORK / "fresh-latent.kpm", WORK / "two tanks.fmu"
    assert not koopman("export", model, "-o", unit).stderr
    assert not validate_fmu(str(unit)), validate_fmu(str(unit))  # Against the standard's schema too.

    # It starts as if it had rested, which a first hundred equal rows say to Java.
    inputs = np.vstack([np.full((100, 1), INPUTS[0]), INPUTS[:50]])
    start = json.loads(koopman("export", model).stdout)["startRows"]
    expected = simulate(model, np.full((50 + start, 1), 0.3), inputs[-(50 + start) :])[-51:, 0]
    held = np.array(
        [(0.1 * (row + end), value) for row, value in enumerate(inputs[99:, 0]) for end in (0, 1)],
        [("time", float), (INPUT, float)],
    )
    held["time"] -= 1e-9  # So that rounding never gives a step the input of the one before.
    for parts in 1, 4:
        result = fmpy.simulate_fmu(
            str(unit), stop_time=5, output_interval=0.1 / parts, input=held, start_values={"start." + STATE: 0.3}
        )
        error(f"the FMU, in {parts} parts a step", result[STATE][::parts][:51], expected)

    bare = koopman("export", model, "-o", unit, env={**os.environ, "CC": "no-such-compiler"})
    assert "sources alone" in bare.stderr and not validate_fmu(str(unit))
    with zipfile.ZipFile(unit) as archive:
        archive.extractall(WORK / "unit")
    assert not (WORK / "unit/binaries").exists()
    subprocess.run([*STRICT, *(WORK / "unit/sources").glob("*.c"), "-o", WORK / "unit.so", "-lm"], check=True)


def check_loop():
    data, model = WORK / "reactor.csv", WORK / "reactor.kpm"
    koopman("generate", "reactor", "--signal", "random(amplitude=9, hold=15, offset=294)", "--noise", 0.1, "-o", data)
    koopman("fit", data, "--input", "coolant", "--regressor", "latent(order=2, units=3)", "-o", model)
    printed = subprocess.check_output([sys.executable, "examples/control_reactor.py", model, KOOPMAN], text=True, timeout=120)
    offsets = [float(line.split()[-2]) for line in printed.splitlines()]
    assert len(offsets) == 3 and max(map(abs, offsets)) < 0.05, printed


INPUTS = np.convolve(np.random.default_rng(1).normal(size=307), np.ones(8) / 4, "valid")[:, None]
STATES = np.zeros_like(INPUTS)
for k in range(1, len(STATES)):
    STATES[k] = 0.8 * STATES[k - 1] + 0.3 * np.tanh(INPUTS[k - 1]) + 0.1 * INPUTS[k] + 0.01 * np.sin(k * k)
write_rows(WORK / "data.csv", STATES, INPUTS)

with ThreadPoolExecutor(2) as pool:
    errors = [*pool.map(check_fit, FITS), *pool.map(check_fixture, sorted(FIXTURES.glob("*.kpm")))]
print(f"The C of {len(list(WORK.glob('*/plant.so')))} models agrees with Java, to {max(errors):.0e}")
check_fmu()
check_loop()
print("The FMU validates and runs in FMPy, and the loop from Python holds its set point")
