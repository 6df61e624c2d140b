"""The methods of each class, under the names that they have in C++. Those of the parameters are generated."""

import operator
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

import itk

from itk_icseg import _engine, _generated
from itk_icseg.arrays import three
from itk_icseg.catalog import CLASSES
from itk_icseg.painting import Content
from itk_icseg.parameters import keywords_of
from itk_icseg.stage import FIRST_CHANNEL, IMAGE, LABELS, MASK, Stage


class InformationCriterionEnums:
    """The choices that the filters offer."""

    Criterion_MDL = _engine.Criterion.MDL
    Criterion_BIC = _engine.Criterion.BIC
    Criterion_AIC = _engine.Criterion.AIC
    ImageModel_Scan = _engine.ImageModel.Scan
    ImageModel_Ideal = _engine.ImageModel.Ideal
    NoiseModel_Gaussian = _engine.NoiseModel.Gaussian
    NoiseModel_Speckle = _engine.NoiseModel.Speckle
    NoiseModel_Poisson = _engine.NoiseModel.Poisson
    NoiseModel_Rician = _engine.NoiseModel.Rician
    NoiseModel_Camera = _engine.NoiseModel.Camera
    NoiseModel_Automatic = _engine.NoiseModel.Automatic
    Shading_Automatic = _engine.Shading.Automatic
    Shading_None = _engine.Shading.Nothing


class _Streamed:
    """The rest of ProcessObject's methods come from the itk class that each instantiation also derives from."""

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...

    _stage: Stage

    @property
    def _summary(self) -> _engine.Summary:
        return self._stage.result.summary

    @property
    def _parameters(self) -> _engine.Parameters:
        return self._stage.parameters

    def _set(self, name: str, value: object) -> None:
        self._stage.set(name, value)

    def _described(self) -> list[str]:
        names = [each.name for each in keywords_of(self._task).values()]
        values = [getattr(self._parameters, name) for name in names]
        return [f"{name}: {getattr(value, 'name', value)}" for name, value in zip(names, values, strict=True)]

    def __str__(self) -> str:
        inherited: str = super().__str__().partition("\n")[2]
        return f"{self.GetNameOfClass()}\n{inherited}" + "".join(f"  {line}\n" for line in self._described())

    def _role_of(self, index: int) -> int:
        """The image, then the labels of a filter that takes them, and then further channels."""
        has_labels = bool(CLASSES[self.GetNameOfClass()].labels)
        return index if index <= has_labels else FIRST_CHANNEL + index - has_labels - 1

    def SetInput(self, *arguments: Any) -> None:
        """Takes an image, an array or a filter. After an index, 0 is the image and 1 the labels, if it takes any."""
        *index, image = arguments
        self._stage.connect(self._role_of(index[0] if index else 0), image)

    def GetInput(self, index: int = 0) -> Any:
        return self._stage.input(self._role_of(index))

    def Clone(self) -> Any:
        """Another filter of this class. As with ITK's own, it starts from the defaults."""
        return self.__New_orig__()

    CreateAnother = Clone

    def Update(self) -> None:
        self._stage.call_directly(lambda: itk.ProcessObject.Update(self))

    def UpdateLargestPossibleRegion(self) -> None:
        self._stage.call_directly(lambda: itk.ProcessObject.UpdateLargestPossibleRegion(self))

    def SetCoordinateTolerance(self, tolerance: float) -> None:
        """How far the inputs' origins and spacings may differ, in pixels."""
        self._stage.set_tolerances(tolerance, self._stage.direction_tolerance)

    def GetCoordinateTolerance(self) -> float:
        return self._stage.coordinate_tolerance

    def SetDirectionTolerance(self, tolerance: float) -> None:
        """How far the cosines of the inputs' directions may differ."""
        self._stage.set_tolerances(self._stage.coordinate_tolerance, tolerance)

    def GetDirectionTolerance(self) -> float:
        return self._stage.direction_tolerance

    def SetMaskImage(self, image: Any) -> None:
        """Pixels where the mask is 0 are left out, as are pixels that are not finite."""
        self._stage.connect(MASK, image)

    def GetMaskImage(self) -> Any:
        return self._stage.input(MASK)

    def GetNumberOfRegions(self) -> int:
        """The number of labels found by the last update."""
        return self._summary.number_of_regions

    def GetRegionMeans(self) -> tuple[float, ...]:
        """The mean of each region, starting with label 1."""
        return self.GetRegionMeansOfChannel(0)

    def GetRegionMeansOfChannel(self, channel: int) -> tuple[float, ...]:
        self._verify_channel(channel)
        return tuple(region.mean(channel) for region in self._summary.regions)

    def _verify_channel(self, channel: int) -> None:
        if channel not in range(self._summary.number_of_channels):
            raise RuntimeError(f"The last update had no channel {channel}. They are counted from 0.")


