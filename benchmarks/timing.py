"""The time and memory of whole processes."""

import re
import subprocess
from collections.abc import Sequence
from typing import NamedTuple

Command = Sequence[object]

# A run this long averages the machine's noise by itself.
LONG_SECONDS = 10


class Cost(NamedTuple):
    seconds: float
    processor_seconds: float
    mebibytes: float


def measure(command: Command) -> Cost:
    """A program that prints its `seconds` has timed itself, from reading to writing, without starting Python."""
    timed = ["/usr/bin/time", "-f", "%e %U %S %M", *map(str, command)]
    done = subprocess.run(timed, capture_output=True, text=True, check=True)
    seconds, user, system, kibibytes = map(float, done.stderr.split()[-4:])
    own = re.search(r"^seconds (\S+)$", done.stdout, re.MULTILINE)
    return Cost(round(float(own[1]), 2) if own else seconds, user + system, kibibytes / 1024)


def race(*commands: Command, rounds: int = 5, first: Sequence[Cost] = ()) -> list[Cost]:
    """Each command's fastest run. They take turns, so that a slow spell of the machine meets them all."""
    best = list(first) or [measure(command) for command in commands]
    for _ in range(rounds - 1):
        for index, command in enumerate(commands):
            if best[index].seconds < LONG_SECONDS:
                best[index] = min(best[index], measure(command))
    return best
