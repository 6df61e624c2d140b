"""How well labels match the true things. Both are whole numbers, and the things are numbered from 1 without gaps."""

import numpy as np

from phantoms import Array


def dice(things: Array, labels: Array) -> Array:
    """Between each thing, by row, and each label."""
    span = int(labels.max()) + 1
    shared = np.bincount((things * span + labels).ravel(), minlength=(things.max() + 1) * span).reshape(-1, span)
    return np.asarray(2 * shared[1:] / (shared[1:].sum(axis=1, keepdims=True) + shared.sum(axis=0)))


def f1(things: Array, labels: Array) -> float:
    """A thing and a label match if they share over half of their union, which is two thirds in Dice."""
    both = (things > 0) & (labels > 0)
    pairs, shared = np.unique(things[both].astype(np.int64) << 32 | labels[both], return_counts=True)
    sizes, found = np.bincount(things.ravel()), np.bincount(labels.ravel())
    matches = np.count_nonzero(3 * shared > sizes[pairs >> 32] + found[pairs & 0xFFFFFFFF])
    return float(2 * matches / (np.count_nonzero(sizes[1:]) + np.count_nonzero(found[1:])))
