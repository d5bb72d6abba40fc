"""Controls an exothermic reactor from Python, through the standard streams of `koopman mpc`.

    ./koopman generate reactor --signal 'random(amplitude=9, hold=15, offset=294)' --noise 0.1 --steps 2000 -o reactor.csv
    ./koopman search reactor.csv --input coolant -o reactor.kpm
    python3 examples/control_reactor.py reactor.kpm [COMMAND]

COMMAND is ./koopman unless it is given. The script needs only the standard library.
"""

import math
import random
import statistics
import subprocess
import sys

TIME_STEP = 0.1  # Minutes, as in the data.
SUBSTEPS = 200
NOISE = 0.1

# The set point and the feed's temperature, in kelvin, for 200 steps each. The controller is not told of the feed.
STAGES = [(315, 350), (324, 350), (324, 345)]


def advance(temperature, concentration, coolant, feed):
    """Stands for the real plant: returns its state one time step later, by Euler's method."""
    for _ in range(SUBSTEPS):
        reaction = 7.2e10 * math.exp(-8750 / temperature) * concentration
        heating = feed - temperature + 5e4 / 239 * reaction + 5e4 / 23900 * (coolant - temperature)
        temperature += heating * TIME_STEP / SUBSTEPS
        concentration += (1 - concentration - reaction) * TIME_STEP / SUBSTEPS
    return temperature, concentration


def main(model, koopman="./koopman"):
    command = [koopman, "mpc", model, "--input-weight", "0.1", "--input-bounds", "285,305"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as controller:

        def exchange(line):
            print(line, file=controller.stdin, flush=True)
            return controller.stdout.readline().strip() or sys.exit("the controller has stopped")

        exchange("temperature,temperature_ref")  # It answers with its own header, "coolant".
        sensor = random.Random(1)
        temperature, concentration = 315.0, 0.94
        for set_point, feed in STAGES:
            temperatures = []
            for _ in range(200):
                coolant = float(exchange(f"{sensor.gauss(temperature, NOISE)},{set_point}"))
                temperature, concentration = advance(temperature, concentration, coolant, feed)
                temperatures.append(temperature)
            offset = statistics.mean(temperatures[100:]) - set_point
            print(f"set point {set_point} K, feed {feed} K: mean offset {offset:+.3f} K")


if __name__ == "__main__":
    main(*sys.argv[1:]) if 2 <= len(sys.argv) <= 3 else sys.exit(__doc__)
