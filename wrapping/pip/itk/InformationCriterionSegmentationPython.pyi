from typing import Any, Generic, TypeVar

from itk_icseg import filters
from itk_icseg.filters import InformationCriterionEnums as InformationCriterionEnums

_Class = TypeVar("_Class")

class _Template(Generic[_Class]):
    def __getitem__(self, image_types: Any) -> _Template[_Class]: ...
    def New(self, *inputs: Any, **parameters: Any) -> _Class: ...

InformationCriterionSegmentationImageFilter: _Template[filters.InformationCriterionSegmentationImageFilter]
RegionFusionImageFilter: _Template[filters.RegionFusionImageFilter]
InformationCriterionMergeImageFilter: _Template[filters.InformationCriterionMergeImageFilter]
RegionCompetitionImageFilter: _Template[filters.RegionCompetitionImageFilter]
InformationCriterionClassifierImageFilter: _Template[filters.InformationCriterionClassifierImageFilter]
RegionMeanImageFilter: _Template[filters.RegionMeanImageFilter]
InformationCriterionCalculator: _Template[filters.InformationCriterionCalculator]

def information_criterion_segmentation_image_filter(
    *inputs: Any,
    mask_image: Any = ...,
    number_of_stream_divisions: int = ...,
    criterion: int = ...,
    image_model: int = ...,
    noise_model: int = ...,
    noise_standard_deviation: float = ...,
    penalty_weight: float = ...,
    target_number_of_regions: int = ...,
    maximum_number_of_regions: int = ...,
    initial_label_image: Any = ...,
    number_of_initial_blocks: int = ...,
    refine_boundaries: bool = ...,
    **others: Any,
) -> Any: ...
def region_fusion_image_filter(
    *inputs: Any,
    mask_image: Any = ...,
    number_of_stream_divisions: int = ...,
    criterion: int = ...,
    image_model: int = ...,
    noise_model: int = ...,
    noise_standard_deviation: float = ...,
    penalty_weight: float = ...,
    **others: Any,
) -> Any: ...
def information_criterion_merge_image_filter(
    *inputs: Any,
    mask_image: Any = ...,
    number_of_stream_divisions: int = ...,
    label_image: Any = ...,
    criterion: int = ...,
    image_model: int = ...,
    noise_model: int = ...,
    noise_standard_deviation: float = ...,
    penalty_weight: float = ...,
    target_number_of_regions: int = ...,
    maximum_number_of_regions: int = ...,
    **others: Any,
) -> Any: ...
def region_competition_image_filter(
    *inputs: Any,
    mask_image: Any = ...,
    number_of_stream_divisions: int = ...,
    label_image: Any = ...,
    criterion: int = ...,
    image_model: int = ...,
    noise_model: int = ...,
    noise_standard_deviation: float = ...,
    penalty_weight: float = ...,
    **others: Any,
) -> Any: ...
def information_criterion_classifier_image_filter(
    *inputs: Any,
    mask_image: Any = ...,
    number_of_stream_divisions: int = ...,
    criterion: int = ...,
    image_model: int = ...,
    noise_model: int = ...,
    noise_standard_deviation: float = ...,
    penalty_weight: float = ...,
    number_of_classes: int = ...,
    **others: Any,
) -> Any: ...
def region_mean_image_filter(
    *inputs: Any, mask_image: Any = ..., number_of_stream_divisions: int = ..., label_image: Any = ..., **others: Any
) -> Any: ...
def information_criterion_calculator(
    *inputs: Any,
    mask_image: Any = ...,
    number_of_stream_divisions: int = ...,
    label_image: Any = ...,
    criterion: int = ...,
    image_model: int = ...,
    noise_model: int = ...,
    noise_standard_deviation: float = ...,
    penalty_weight: float = ...,
    **others: Any,
) -> filters.InformationCriterionCalculator: ...
