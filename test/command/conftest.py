"""Runs the built command, or the one that ICSEG names, on files in a temporary folder."""

import csv
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
import SimpleITK as sitk


class Command:
    def __init__(self, program, folder):
        self.program, self.folder = program, folder

    def save(self, name, image, **keywords):
        image = sitk.GetImageFromArray(image, isVector=False) if isinstance(image, np.ndarray) else image
        sitk.WriteImage(image, str(self.folder / name), **keywords)
        return self.folder / name

    def load(self, name):
        return sitk.GetArrayFromImage(sitk.ReadImage(str(self.folder / name)))

    def run(self, *arguments, **keywords):
        command = [self.program, *map(str, arguments)]
        return subprocess.run(
            command, cwd=self.folder, capture_output=True, encoding="utf-8", timeout=120, check=False, **keywords
        )

    def labels(self, source, *flags, output="labels.mha"):
        done = self.run(source, output, *flags)
        assert done.returncode == 0, done.stderr
        return self.load(output)

    def rows(self, name):
        with open(self.folder / name, encoding="utf-8", newline="") as file:
            return list(csv.DictReader(file))

    def measures(self, *arguments):
        done = self.run(*arguments, "--measures", "measures.csv")
        assert done.returncode == 0, done.stderr
        return self.rows("measures.csv")

    def contents(self):
        return {path: path.is_file() and path.read_bytes() for path in self.folder.rglob("*")}

    def refusal(self, *arguments, status=1, **keywords):
        """The message, which must be one line and leave the folder as it was."""
        before = self.contents()
        done = self.run(*arguments, **keywords)
        assert done.returncode == status, done.stderr
        assert done.stderr.count("\n") == 1, done.stderr
        assert self.contents() == before
        return done.stderr


@pytest.fixture
def root():
    return Path(__file__).parents[2]


@pytest.fixture
def icseg(root, tmp_path):
    return Command(Path(os.environ.get("ICSEG", root / "build/bin/icseg")), tmp_path)


@pytest.fixture
def truth():
    labels = np.ones((12, 36, 44), np.uint16)
    labels[3:10, 8:28, 20:40] = 2
    return labels


@pytest.fixture
def volume(truth):
    return np.round(np.random.default_rng(0).normal(truth * 80.0, 5)).astype(np.int16)
