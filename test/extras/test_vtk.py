"""VTK's images in and out, and surfaces."""

import subprocess
import sys
from pathlib import Path

import itk
import numpy as np
import pytest
import vtk
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy

import itk_icseg as icseg

BALL = np.linalg.norm(np.indices((40, 40, 40)) - 19.5, axis=0) < 12
PIXELS = np.random.default_rng(0).normal(100 * BALL, 5).astype(np.float32)


def test_a_ball_from_an_image_to_its_surface():
    image = vtk.vtkImageData()
    image.SetDimensions(40, 40, 40), image.SetSpacing(2, 2, 2), image.SetOrigin(1, 11, 21)
    image.GetPointData().SetScalars(numpy_to_vtk(PIXELS.ravel()))
    labels = icseg.regions(image)
    assert np.array_equal(vtk_to_numpy(labels.GetPointData().GetScalars()), 1 + BALL.ravel())

    surface, mass = icseg.surfaces(labels, [2]), vtk.vtkMassProperties()
    mass.SetInputData(surface)
    assert mass.GetVolume() == pytest.approx(4 / 3 * np.pi * 24**3, rel=0.03)
    assert surface.GetCenter() == pytest.approx((40, 50, 60), abs=0.1)
    assert set(vtk_to_numpy(surface.GetCellData().GetArray("Label"))) == {2}


def test_the_example_draws_a_picture(tmp_path):
    itk.imwrite(itk.image_from_array(PIXELS), str(tmp_path / "ball.mha"))
    example = Path(__file__).parents[2] / "examples/render_surfaces.py"
    subprocess.run([sys.executable, example, "ball.mha", "ball.png"], cwd=tmp_path, check=True)
    assert 0.05 < np.mean(np.asarray(itk.imread(str(tmp_path / "ball.png")))[..., :3].any(axis=-1)) < 0.9
