"""The time and memory of whole processes."""

import subprocess
from collections.abc import Sequence
from typing import NamedTuple

Command = Sequence[object]

# A run this long averages the machine's noise by itself.
LONG_SECONDS = 30


class Cost(NamedTuple):
    seconds: float
    processor_seconds: float
    mebibytes: float


def measure(command: Command) -> Cost:
    timed = ["/usr/bin/time", "-f", "%e %U %S %M", *map(str, command)]
    figures = subprocess.run(timed, capture_output=True, text=True, check=True).stderr.split()[-4:]
    seconds, user, system, kibibytes = map(float, figures)
    return Cost(seconds, user + system, kibibytes / 1024)


def race(*commands: Command, rounds: int = 5) -> list[Cost]:
    """Each command's fastest run. They take turns, so that a slow spell of the machine meets them all."""
    best = [measure(command) for command in commands]
    for _ in range(rounds - 1):
        for index, command in enumerate(commands):
            if best[index].seconds < LONG_SECONDS:
                best[index] = min(best[index], measure(command))
    return best
