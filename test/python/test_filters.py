"""The Python interface. The same tests run on the pip package and on ITK's own wrapping."""

import gc
import importlib.util
import math
import multiprocessing
import signal
import subprocess
import sys
import threading

import itk
import numpy as np
import pytest

Segmenter = itk.InformationCriterionSegmentationImageFilter
segment = itk.information_criterion_segmentation_image_filter
Enums = itk.InformationCriterionEnums
FloatImage = itk.Image[itk.F, 3]

FROM_PIP = importlib.util.find_spec("itk_icseg") is not None

# ITK's own wrapping holds the GIL, and converts arrays in its own way.
pip_only = pytest.mark.skipif(not FROM_PIP, reason="a feature of the pip package")


@pytest.fixture
def image(array):
    return itk.image_from_array(array)


def labels_of(process):
    process.UpdateLargestPossibleRegion()
    return itk.array_from_image(process.GetOutput())


@pytest.mark.parametrize("name", ["UC", "SS", "US", "SI", "F", "D"])
def test_pixel_types(array, truth, name):
    pixel = getattr(itk, name)
    if not FROM_PIP and pixel not in [itk.template(key[0])[1][0] for key in Segmenter]:
        pytest.skip("this ITK does not wrap the type")
    pixels = array.astype(pixel.dtype)
    labels = segment(pixels)
    assert labels.dtype == np.uint16
    assert np.array_equal(labels, truth)
    assert np.array_equal(segment(pixels[20]), truth[20])


def test_the_box_filter_takes_its_prompts_as_keywords(image, truth):
    box = itk.ImageRegion[3]([10, 8, 6], [32, 30, 26])
    picker = itk.InformationCriterionBoxImageFilter.New(image, Boxes=[box], OutsidePoints=[itk.Index[3]([10, 8, 6])])
    assert [list(point) for point in picker.GetOutsidePoints()] == [[10, 8, 6]]
    assert list(picker.GetBoxes()) == [box] and "[10, 8, 6]" in str(picker)
    assert np.mean(labels_of(picker) == truth - 1) > 0.98
    clicked = itk.information_criterion_box_image_filter(image, inside_points=[itk.Index[3]([25, 22, 18])])
    assert np.mean(np.asarray(clicked) == truth - 1) > 0.98


@pip_only
def test_the_plain_function_takes_a_region_as_a_box(image, truth):
    from itk_icseg import pick

    assert np.mean(np.asarray(pick(image, [itk.ImageRegion[3]([10, 8, 6], [32, 30, 26])])) == truth - 1) > 0.98


def test_labels_of_8_bits(image, truth):
    labels = np.asarray(segment(image, ttype=(FloatImage, itk.Image[itk.UC, 3])))
    assert labels.dtype == np.uint8 and np.array_equal(labels, truth)


def test_geometry_is_kept(image):
    image.SetSpacing([0.5, 1.0, 2.0])
    image.SetOrigin([3.0, -4.0, 5.0])
    region = image.GetLargestPossibleRegion()
    region.SetIndex([7, -3, 2])
    image.SetRegions(region)
    labels = segment(image, number_of_stream_divisions=3)
    assert tuple(labels.GetSpacing()) == (0.5, 1.0, 2.0)
    assert tuple(labels.GetOrigin()) == (3.0, -4.0, 5.0)
    assert tuple(labels.GetBufferedRegion().GetIndex()) == (7, -3, 2)


