"""What `icseg` does when the package was built from source, and so lacks the command."""

import subprocess
import sys
from pathlib import Path

LAUNCHER = Path(sys.executable).with_name("icseg")


def launch(*folders):
    path = ":".join(map(str, [LAUNCHER.parent, *folders]))
    return subprocess.run([LAUNCHER, "--version"], env={"PATH": path}, capture_output=True, text=True, check=False)


def test_it_says_how_to_get_the_command():
    done = launch()
    assert done.returncode == 1 and "scripts/package.sh" in done.stderr


def test_it_does_not_hide_a_command_that_was_installed_otherwise():
    built = Path(__file__).parents[2] / "build/bin"
    assert launch(built).stdout == subprocess.check_output([built / "icseg", "--version"], text=True)
