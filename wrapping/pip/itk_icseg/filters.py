"""The methods of each class, under the names that they have in C++."""

from typing import TYPE_CHECKING, Any, ClassVar

import itk

from itk_icseg import _engine
from itk_icseg.stage import IMAGE, LABELS, MASK, Stage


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


class _Streamed:
    """The rest of ProcessObject's methods come from the itk class that each instantiation also derives from."""

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...

    _task: ClassVar[_engine.Task]
    _stage: Stage

    @property
    def _summary(self) -> _engine.Summary:
        return self._stage.result.summary

    def _set(self, name: str, value: object) -> None:
        if getattr(self._stage.parameters, name) != value:
            try:
                setattr(self._stage.parameters, name, value)
            except TypeError:
                raise TypeError(f"{value!r} is of the wrong type, or out of range, for {name}.") from None
            self._stage.modified()

    def SetInput(self, *arguments: Any) -> None:
        """Takes an image, an array or a filter. After an index, 0 is the image and 1 the labels."""
        *index, image = arguments
        self._stage.connect((IMAGE, LABELS)[index[0] if index else 0], image)

    def GetInput(self, index: int = 0) -> Any:
        return self._stage.inputs.get((IMAGE, LABELS)[index])

    def Update(self) -> None:
        self._stage.call_directly(lambda: itk.ProcessObject.Update(self))

    def UpdateLargestPossibleRegion(self) -> None:
        self._stage.call_directly(lambda: itk.ProcessObject.UpdateLargestPossibleRegion(self))

    def SetMaskImage(self, image: Any) -> None:
        """Pixels where the mask is 0 are left out, as are pixels that are not finite."""
        self._stage.connect(MASK, image)

    def GetMaskImage(self) -> Any:
        return self._stage.inputs.get(MASK)

    def SetNumberOfStreamDivisions(self, value: int) -> None:
        """The number of pieces that the inputs are read in. 0 chooses from the size."""
        self._set("number_of_stream_divisions", value)

    def GetNumberOfStreamDivisions(self) -> int:
        return self._stage.parameters.number_of_stream_divisions

    def GetNumberOfRegions(self) -> int:
        """The number of labels found by the last update."""
        return self._summary.number_of_regions

    def GetRegionMeans(self) -> tuple[float, ...]:
        """The mean of each region, starting with label 1."""
        return tuple(region.mean for region in self._summary.regions)


class _Labelled(_Streamed):
    def SetLabelImage(self, image: Any) -> None:
        """Any scalar pixel type will do, and 0 is a label like any other."""
        self._stage.connect(LABELS, image)

    def GetLabelImage(self) -> Any:
        return self._stage.inputs.get(LABELS)


class _Modelled(_Streamed):
    def SetCriterion(self, value: int) -> None:
        """One of InformationCriterionEnums.Criterion_MDL, _BIC and _AIC."""
        self._set("criterion", _engine.Criterion(value))

    def GetCriterion(self) -> int:
        return self._stage.parameters.criterion

    def SetImageModel(self, value: int) -> None:
        """ImageModel_Scan allows for what scanners do to an image. ImageModel_Ideal is the paper's model."""
        self._set("image_model", _engine.ImageModel(value))

    def GetImageModel(self) -> int:
        return self._stage.parameters.image_model

    def SetNoiseModel(self, value: int) -> None:
        """One of InformationCriterionEnums.NoiseModel_Gaussian, _Speckle, _Poisson and _Rician."""
        self._set("noise_model", _engine.NoiseModel(value))

    def GetNoiseModel(self) -> int:
        return self._stage.parameters.noise_model

    def SetNoiseStandardDeviation(self, value: float) -> None:
        """Sigma, if it is known. 0 estimates it."""
        self._set("noise_standard_deviation", value)

    def GetNoiseStandardDeviation(self) -> float:
        return self._stage.parameters.noise_standard_deviation

    def SetPenaltyWeight(self, value: float) -> None:
        """More gives fewer regions."""
        self._set("penalty_weight", value)

    def GetPenaltyWeight(self) -> float:
        return self._stage.parameters.penalty_weight

    def GetCriterionValue(self) -> float:
        return self._summary.value

    def GetEstimatedNoiseStandardDeviation(self) -> float:
        """The sigma that the criterion used."""
        return self._summary.noise_standard_deviation

    def GetResidualSumOfSquares(self) -> float:
        return self._summary.residual_sum_of_squares

    def GetNumberOfBoundaryFaces(self) -> int:
        return self._summary.boundary_faces

    def GetNumberOfPasses(self) -> int:
        """How often the inputs were read."""
        return self._summary.passes


