"""The command line of icseg-zarr."""

import argparse
from importlib import metadata
from typing import Any

from itk_icseg import _engine
from itk_icseg.kinds import MILLIMETRES_IN
from itk_icseg.parameters import DEFAULTS, keywords_of, parameters_from


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive whole number")
    return int(text)


def _count(text: str) -> int | str:
    return text if text == "auto" else _positive(text)


def _channels(text: str) -> list[int] | slice:
    return slice(None) if text == "all" else [_positive(entry.strip()) - 1 for entry in text.split(",")]


def _spacing(text: str) -> list[float]:
    return [float(entry) for entry in reversed(text.split(","))]


def _name(text: str) -> tuple[int, str]:
    label, equals, name = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError("give a label and its name, as in 1=liver")
    return _positive(label), name


def _make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "icseg-zarr",
        description="Adds regions, objects or classes to an OME-Zarr image, for each time point.",
        epilog="OTHER is the name of labels in the image, or another OME-Zarr image on its grid.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("image", metavar="IMAGE.zarr")
    add("--version", action="version", version="icseg-zarr " + metadata.version("itk-informationcriterionsegmentation"))
    add("--name", help="Write labels/NAME (default regions, objects, classes or seeds)")
    add("--overwrite", action="store_true", help="Replace labels of that name")

    add = parser.add_argument_group("Labels, if not regions").add_mutually_exclusive_group().add_argument
    add("--objects", action="store_true", help="Boundaries only where the image has an edge")
    add("--particles", action="store_true", help="Roundish things, such as nuclei, on a background of 0")
    add("--labels", metavar="OTHER", help="Do not segment or write labels, but measure these")
    add("--seeds", metavar="OTHER", help="Give each pixel the value of one of these seeds. 0 is unmarked")
    add("--classes", metavar="K|auto", type=_count, help="So many tissue classes, or find their number")
    add("--initial", metavar="OTHER", help="Regions that start from the connected pieces of these labels")

    add = parser.add_argument_group("Input").add_argument
    add("--mask", metavar="OTHER", help="Leave out the pixels where this is 0")
    add("--channels", metavar="all|1,3", type=_channels, help="Use these channels, counted from 1")
    add("--add-channel", metavar="OTHER", action="append", default=[], help="One more channel. May be repeated")
    add("--spacing", metavar="X,Y[,Z]", type=_spacing, help="Segment with this in place of the image's scale")
    add("--unit", choices=MILLIMETRES_IN, default="mm", help="That of all lengths in flags and measures (default mm)")

    add = parser.add_argument_group("Model and search").add_argument
    for each in _engine.descriptions():
        kind, flag = type(getattr(DEFAULTS, each.name)), f"--{each.flag}"
        if each.flag == "classes":
            continue
        if each.choices:
            add(flag, dest=each.name, help=each.help, type=str.lower, choices=each.choices)
        elif kind is bool:
            add(flag, dest=each.name, help=each.help, action="store_true", default=None)
        else:
            add(
                flag, dest=each.name, help=each.help, type=_positive if kind is int else float, metavar=each.placeholder
            )

    add = parser.add_argument_group("Further output").add_argument
    add("--report", metavar="FILE", help="JSON: the criterion's value and what was estimated")
    add("--table", metavar="FILE", help="CSV: each label's size, volume, mean, deviation and centroid")
    add("--measures", metavar="FILE", help="CSV: each label's name, millilitres, quartiles, diameters and surface")
    add("--measure-in", metavar="OTHER", action="append", default=[], help="One more image to measure. May be repeated")
    add(
        "--label-name",
        metavar="N=TEXT",
        action="append",
        default=[],
        type=_name,
        help="A label's name. May be repeated",
    )

    resources = parser.add_argument_group("Resources")
    add = resources.add_mutually_exclusive_group().add_argument
    add("--scheduler", metavar="ADDRESS", help="Join this Dask cluster, whose workers must see the same folder")
    add("--workers", metavar="N", type=_positive, help="Start so many worker processes on this computer")
    add = resources.add_argument
    add("--threads", metavar="N", type=_positive, help="Use so many threads of this process (default all processors)")
    add("--quiet", action="store_true", help="Print nothing but errors")
    return parser


def parse(arguments: list[str] | None) -> argparse.Namespace:
    """Adds the `task`, and the `keywords` of its plain function."""
    parser = _make_parser()
    options = parser.parse_args(arguments)
    chosen = (task for task in _engine.Task if getattr(options, _engine.traits_of(task).flag, None))
    options.task = next(chosen, _engine.Task.Regions)
    options.name = _engine.traits_of(options.task).labels if options.name is None else options.name
    for each in _engine.descriptions():
        if getattr(options, each.name, None) is not None and options.task not in each.tasks:
            parser.error(f"--{each.flag} does not apply to {_engine.traits_of(options.task).labels}")
    if options.measure_in and not options.measures:
        parser.error("--measure-in needs --measures")
    if options.labels and not (options.measures or options.table or options.report):
        parser.error("--labels needs --measures, --table or --report")
    options.NumberOfClasses = None if options.classes == "auto" else options.classes
    keywords: dict[str, Any] = {
        key: getattr(options, each.name, None) for key, each in keywords_of(options.task).items()
    }
    try:
        parameters_from(options.task, keywords)
    except ValueError as error:
        parser.error(str(error))
    options.keywords = keywords
    return options
