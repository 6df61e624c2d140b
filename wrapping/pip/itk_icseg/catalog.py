"""The classes and pixel types on offer. itk reads this on every import, so it imports nothing heavy."""

import re
from collections.abc import Iterator
from typing import NamedTuple

CPP_TYPES = {
    "UC": "unsigned char",
    "SS": "signed short",
    "US": "unsigned short",
    "SI": "signed int",
    "UI": "unsigned int",
    "F": "float",
    "D": "double",
}
SCALAR_TYPES = ("UC", "SS", "US", "SI", "F", "D")

# New() prefers an output of the input's type, and else takes the first. So 16 bits come first, and bytes are
# offered for every input but bytes.
LABEL_TYPES = ("US", "UI", "UC")

# The parameters that the plain functions take under names of their own.
NAMED_ARGUMENTS = {"NumberOfClasses": "count", "ObjectPenaltyWeight": "weight"}


class Entry(NamedTuple):
    task: str
    outputs: tuple[str, ...]
    labels: str = ""  # The name of its input of labels.
    prompts: tuple[str, ...] = ()


CLASSES = {
    "InformationCriterionSegmentationImageFilter": Entry("Regions", LABEL_TYPES, "InitialLabelImage"),
    "InformationCriterionObjectImageFilter": Entry("Objects", LABEL_TYPES),
    "InformationCriterionSeededImageFilter": Entry("Seeds", LABEL_TYPES, "SeedImage"),
    "RegionFusionImageFilter": Entry("Fusion", LABEL_TYPES),
    "InformationCriterionMergeImageFilter": Entry("Merging", LABEL_TYPES, "LabelImage"),
    "RegionCompetitionImageFilter": Entry("Competition", LABEL_TYPES, "LabelImage"),
    "InformationCriterionClassifierImageFilter": Entry("Classes", LABEL_TYPES),
    "RegionMeanImageFilter": Entry("Means", ("F", "D"), "LabelImage"),
    "InformationCriterionCalculator": Entry("Evaluation", (), "LabelImage"),
    "InformationCriterionParticleImageFilter": Entry("Particles", LABEL_TYPES),
    "InformationCriterionBoxImageFilter": Entry("Boxes", LABEL_TYPES, "", ("boxes", "inside_points", "outside_points")),
    "LabelMeasuresCalculator": Entry("GivenLabels", (), "LabelImage"),
}


class ImageType(NamedTuple):
    mangled: str
    cpp: str
    scalar: str  # Empty if it has several channels.


def scalar_image(pixel: str, dimension: int) -> ImageType:
    return ImageType(f"I{pixel}{dimension}", f"itk::Image< {CPP_TYPES[pixel]},{dimension} >", pixel)


def images_of_channels(dimension: int) -> Iterator[ImageType]:
    """Those that pip's itk has."""
    for pixel in ("UC", "SS", "US", "F", "D"):
        yield ImageType(f"VI{pixel}{dimension}", f"itk::VectorImage< {CPP_TYPES[pixel]},{dimension} >", "")
    pixels = {f"{colours}UC": f"itk::{colours}Pixel< unsigned char >" for colours in ("RGB", "RGBA")}
    pixels |= {f"VF{length}": f"itk::Vector< float,{length} >" for length in (2, 3, 4)}
    for mangled, cpp in pixels.items():
        yield ImageType(f"I{mangled}{dimension}", f"itk::Image< {cpp},{dimension} >", "")


class Instantiation(NamedTuple):
    """A class with its template arguments: the input's type, then the output's if it has one."""

    name: str
    images: tuple[ImageType, ...]
    dimension: int

    @property
    def mangled_name(self) -> str:
        return "itk" + self.name + "".join(image.mangled for image in self.images)

    @property
    def cpp_arguments(self) -> str:
        return ", ".join(image.cpp for image in self.images)


def instantiations() -> Iterator[Instantiation]:
    for name, entry in CLASSES.items():
        for dimension in (2, 3):
            inputs = [scalar_image(pixel, dimension) for pixel in SCALAR_TYPES]
            # itk has no PyImageFilter that could put out the means of several channels.
            inputs += [] if entry.task == "Means" else images_of_channels(dimension)
            outputs: list[tuple[ImageType, ...]] = [(scalar_image(pixel, dimension),) for pixel in entry.outputs]
            for image in inputs:
                for output in outputs or [()]:
                    if (image.scalar, output) != ("UC", (image,)):
                        yield Instantiation(name, (image, *output), dimension)


def snake_case(name: str) -> str:
    return re.sub("(?<!^)(?=[A-Z])", "_", name).lower()
