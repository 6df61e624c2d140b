"""From Python's keywords and accessors to the engine's parameters."""

import numbers
from collections.abc import Callable, Mapping, Sequence
from typing import Any, ClassVar, Literal, TypedDict

import numpy as np

from itk_icseg import _engine
from itk_icseg.catalog import NAMED_ARGUMENTS

DEFAULTS = _engine.Parameters()


class CommonKeywords(TypedDict, total=False):
    """The keywords of the plain functions that are no parameters of the engine."""

    mask: Any
    spacing: Sequence[float] | None
    unit: Literal["mm", "um", "nm", "m"] | None
    channel_axis: int | str | None
    threads: int | None
    progress: bool | Callable[[float], None]
    full_output: bool


class Accessors:
    """What the generated Set and Get methods rely on."""

    _task: ClassVar[_engine.Task]

    @property
    def _parameters(self) -> _engine.Parameters:
        raise NotImplementedError

    def _set(self, name: str, value: object) -> None:
        raise NotImplementedError


def keywords_of(task: _engine.Task) -> dict[str, _engine.Description]:
    """The parameters that a task heeds, by their names in the plain functions."""
    heeded = (each for each in _engine.descriptions() if task in each.tasks)
    return {NAMED_ARGUMENTS.get(each.name, each.flag.replace("-", "_")): each for each in heeded}


def parameters_from(task: _engine.Task, keywords: Mapping[str, object]) -> _engine.Parameters:
    """None stands for the default."""
    parameters, known = _engine.Parameters(), keywords_of(task)
    for keyword, value in keywords.items():
        if keyword not in known:
            choices = ", ".join([*CommonKeywords.__annotations__, *known])
            raise ValueError(f"There is no keyword {keyword!r} here. The choices are {choices}.")
        if value is None:
            continue
        try:
            setattr(parameters, known[keyword].name, _converted(known[keyword], value))
            parameters.verify()
        except TypeError:
            raise ValueError(f"{keyword}={value!r} is out of range.") from None
        except (ValueError, _engine.Error) as error:
            raise ValueError(f"{keyword}={value!r}: {error}") from None
    return parameters


def _converted(description: _engine.Description, value: object) -> object:
    default = getattr(DEFAULTS, description.name)
    if description.choices:
        if not isinstance(value, str) or value.lower() not in description.choices:
            raise ValueError(f"The choices are {', '.join(map(repr, description.choices))}.")
        return type(default)(description.choices.index(value.lower()))
    is_switch = isinstance(value, bool | np.bool_)
    if isinstance(default, bool):
        if not is_switch:
            raise ValueError("It must be True or False.")
        return default != bool(value)
    if isinstance(default, int):
        if is_switch or not isinstance(value, numbers.Integral) or int(value) <= 0:
            raise ValueError("It must be a positive whole number, or None.")
        return int(value)
    if is_switch or not isinstance(value, numbers.Real):
        raise ValueError("It must be a number.")
    return float(value)