class _OnMergePath(_Modelled):
    def SetTargetNumberOfRegions(self, value: int) -> None:
        """Asks for exactly this many regions. With 0 the criterion chooses."""
        self._set("target_number_of_regions", value)

    def GetTargetNumberOfRegions(self) -> int:
        return self._stage.parameters.target_number_of_regions

    def SetMaximumNumberOfRegions(self, value: int) -> None:
        """Allows at most this many regions. 0 sets no bound."""
        self._set("maximum_number_of_regions", value)

    def GetMaximumNumberOfRegions(self) -> int:
        return self._stage.parameters.maximum_number_of_regions

    def GetMergePathRegions(self) -> tuple[float, ...]:
        """The number of regions at each step of the merge path."""
        return tuple(float(step.regions) for step in self._summary.merge_path)

    def GetMergePathValues(self) -> tuple[float, ...]:
        """The criterion at each of those steps."""
        return tuple(step.value for step in self._summary.merge_path)


class InformationCriterionSegmentationImageFilter(_OnMergePath):
    """Splits an image into regions, and finds their number by minimising MDL, BIC or AIC (Aue and Lee, 2011).

    The regions are face-connected, and numbered from 1 in raster order. Pixels outside the mask, or not finite, get 0.
    """

    _task = _engine.Task.Segment

    def SetInitialLabelImage(self, image: Any) -> None:
        """Starts the search from these labels' connected pieces."""
        self._stage.connect(LABELS, image)

    def GetInitialLabelImage(self) -> Any:
        return self._stage.inputs.get(LABELS)

    def SetNumberOfInitialBlocks(self, value: int) -> None:
        """Starts the search from this many blocks along each axis. 0 starts from the pixels."""
        self._set("number_of_initial_blocks", value)

    def GetNumberOfInitialBlocks(self) -> int:
        return self._stage.parameters.number_of_initial_blocks

    def SetRefineBoundaries(self, value: bool) -> None:
        """When this is off, regions only merge, as in the paper."""
        self._set("refine_boundaries", bool(value))

    def GetRefineBoundaries(self) -> bool:
        return self._stage.parameters.refine_boundaries

    def RefineBoundariesOn(self) -> None:
        self.SetRefineBoundaries(True)

    def RefineBoundariesOff(self) -> None:
        self.SetRefineBoundaries(False)


class RegionFusionImageFilter(_Modelled):
    """Fuses pixels into many small regions, each of nearly one level."""

    _task = _engine.Task.Fuse


class InformationCriterionMergeImageFilter(_OnMergePath, _Labelled):
    """Merges given regions greedily, such as a watershed's, and returns the best partition met on the way."""

    _task = _engine.Task.Merge


class RegionCompetitionImageFilter(_Modelled, _Labelled):
    """Moves the boundaries of given regions by minimum cuts. A region may be overrun or come apart."""

    _task = _engine.Task.Compete


class InformationCriterionClassifierImageFilter(_Modelled):
    """Sorts pixels into tissue classes, which need not be connected and are numbered from 1 by rising mean."""

    _task = _engine.Task.Classify

    def SetNumberOfClasses(self, value: int) -> None:
        """With 0 the criterion chooses."""
        self._set("number_of_classes", value)

    def GetNumberOfClasses(self) -> int:
        return self._stage.parameters.number_of_classes


class RegionMeanImageFilter(_Labelled):
    """Replaces each pixel with the mean of its label: the piecewise-constant fit."""

    _task = _engine.Task.Average


class InformationCriterionCalculator(_Modelled, _Labelled):
    """Computes MDL, BIC and AIC, and their terms, for the connected pieces of given labels."""

    _task = _engine.Task.Measure

    def SetImage(self, image: Any) -> None:
        """Takes an image, an array or a filter."""
        self._stage.connect(IMAGE, image)

    def GetImage(self) -> Any:
        return self._stage.inputs.get(IMAGE)

    def Compute(self) -> None:
        """Brings the results up to date."""
        for image in self._stage.inputs.values():
            image.UpdateOutputInformation()
        self._stage.refresh()

    Update = UpdateLargestPossibleRegion = Compute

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