def test_keywords_and_results(image, truth, array):
    segmenter = Segmenter.New(image, criterion=Enums.Criterion_BIC, ImageModel=Enums.ImageModel_Ideal)
    segmenter.SetTargetNumberOfRegions(2)
    assert segmenter.GetNumberOfRegions() == 0, "nothing runs before an update"
    assert np.array_equal(labels_of(segmenter), truth)
    means = [array[truth == label].mean(dtype=float) for label in (1, 2)]
    rss = ((array - np.take(means, truth - 1)) ** 2).sum()
    n = truth.size
    assert segmenter.GetCriterion() == Enums.Criterion_BIC
    assert segmenter.GetRegionMeans() == pytest.approx(means)
    assert segmenter.GetCriterionValue() == pytest.approx(2 * math.log(n) + n / 2 * math.log(rss / n))
    assert segmenter.GetMergePathRegions()[-1] == 1
    assert segmenter.GetMergePathValues()[-2] == pytest.approx(segmenter.GetCriterionValue())
    assert segmenter.GetNameOfClass() == "InformationCriterionSegmentationImageFilter"


def test_wide_labels():
    inside = np.indices((400, 400)).sum(axis=0) % 2 == 0
    islands = itk.image_from_array(np.where(inside, np.float32(1), np.float32("nan")))
    with pytest.raises(RuntimeError, match="80000 labels"):
        segment(islands)
    labels = np.asarray(segment(islands, ttype=(type(islands), itk.Image[itk.UI, 2])))
    assert labels.dtype == np.uint32
    assert np.array_equal(labels[inside], np.arange(1, 80001))


@pytest.mark.parametrize("label_type", [itk.US, itk.UI])
def test_changes_run_the_filter_again(image, truth, label_type):
    segmenter = Segmenter[FloatImage, itk.Image[label_type, 3]].New(image)
    assert np.array_equal(labels_of(segmenter), truth)
    segmenter.SetMaximumNumberOfRegions(1)
    assert labels_of(segmenter).max() == 1
    segmenter.SetMaximumNumberOfRegions(0)

    mask = itk.image_from_array((truth == 2).astype(np.uint8))
    segmenter.SetMaskImage(mask)
    assert np.array_equal(labels_of(segmenter), truth - 1)
    mask.FillBuffer(1)
    mask.Modified()
    assert np.array_equal(labels_of(segmenter), truth)

    image.FillBuffer(3)
    image.Modified()
    assert labels_of(segmenter).max() == 1


def test_streams_between_filters(image, truth):
    upstream = itk.CastImageFilter[FloatImage, itk.Image[itk.US, 3]].New(image)
    slices = []
    upstream.AddObserver(itk.EndEvent(), lambda: slices.append(upstream.GetOutput().GetBufferedRegion().GetSize()[2]))
    segmenter = Segmenter.New(upstream, NumberOfStreamDivisions=4)
    progress = []
    segmenter.AddObserver(itk.ProgressEvent(), lambda: progress.append(segmenter.GetProgress()))
    downstream = itk.StreamingImageFilter.New(segmenter, NumberOfStreamDivisions=8)
    assert np.array_equal(labels_of(downstream), truth)
    assert set(slices) == {10}
    assert len(slices) <= 4 * segmenter.GetNumberOfPasses() + 1
    assert segmenter.GetOutput().GetBufferedRegion().GetSize()[2] == 5
    assert any(0 < fraction < 1 for fraction in progress)


def test_label_statistics_downstream(image, truth):
    if not hasattr(itk, "LabelStatisticsImageFilter"):
        pytest.skip("not wrapped")
    segmenter = Segmenter.New(image)
    statistics = itk.LabelStatisticsImageFilter[FloatImage, itk.Image[itk.US, 3]].New(image, LabelInput=segmenter)
    statistics.Update()
    assert statistics.GetCount(2) == (truth == 2).sum()


def test_stages(image, truth, array):
    small = itk.region_fusion_image_filter(image)
    assert np.asarray(small).max() > 2
    merged = itk.information_criterion_merge_image_filter(image, label_image=small)
    assert np.asarray(merged).max() == 2
    shifted = itk.image_from_array(np.roll(truth, 2, axis=1))
    assert np.array_equal(itk.region_competition_image_filter(image, label_image=shifted), truth)
    assert np.array_equal(itk.information_criterion_classifier_image_filter(-array), 3 - truth)
    means = itk.region_mean_image_filter(array, label_image=truth)
    assert means[truth == 2] == pytest.approx(array[truth == 2].mean(dtype=float))


