import numpy as np
import pytest


@pytest.fixture(scope="session")
def scan():
    """Shaded balls in noise, which span several tiles along each axis."""
    rng = np.random.default_rng(0)
    grid = np.indices((70, 110, 130))
    image = np.full(grid.shape[1:], 50.0)
    for centre in rng.uniform(0, image.shape, (25, 3)):
        image[rng.uniform(6, 20) > np.linalg.norm(grid.T - centre, axis=-1).T] = rng.choice([100, 150])
    return rng.normal(image * np.linspace(0.85, 1.15, 130), 6).astype(np.float32)


def start_cluster():
    import distributed

    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
    with distributed.Client(n_workers=2, threads_per_worker=1, set_as_default=False, **loopback) as client:
        yield client


client = pytest.fixture(start_cluster, name="client", scope="module")
own_client = pytest.fixture(start_cluster, name="own_client")