class _Labelled(_Streamed):
    def SetLabelImage(self, image: Any) -> None:
        """Any scalar pixel type will do, and 0 is a label like any other."""
        self._stage.connect(LABELS, image)

    def GetLabelImage(self) -> Any:
        return self._stage.input(LABELS)


class _Channelled(_Streamed):
    def AddChannelImage(self, image: Any) -> None:
        """One more channel, or several, on the image's grid."""
        self._stage.connect(max(self._stage.further_channels(), default=FIRST_CHANNEL - 1) + 1, image)

    def ClearChannelImages(self) -> None:
        for role in self._stage.further_channels():
            self._stage.connect(role, None)


class _Modelled(_Channelled):
    def GetBiasFieldImage(self, channel: int = 0) -> Any:
        """The gain that BiasCorrection divides out. It is worked out now, and later updates do not change it."""
        self._stage.compute()
        self._verify_channel(channel)
        return self._stage.image_of(Content.BIAS_FIELD, channel)

    def GetCriterionValue(self) -> float:
        return self._summary.value

    def GetEstimatedNoiseStandardDeviation(self) -> float:
        """The sigma that the criterion used."""
        return self._summary.noise_standard_deviation

    def GetShadingScale(self) -> float:
        """The length over which the chosen shading changes. It is not a number if none was chosen."""
        return self._summary.shading_scale

    def GetResidualSumOfSquares(self) -> float:
        return self._summary.residual_sum_of_squares

    def GetNumberOfBoundaryFaces(self) -> int:
        return self._summary.boundary_faces

    def GetNumberOfPasses(self) -> int:
        """How often the inputs were read."""
        return self._summary.passes


class _OnMergePath(_Modelled):
    def GetMergePathRegions(self) -> tuple[float, ...]:
        """The number of regions at each step of the merge path."""
        return tuple(float(step.regions) for step in self._summary.merge_path)

    def GetMergePathValues(self) -> tuple[float, ...]:
        """The criterion at each of those steps."""
        return tuple(step.value for step in self._summary.merge_path)


class InformationCriterionSegmentationImageFilter(_OnMergePath, _generated.RegionsAccessors):
    """Splits an image into regions, and finds their number by minimising MDL, BIC or AIC (Aue and Lee, 2011).

    The regions are face-connected, and numbered from 1 in raster order. Pixels outside the mask, or not finite, get 0.
    """

    def SetInitialLabelImage(self, image: Any) -> None:
        """Starts the search from these labels' connected pieces."""
        self._stage.connect(LABELS, image)

    def GetInitialLabelImage(self) -> Any:
        return self._stage.input(LABELS)


class InformationCriterionObjectImageFilter(_Modelled, _generated.ObjectsAccessors):
    """Splits an image into objects: a boundary stays only where the image has an edge.

    Changing only ObjectPenaltyWeight repaints the output without searching again.
    """


class InformationCriterionSeededImageFilter(_Modelled, _generated.SeedsAccessors):
    """Gives each pixel the value of a seed. When only the seeds change, what was found in the image is reused."""

    def SetSeedImage(self, image: Any) -> None:
        """Positive whole numbers, and 0 where nothing is marked."""
        self._stage.connect(LABELS, image)

    def GetSeedImage(self) -> Any:
        return self._stage.input(LABELS)


