"""A fit is worth nothing if the engine feeds or runs the network otherwise than the fitter did."""

import subprocess
from pathlib import Path

import numpy as np
import pytest
import torch
from numpy.lib.recfunctions import structured_to_unstructured
from scipy.special import expit

import fit_boxes
import fit_objects
import fit_particles
import prompts
import scenes
import specimens
import unet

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


def assert_engine_agrees(method, network, given, expected_inputs, folder):
    unet.save(network, weights := folder / "weights.txt")
    paths = [folder / f"{number}.scene" for number in range(len(given))]
    for values, path in zip(given, paths, strict=True):
        scenes.Scene(values, np.zeros(values.shape), (1.0,) * values.ndim).save(path)

    written = subprocess.run([TOOLS / "icsegPredict", method, weights, *paths], check=True, capture_output=True).stdout
    inputs, outputs = np.split(np.frombuffer(written, np.float32).reshape(-1, *given[0].shape), [len(expected_inputs)])
    assert np.mean(np.abs(inputs - expected_inputs) > 0.002) < 1e-4  # A value may round into the next bin.
    assert np.ptp(outputs) > 0.5
    np.testing.assert_allclose(outputs, network(torch.tensor(inputs[None]))[0].detach(), atol=1e-3)


@pytest.mark.parametrize("dimension", [2, 3])
def test_the_engine_runs_the_network_for_particles_as_it_was_fitted(tmp_path, dimension):
    network = fit_particles.learn([fit_particles.example(dimension, seed) for seed in range(3)], 20)
    brightness = specimens.generate(dimension, 3).brightness
    assert_engine_agrees("particles", network, [brightness], fit_particles.views_of(brightness, 1.0), tmp_path)


@pytest.mark.parametrize("dimension", [2, 3])
def test_the_engine_runs_the_network_for_boxes_as_it_was_fitted(tmp_path, dimension):
    network = fit_boxes.learn([fit_boxes.draw(dimension, seed) for seed in range(3)], 20)
    values, guess, bounds, *marks = given = np.random.default_rng(0).random(
        (5, *[prompts.CELLS[dimension]] * dimension), np.float32
    )
    values += 2 * guess**2
    expected = np.moveaxis(prompts.inputs_of(values, guess, False, bounds, marks), -1, 0)
    assert_engine_agrees("boxes", network, given, expected, tmp_path)
