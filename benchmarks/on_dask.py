"""Usage: on_dask.py SOURCE.mha SIDE WORKERS... Runs icseg-zarr on the phantom, on so many worker processes.

It needs the package with its extra [zarr]. The command's own process is the client, and the workers have the settings
that `--workers` gives them.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import zarr

from itk_icseg.cluster.clients import connected

CHUNK = 128


def write_ome_zarr(source: Path, side: int, store: Path) -> None:
    pixels = np.memmap(source, np.float32, "r", source.stat().st_size - 4 * side**3, (side,) * 3)
    dataset = {"path": "0", "coordinateTransformations": [{"type": "scale", "scale": [1.0] * 3}]}
    multiscale = {"axes": [{"name": name, "type": "space"} for name in "zyx"], "datasets": [dataset]}
    group = zarr.create_group(store, attributes={"ome": {"version": "0.5", "multiscales": [multiscale]}})
    array = group.create_array("0", shape=pixels.shape, chunks=(CHUNK,) * 3, dtype=pixels.dtype, dimension_names="zyx")
    for first in range(0, side, CHUNK):
        array[first : first + CHUNK] = pixels[first : first + CHUNK]


def peak_mebibytes() -> float:
    status = Path("/proc/self/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) / 1024


def run(store: Path, workers: int) -> str:
    with connected(workers=workers) as client:
        command = [str(Path(sys.executable).with_name("icseg-zarr")), str(store), "--overwrite", "--quiet"]
        timed = ["/usr/bin/time", "-f", "%e %U %S %M", *command, "--scheduler", client.scheduler.address]
        figures = subprocess.run(timed, capture_output=True, text=True, check=True).stderr.split()[-4:]
        seconds, user, system, kibibytes = map(float, figures)
        worker_peak, work = max(client.run(peak_mebibytes).values()), sum(client.run(time.process_time).values())
    return (
        f"{workers} worker(s): {seconds} s."
        f" The client: {user + system:.1f} processor seconds, {kibibytes / 1024:.0f} MiB."
        f" The workers: {work:.0f} processor seconds, and at most {worker_peak:.0f} MiB each."
    )


if __name__ == "__main__":
    source, side = Path(sys.argv[1]), int(sys.argv[2])
    with tempfile.TemporaryDirectory(dir=source.parent) as scratch:
        write_ome_zarr(source, side, Path(scratch, "a.zarr"))
        for workers in sys.argv[3:]:
            print(f"  From Zarr to Zarr on {run(Path(scratch, 'a.zarr'), int(workers))}", flush=True)