def test_calculator():
    image = itk.image_from_array(np.array([[1, 3, 10], [1, 3, 14]], np.float32))
    labels = itk.image_from_array(np.array([[0, 0, 5], [0, 0, 5]], np.uint8))
    calculator = itk.InformationCriterionCalculator[type(image)].New(Image=image, LabelImage=labels)
    calculator.SetImageModel(Enums.ImageModel_Ideal)
    calculator.Compute()
    fit = 3 * math.log(12 / 6)
    assert calculator.GetAIC() == pytest.approx(4 + fit)
    assert calculator.GetBIC() == pytest.approx(2 * math.log(6) + fit)
    assert calculator.GetMDL() == pytest.approx(2 * math.log(6) + 2 * math.log(3) + math.log(8) / 2 + fit)


def test_errors_name_their_cause(image, truth, capfd):
    with pytest.raises(RuntimeError, match="mask is on another grid"):
        segment(image, mask_image=itk.image_from_array(np.ones((3, 3, 3), np.uint8)))
    segmenter = Segmenter.New(image, PenaltyWeight=-1.0)
    for _ in range(2):
        with pytest.raises(RuntimeError, match="penalty weight"):
            segmenter.Update()
    segmenter.SetPenaltyWeight(1.0)
    assert np.array_equal(labels_of(segmenter), truth)
    assert capfd.readouterr().err == ""


def test_failure_reaches_a_filter_downstream(array, capfd):
    segmenter = Segmenter.New(itk.image_from_array(-array), NoiseModel=Enums.NoiseModel_Poisson)
    downstream = itk.StreamingImageFilter.New(segmenter)
    with pytest.raises(RuntimeError) as caught:
        downstream.Update()
    assert "negative" in str(caught.value) + capfd.readouterr().err


def test_abort(image, truth):
    segmenter = Segmenter.New(image)
    tag = segmenter.AddObserver(itk.ProgressEvent(), segmenter.AbortGenerateDataOn)
    with pytest.raises(RuntimeError, match="abort"):
        segmenter.Update()
    segmenter.RemoveObserver(tag)
    assert np.array_equal(labels_of(segmenter), truth)


@pip_only
def test_arrays_as_numpy_users_have_them(array, truth):
    assert np.array_equal(segment(np.asfortranarray(array)), truth)
    assert np.array_equal(segment(array.astype(">f4")[:, ::-1]), truth[:, ::-1])
    assert np.array_equal(segment(array.astype(np.int64), mask_image=truth == 2), truth - 1)
    array.flags.writeable = False
    assert np.array_equal(segment(array), truth)
    with pytest.raises(TypeError, match="2 or 3 dimensions"):
        segment(array[None])


@pip_only
def test_a_filter_is_freed_with_its_last_reference(image):
    segmenter = Segmenter.New(image)
    output = segmenter.GetOutput()
    del segmenter
    gc.collect()
    assert output.GetSource() is None


@pip_only
def test_other_threads_run_meanwhile(array):
    """With a huge switch interval, the watcher gets a turn only if the engine itself lets go of the GIL."""
    segmenter = Segmenter.New(itk.image_from_array(np.tile(array, (3, 3, 3))))
    started, seen = threading.Event(), []
    segmenter.AddObserver(itk.ProgressEvent(), started.set)
    watcher = threading.Thread(target=lambda: started.wait() and seen.append(segmenter.GetNumberOfRegions()))
    watcher.start()
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        segmenter.Update()
    finally:
        sys.setswitchinterval(interval)
    watcher.join()
    assert seen == [0]


