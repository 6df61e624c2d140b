"""Dask arrays give the results of arrays in memory."""

import gc
import os
import signal
import time

import dask
import dask.array as da
import numpy as np
import pytest
import zarr

import itk_icseg as icseg


def seeds_for(image):
    seeds = np.zeros(image.shape, np.uint8)
    seeds.flat[np.random.default_rng(1).integers(0, seeds.size, 30)] = np.arange(30) % 5 * 3 + 1
    return seeds


CALLS = {
    "regions": lambda image, lazy: icseg.regions(lazy(image), spacing=(2, 1, 1)[-image.ndim :], full_output=True),
    "objects": lambda image, lazy: icseg.objects(lazy(image), mask=lazy(image > 45), full_output=True).at_weight(0.7),
    "classes": lambda image, lazy: icseg.classes(lazy(image), mask=image > 40, bias_correct=True, full_output=True),
    "seeds": lambda image, lazy: icseg.grow(lazy(image), lazy(seeds_for(image)), full_output=True),
    "channels": lambda image, lazy: icseg.regions(
        lazy(np.stack([image, image[::-1]])), channel_axis=0, full_output=True
    ),
    "particles": lambda image, lazy: icseg.particles(lazy(image), full_output=True),
    "boxes": lambda image, lazy: icseg.pick(lazy(image), [np.s_[10:60, 30:90, 20:70][-image.ndim :]], full_output=True),
    "initial": lambda image, lazy: icseg.regions(
        lazy(image), initial=lazy(image // 200), model="ideal", full_output=True
    ),
}


def assert_same(found, expected):
    assert isinstance(found.labels, da.Array)
    for name in ("labels", "fitted", "bias_field", *["fractions"] * (found.report["labels"] == "classes")):
        assert np.array_equal(getattr(found, name).compute(), getattr(expected, name)), name
    np.testing.assert_equal(found.report | {"seconds": 0}, expected.report | {"seconds": 0})
    for name, column in expected.table.items():
        assert found.table[name] == pytest.approx(column), name


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_any_chunks_and_workers(scan, call, dimension, monkeypatch):
    monkeypatch.setattr("itk_icseg.cluster.blocks._PIXELS_TO_PAINT", 50000)
    image = scan if dimension == 3 else np.tile(scan[30], (4, 3))
    expected = call(image, np.asarray)
    for workers, chunks in ((1, 64), (3, 37), (12, 100)):
        with dask.config.set(num_workers=workers):
            assert_same(call(image, lambda array, chunks=chunks: da.from_array(array, chunks)), expected)


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_on_processes(scan, client, call):
    with client.as_current():
        assert_same(call(scan, lambda array: da.from_array(array, 50)), call(scan, np.asarray))


def test_an_array_that_lives_on_the_workers(scan, client):
    with client.as_current():
        assert np.array_equal(icseg.regions(da.from_array(scan, 50).persist()), icseg.regions(scan))


def test_awkward_arrays(scan):
    assert not icseg.objects(da.from_array(scan, 50), mask=scan > 1e9).any().compute()
    for image in (scan[:1], scan[:, :1], scan[0, :1], np.ma.masked_less(scan[:9], 45)):
        assert np.array_equal(icseg.regions(da.from_array(image, 50)), icseg.regions(image))


@pytest.fixture
def stored(scan, tmp_path):
    return zarr.create_array(tmp_path / "a.zarr", data=np.tile(scan, (2, 2, 2)), chunks=(64, 64, 64))


def test_labels_keep_their_runs_until_they_are_dropped(scan, client):
    with client.as_current():
        labels = icseg.regions(da.from_array(scan, 50))
        gc.collect()
        client.submit(time.sleep, 0.2).result()
        assert np.array_equal(labels.compute(), icseg.regions(scan))
    del labels
    assert is_idle_soon(client)


def test_only_workers_read_pixels(stored, client):
    def read(block, client_process=os.getpid()):  # noqa: B008
        assert block.size == 0 or os.getpid() != client_process
        return block

    with client.as_current():
        labels = icseg.objects(da.from_zarr(stored).map_blocks(read, meta=np.empty((0, 0, 0), stored.dtype)))
        assert labels.max().compute() == icseg.objects(stored[:]).max()


@pytest.mark.parametrize("when", [0.2, 0.6, 1])
def test_a_worker_may_die(stored, own_client, when, caplog):
    # The scheduler's message about a lost result may not format. Python lets that pass, but pytest raises it.
    caplog.set_level("CRITICAL", logger="distributed.scheduler")
    victims = list(own_client.run(os.getpid).values())[:1]

    def kill(fraction):
        if victims and fraction >= when:
            os.kill(victims.pop(), signal.SIGKILL)

    with own_client.as_current():
        assert np.array_equal(icseg.regions(stored, progress=kill).compute(), icseg.regions(stored[:]))
    assert not victims


def is_idle_soon(client):
    for _ in range(200):
        gc.collect()
        if not any(client.has_what().values()) and not any(client.processing().values()):
            return True
        time.sleep(0.05)
    return False


def test_cancelling_frees_the_cluster(stored, client):
    def cancel(fraction):
        if fraction > 0.4:
            raise KeyboardInterrupt

    # The traceback is kept, as an interactive Python keeps it.
    with client.as_current(), pytest.raises(KeyboardInterrupt) as caught:
        icseg.objects(stored, progress=cancel)
    assert is_idle_soon(client), caught


@pytest.mark.parametrize("on_processes", [False, True])
def test_errors_reach_the_caller(scan, client, on_processes):
    def fail(block):
        raise OSError("the disk is gone")

    image = da.from_array(scan, 50)
    with dask.config.set(scheduler=client if on_processes else "threads"):
        with pytest.raises(OSError, match="the disk is gone"):
            icseg.regions(image.map_blocks(fail, meta=scan[:0]))
        with pytest.raises(ValueError, match="negative"):
            icseg.regions(-image, noise="poisson")
