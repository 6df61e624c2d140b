import numpy as np
import pytest


@pytest.fixture
def truth():
    labels = np.ones((40, 44, 48), np.uint16)
    labels[8:30, 10:36, 12:40] = 2
    return labels


@pytest.fixture
def array(truth):
    return np.round(np.random.default_rng(0).normal(truth * 80.0, 5)).astype(np.float32)