@pip_only
def test_ctrl_c_stops_the_engine():
    program = """
import os, signal, threading, itk, numpy as np
signal.signal(signal.SIGINT, signal.default_int_handler)
image = itk.image_from_array(np.random.default_rng(0).random((200, 200, 200), np.float32))
segmenter = itk.InformationCriterionSegmentationImageFilter.New(image)
def interrupt():
    while segmenter.GetProgress() == 0: pass
    os.kill(os.getpid(), signal.SIGINT)
threading.Thread(target=interrupt, daemon=True).start()
try:
    segmenter.Update()
finally:
    print(segmenter.GetNumberOfRegions())
"""
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=False)
    assert done.returncode == -signal.SIGINT, done.stderr
    assert done.stdout.strip() == "0"


def count_runs(process):
    runs = []
    process.AddObserver(itk.EndEvent(), lambda: runs.append(1))
    return runs


def test_an_edit_to_a_live_filters_output_is_seen(image):
    source = itk.CastImageFilter[FloatImage, FloatImage].New(image, InPlace=False)
    segmenter = Segmenter.New(source)
    assert labels_of(segmenter).max() == 2
    edited = source.GetOutput()
    edited.FillBuffer(5)
    edited.Modified()
    assert labels_of(segmenter).max() == 1


def test_streaming_leaves_images_in_memory_requested_whole(image):
    middle = itk.CastImageFilter[FloatImage, FloatImage].New(image, InPlace=False)
    for source in (image, middle):
        labels_of(Segmenter.New(source, NumberOfStreamDivisions=8))
        assert image.GetRequestedRegion() == image.GetLargestPossibleRegion()


def test_every_update_of_the_calculator_computes(image, truth):
    values = []
    for update in ("Compute", "Update", "UpdateLargestPossibleRegion"):
        calculator = itk.InformationCriterionCalculator[FloatImage].New(Image=image)
        calculator.SetLabelImage(itk.image_from_array(truth))
        getattr(calculator, update)()
        values.append(calculator.GetMDL())
    assert values[0] == values[1] == values[2] != 0


def test_clone(image, truth):
    twin = Segmenter.New(image).Clone()
    twin.SetInput(image)
    assert np.array_equal(labels_of(twin), truth)


@pip_only
def test_functions_reach_another_process(array, truth):
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert np.array_equal(pool.apply(segment, (array,)), truth)


@pip_only
def test_arrays_have_no_grid_and_may_be_masked(image, array, truth):
    assert np.array_equal(segment(np.ma.masked_array(array.astype(np.uint8), truth == 1)), truth - 1)
    image.SetSpacing([0.5, 0.5, 2])
    assert np.array_equal(segment(image, mask_image=truth == 2), truth - 1)
    assert np.array_equal(labels_of(Segmenter.New(image, MaskImage=truth == 2)), truth - 1)
    assert itk.region_mean_image_filter(image, truth).shape == truth.shape
    with pytest.raises(RuntimeError, match="mask is on another grid"):
        segment(image, mask_image=truth[1:])


def test_a_new_object_weight_reads_nothing(image, truth):
    source = itk.CastImageFilter[FloatImage, FloatImage].New(image, InPlace=False)
    finder = itk.InformationCriterionObjectImageFilter.New(source, NumberOfStreamDivisions=2)
    assert np.array_equal(labels_of(finder), truth)
    runs = count_runs(source)
    finder.SetObjectPenaltyWeight(1e6)
    assert labels_of(finder).max() == 1
    assert len(runs) <= 1, "only the pipeline's own request for the first piece"
    finder.SetObjectPenaltyWeight(1)
    assert np.array_equal(labels_of(finder), truth)


def test_new_seeds_take_fewer_passes(image, truth):
    seeds = np.zeros_like(truth)
    seeds[0, 0, 0], seeds[20, 20, 20] = 5, 10
    seed_image = itk.image_view_from_array(seeds)
    grower = itk.InformationCriterionSeededImageFilter.New(image, SeedImage=seed_image)
    assert np.array_equal(labels_of(grower), 5 * truth)
    passes = grower.GetNumberOfPasses()
    seeds //= 5
    seed_image.Modified()
    assert np.array_equal(labels_of(grower), truth)
    assert grower.GetNumberOfPasses() < passes
    grower.SetSeedImage(itk.image_from_array(3 * seeds))
    assert np.array_equal(labels_of(grower), 3 * truth)
    assert grower.GetNumberOfPasses() < passes