class RegionFusionImageFilter(_Modelled, _generated.FusionAccessors):
    """Fuses pixels into many small regions, each of nearly one level."""


class InformationCriterionMergeImageFilter(_OnMergePath, _Labelled, _generated.MergingAccessors):
    """Merges given regions greedily, such as a watershed's, and returns the best partition met on the way."""


class RegionCompetitionImageFilter(_Modelled, _Labelled, _generated.CompetitionAccessors):
    """Moves the boundaries of given regions by minimum cuts. A region may be overrun or come apart."""


class InformationCriterionClassifierImageFilter(_Modelled, _generated.ClassesAccessors):
    """Sorts pixels into tissue classes, which need not be connected and are numbered from 1 by rising mean."""

    def GetFractionImage(self) -> Any:
        """Each class's share of each pixel. It is worked out now, and later updates do not change it."""
        return self._stage.image_of(Content.FRACTIONS)


class RegionMeanImageFilter(_Labelled, _generated.MeansAccessors):
    """Replaces each pixel with the mean of its label: the piecewise-constant fit."""


class InformationCriterionParticleImageFilter(_Channelled, _generated.ParticlesAccessors):
    """Labels roundish things, such as nuclei, and parts their clumps. The background is 0."""

    def GetEstimatedDiameter(self) -> float:
        """The diameter that the last update used."""
        return self._summary.diameter

    def GetParticlesAreDark(self) -> bool:
        """Whether the last update took them to be darker than their background."""
        return self._summary.dark


class InformationCriterionBoxImageFilter(_Channelled, _generated.BoxesAccessors):
    """Finds the thing in each box. That in the k-th box gets the label k, and all else is 0.

    Without a box, it finds the thing at the inside points. A point is an index, or an itk.Point in physical space.
    """

    def _index_of(self, point: Any) -> list[int]:
        if type(point).__name__.startswith("itkPoint"):
            if (image := self.GetInput()) is None:
                raise RuntimeError("Set the input before a physical point.")
            image.UpdateOutputInformation()
            point = image.TransformPhysicalPointToIndex(point)
        return three(map(operator.index, point), 0)

    def _as_index(self, coordinates: list[int]) -> Any:
        dimension = self.GetOutput().GetImageDimension()
        return itk.Index[dimension](coordinates[:dimension])

    def _described(self) -> list[str]:
        boxes = [f"Box: {list(box.GetIndex())} {list(box.GetSize())}" for box in self.GetBoxes()]
        inside = [f"InsidePoint: {list(index)}" for index in self.GetInsidePoints()]
        return (
            super()._described() + boxes + inside + [f"OutsidePoint: {list(each)}" for each in self.GetOutsidePoints()]
        )

    def AddBox(self, region: Any, opposite_corner: Any = None) -> None:
        """Takes an itk.ImageRegion, or two corners."""
        if opposite_corner is not None:
            ends = [sorted(pair) for pair in zip(self._index_of(region), self._index_of(opposite_corner), strict=True)]
            region = self._region_of(_engine.Box([low for low, _ in ends], [high + 1 for _, high in ends]))
        self.SetBoxes([*self.GetBoxes(), region])

    def _region_of(self, box: _engine.Box) -> Any:
        index = self._as_index(box.begin)
        return itk.ImageRegion[len(index)](index, [end - begin for begin, end in zip(index, box.end, strict=False)])

    def SetBoxes(self, regions: Iterable[Any]) -> None:
        """All the boxes at once, as itk.ImageRegions."""
        corners = [(three(each.GetIndex(), 0), three(each.GetUpperIndex(), 0)) for each in regions]
        self._stage.prompt(boxes=[_engine.Box(first, [each + 1 for each in last]) for first, last in corners])

    def GetBoxes(self) -> tuple[Any, ...]:
        return tuple(map(self._region_of, self._parameters.prompts.boxes))

    def AddInsidePoint(self, point: Any) -> None:
        """This pixel belongs to the thing. Among boxes, that is the thing in the smallest that holds it."""
        self.SetInsidePoints([*self._parameters.prompts.inside, point])

    def SetInsidePoints(self, points: Iterable[Any]) -> None:
        self._stage.prompt(inside=list(map(self._index_of, points)))

    def GetInsidePoints(self) -> tuple[Any, ...]:
        return tuple(map(self._as_index, self._parameters.prompts.inside))

    def AddOutsidePoint(self, point: Any) -> None:
        """This pixel belongs to no thing."""
        self.SetOutsidePoints([*self._parameters.prompts.outside, point])

    def SetOutsidePoints(self, points: Iterable[Any]) -> None:
        self._stage.prompt(outside=list(map(self._index_of, points)))

    def GetOutsidePoints(self) -> tuple[Any, ...]:
        return tuple(map(self._as_index, self._parameters.prompts.outside))

    def ClearBoxes(self) -> None:
        self._stage.prompt(boxes=[])

    def ClearPoints(self) -> None:
        self._stage.prompt(inside=[], outside=[])


