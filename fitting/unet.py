"""The U-Net that src/network runs, and how it learns."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
import torch
from torch.nn import functional

from weights_file import write_weights

WEIGHT_UNIT = 1 / 256  # As in icsegConvolution.h.


class Layer(torch.nn.Module):
    def __init__(self, dimension: int, inputs: int, outputs: int, side: int) -> None:
        super().__init__()
        self.shape = (outputs, *[side] * dimension, inputs)
        terms = inputs * side**dimension
        self.weight = torch.nn.Parameter(torch.randn(outputs, terms) * (1.5 / terms) ** 0.5)
        self.bias = torch.nn.Parameter(torch.zeros(outputs))

    def forward(self, values: torch.Tensor) -> torch.Tensor:
        convolve = functional.conv2d if values.ndim == 4 else functional.conv3d
        return convolve(values, self.weight.view(self.shape).movedim(-1, 1), self.bias, padding=self.shape[1] // 2)


class Level(torch.nn.Module):
    """One level of a U-Net, with all coarser ones. Its result has `outputs` channels."""

    def __init__(self, dimension: int, inputs: int, widths: tuple[int, ...], outputs: int) -> None:
        super().__init__()
        self.enter = Layer(dimension, inputs, widths[0], 3)
        self.coarser = Level(dimension, widths[0], widths[1:], widths[0]) if widths[1:] else None
        self.leave = Layer(dimension, widths[0], widths[0], 3)
        self.mix = Layer(dimension, widths[0], outputs, 1)

    def forward(self, values: torch.Tensor) -> torch.Tensor:
        values = self.enter(values).relu_()
        if self.coarser:
            pool = functional.max_pool2d if values.ndim == 4 else functional.max_pool3d
            coarse = functional.interpolate(self.coarser(pool(values, 2, ceil_mode=True)), scale_factor=2)
            values = values + coarse[tuple(map(slice, values.shape))]
        mixed: torch.Tensor = self.mix(self.leave(values).relu_())
        return mixed


def _orthogonalised(matrix: torch.Tensor) -> torch.Tensor:
    """By the Newton-Schulz iteration of Muon (Jordan et al., 2024). PyTorch's is in bfloat16, which CPUs emulate."""
    matrix = matrix / (matrix.norm() + 1e-7)
    for _ in range(5):
        gram = matrix @ matrix.T
        matrix = 3.4445 * matrix + (2.0315 * gram @ gram - 4.775 * gram) @ matrix
    return matrix


def learn(network: Level, next_loss: Callable[[], torch.Tensor], steps: int, rate: float = 0.012) -> None:
    """With Muon for the hidden layers' weights, and Adam for the rest."""
    hidden = [each for each in network.parameters() if each.ndim == 2 and each is not network.mix.weight]
    momenta = [torch.zeros_like(each) for each in hidden]
    adam = torch.optim.Adam(each for each in network.parameters() if each.ndim == 1 or each is network.mix.weight)
    losses = []
    for step in range(steps):
        loss, pace = next_loss(), rate * min((step + 1) / 50, 1 - step / steps)
        network.zero_grad()
        torch.autograd.backward(loss)
        torch.nn.utils.clip_grad_norm_(network.parameters(), 1.0)
        adam.param_groups[0]["lr"] = pace / 3
        adam.step()
        for weights, momentum in zip(hidden, momenta, strict=True):
            assert weights.grad is not None
            update = _orthogonalised(weights.grad.lerp(momentum.lerp_(weights.grad, 0.05), 0.95))
            weights.data -= pace * (update + 0.02 * weights.data)
        losses.append(loss.item())
        if (step + 1) % (steps // 10) == 0:
            print(f"step {step + 1} of {steps}: loss {np.mean(losses[-steps // 10 :]):.4f}", flush=True)


def save(network: Level, output: Path) -> None:
    """Also rounds the network's own weights, so that it is the one that the engine will run."""
    for each in network.parameters():
        each.data = (each.data / WEIGHT_UNIT).round() * WEIGHT_UNIT
    weights = torch.cat([each.detach().ravel() for each in network.parameters()]) / WEIGHT_UNIT
    write_weights(output, map(str, weights.int().tolist()))