@pip_only
def test_channels(array, image, truth):
    noise = np.random.default_rng(1).normal(100, 5, array.shape).astype(np.float32)
    segmenter = Segmenter.New(itk.image_from_array(noise))
    segmenter.AddChannelImage(image)
    assert np.array_equal(labels_of(segmenter), truth)
    assert segmenter.GetRegionMeansOfChannel(1) == pytest.approx([80, 160], abs=0.2)
    segmenter.ClearChannelImages()
    assert labels_of(segmenter).max() == 1

    stack = np.stack([noise, array, noise], -1)
    for pixels in (stack, stack.astype(np.uint8)):
        assert np.array_equal(segment(itk.image_from_array(pixels, is_vector=True)), truth)
    vectors = itk.PyBuffer[itk.VectorImage[itk.F, 3]].GetImageViewFromArray(stack, is_vector=True)
    assert np.array_equal(segment(vectors, number_of_stream_divisions=3), truth)


@pip_only
def test_bias_field_and_fractions(array, truth):
    gain = np.exp(np.linspace(-0.2, 0.2, array.shape[2], dtype=np.float32))
    classifier = itk.InformationCriterionClassifierImageFilter.New(
        itk.image_from_array(array * gain), NumberOfClasses=2
    )
    classifier.BiasCorrectionOn()
    assert np.array_equal(labels_of(classifier), truth)
    assert np.asarray(classifier.GetBiasFieldImage())[20, 20] == pytest.approx(gain / gain.mean(), abs=0.01)
    assert np.array_equal(itk.array_from_image(classifier.GetFractionImage()).argmax(-1) + 1, truth)


def test_a_box_and_points(image, truth):
    picker = itk.InformationCriterionBoxImageFilter.New(image)
    picker.AddBox(itk.ImageRegion[3]([11, 9, 7], [30, 28, 24]))
    found = labels_of(picker)
    assert found[20, 20, 20] == 1
    assert (found != truth - 1).sum() < 0.02 * (truth == 2).sum()
    picker.AddOutsidePoint([20, 20, 20])
    picker.AddInsidePoint([11, 9, 7])
    corrected = labels_of(picker)
    assert (corrected[20, 20, 20], corrected[7, 9, 11]) == (0, 1)
    picker.ClearPoints()
    assert np.array_equal(labels_of(picker), found)


def test_particles():
    y, x = np.indices((80, 120))
    centres = (20, 20), (20, 38), (55, 60), (60, 116)
    discs = sum(np.hypot(y - row, x - column) < 10 for row, column in centres) > 0
    plate = itk.image_from_array(np.random.default_rng(0).normal(200 - 100 * discs, 4).astype(np.float32))
    counter = itk.InformationCriterionParticleImageFilter.New(plate, DarkParticles=True)
    labels = labels_of(counter)
    assert sorted(labels[centre] for centre in centres) == [1, 2, 3, 4]
    assert counter.GetEstimatedDiameter() == pytest.approx(20, rel=0.15)
    counter.DropBorderOn()
    assert labels_of(counter).max() == 3


def test_measures(image, array, truth):
    image.SetSpacing([1, 1, 2])
    labels = itk.image_from_array(truth)
    labels.CopyInformation(image)
    calculator = itk.LabelMeasuresCalculator[FloatImage].New(Image=image, LabelImage=labels)
    calculator.Compute()
    assert "median" in calculator.GetMeasureNames()
    assert calculator.GetMeasure("volume_ml")[1] == pytest.approx(22 * 26 * 28 * 2 / 1000)
    assert calculator.GetMeasure("max")[1] == array[truth == 2].max()