class _Calculator(_Labelled):
    def SetImage(self, image: Any) -> None:
        """Takes an image, an array or a filter."""
        self._stage.connect(IMAGE, image)

    def GetImage(self) -> Any:
        return self._stage.input(IMAGE)

    def Compute(self) -> None:
        """Brings the results up to date."""
        self._with_events(self._stage.compute)

    def _with_events(self, work: Callable[[], None]) -> None:
        self.InvokeEvent(itk.StartEvent())
        work()
        self.InvokeEvent(itk.EndEvent())

    def Update(self) -> None:
        self.Compute()

    UpdateLargestPossibleRegion = Update


class LabelMeasuresCalculator(_Calculator, _generated.GivenLabelsAccessors):
    """Measures each label's size, grey values and shape. 0 is no label, and the spacing is taken to be in mm."""

    def AddMeasuredImage(self, image: Any) -> None:
        """One more image on the same grid."""
        self._stage.connect(max(self._stage.further_channels(), default=FIRST_CHANNEL - 1) + 1, image)

    def Compute(self) -> None:
        """Measures the labels."""
        self._with_events(self._stage.measure)

    def ClearMeasuredImages(self) -> None:
        for role in self._stage.further_channels():
            self._stage.connect(role, None)

    def GetMeasureNames(self) -> tuple[str, ...]:
        return tuple(self._stage.measures)

    def GetMeasure(self, name: str) -> tuple[float, ...]:
        """A value for each label that occurs, in rising order. The labels themselves are the measure "label"."""
        if name not in self._stage.measures:
            raise RuntimeError(f"The last Compute() gave no measure {name}.")
        return tuple(self._stage.measures[name])


class InformationCriterionCalculator(_Modelled, _Calculator, _generated.EvaluationAccessors):
    """Computes MDL, BIC and AIC, and their terms, for the connected pieces of given labels."""

    def GetMDL(self) -> float:
        return self._summary.mdl.sum()

    def GetBIC(self) -> float:
        return self._summary.bic.sum()

    def GetAIC(self) -> float:
        return self._summary.aic.sum()

    def GetRegionTerm(self) -> float:
        """MDL's and BIC's m ln n, times the penalty weight."""
        return self._summary.mdl.regions

    def GetBoundaryTerm(self) -> float:
        """MDL's B ln 3, times the penalty weight."""
        return self._summary.mdl.boundaries

    def GetSizeTerm(self) -> float:
        """MDL's half sum of ln a, times the penalty weight."""
        return self._summary.mdl.sizes

    def GetDataTerm(self) -> float:
        """The fit to the data, which all three criteria share."""
        return self._summary.mdl.data

    def GetNumberOfPixels(self) -> int:
        return self._summary.pixels
