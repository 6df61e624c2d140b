"""A fit is worth nothing if the engine feeds or runs the network otherwise than the fitter did."""

import subprocess
from pathlib import Path

import numpy as np
import pytest
import torch
from numpy.lib.recfunctions import structured_to_unstructured
from scipy.special import expit

import fit_objects
import fit_particles
import scenes
import specimens

TOOLS = Path(__file__).parents[2] / "build/fitting"


@pytest.mark.filterwarnings("ignore")
def test_the_engine_runs_the_network_for_objects_as_it_was_fitted(tmp_path):
    merger, weights = str(TOOLS / "icsegMergeScenes"), tmp_path / "weights.txt"
    paths = [fit_objects.write_scene(tmp_path, kind, number) for kind in scenes.KINDS[::3] for number in range(2)]
    pairs = fit_objects.merge_all(merger, None, paths)[0]
    network = fit_objects.Network(pairs[:, :-2])
    network.learn(pairs, 6)
    network.save(weights)

    rows = np.concatenate([fit_objects.merge(merger, weights, path)[0] for path in paths[:3]])
    expected = network.chance_of_loss(structured_to_unstructured(rows["features"]))
    assert np.ptp(expected) > 0.5
    np.testing.assert_allclose(expit(rows["targets"]["log_odds"]), expected, atol=0.005)


@pytest.mark.parametrize("dimension", [2, 3])
def test_the_engine_runs_the_network_for_particles_as_it_was_fitted(tmp_path, dimension):
    network = fit_particles.learn([fit_particles.example(dimension, seed) for seed in range(3)], 20)
    fit_particles.save(network, weights := tmp_path / "weights.txt")
    specimen = specimens.generate(dimension, 3)
    scenes.Scene(specimen.brightness, specimen.things, (1.0,) * dimension).save(scene := tmp_path / "specimen")

    written = subprocess.run([TOOLS / "icsegPredictSpecimen", weights, scene], check=True, capture_output=True).stdout
    inputs, outputs = np.frombuffer(written, np.float32).reshape(2, 2, *specimen.brightness.shape)
    np.testing.assert_allclose(inputs, fit_particles.views_of(specimen.brightness, 1.0), atol=0.03)
    assert np.ptp(outputs) > 0.5
    np.testing.assert_allclose(outputs, network(torch.tensor(inputs[None]))[0].detach(), atol=1e-3)
