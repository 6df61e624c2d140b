"""The commands and the Python in the manual run as they are printed."""

import json
import re
import shlex
import shutil
from pathlib import Path

import nibabel
import numpy as np
import pytest
import SimpleITK as sitk
from dicom_files import write_pet, write_series, write_structures

ROOT = Path(__file__).parents[2]
COLIN27 = "/usr/share/mricron/templates/ch2.nii.gz"
PAGES = {page.name: page.read_text("utf-8") for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
COMMANDS = sorted({line for text in PAGES.values() for line in re.findall(r"^    icseg (?!INPUT)(.*)", text, re.M)})


def noisy(clean):
    return np.random.default_rng(0).normal(clean * 100.0 + 50, 4).astype(np.int16)


@pytest.fixture(scope="module")
def plate():
    y, x = np.indices((120, 120)) % 30 - 15
    return noisy(np.hypot(x, y) < 9)


@pytest.fixture(scope="module")
def rings():
    return np.digitize(-np.linalg.norm(np.indices((40, 40, 40)) - 19.5, axis=0), [-18, -14, -8]).astype(np.uint8)


@pytest.fixture
def files(icseg, plate, rings, truth):
    """What the manual's reader is taken to have."""
    for folder in ("brains", "plates", "slices", "bids/sub-01/ses-1/anat"):
        (icseg.folder / folder).mkdir(parents=True)
    shutil.copy(COLIN27, icseg.folder / "head.nii.gz")
    pet = np.zeros((70, 110, 100))
    pet[43:60, 73:96, 63:83] = 1
    images = {"pet.nii.gz": noisy(pet), "plate.tif": plate, "brain.nii.gz": np.minimum(rings, 1)}
    images |= {"t1.nii.gz": noisy(rings), "t2.nii.gz": noisy(3 - rings)[::-1]}
    images |= {"bids/sub-01/ses-1/anat/sub-01_ses-1_T1w.nii.gz": noisy(rings) * (rings > 0)}
    for case in "ab":
        images |= {f"brains/{case}.nii.gz": noisy(rings) * (rings > 0), f"plates/{case}.tif": plate}
    images |= {f"slices/{number}.tif": pixels for number, pixels in enumerate(noisy(truth))}
    for name, pixels in images.items():
        icseg.save(name, pixels)

    write_series(icseg.folder / "ct", noisy(truth), "1.2.3", range(len(truth)))
    write_pet(icseg.folder / "pet", truth * 2000)
    write_structures(icseg.folder / "outline.dcm", {"tumour": [[(5, 5, 6), (15, 5, 6), (15, 12, 6)]]})
    dynamic = np.stack([noisy(rings * gain) for gain in (1, 2, 3)], -1)
    nibabel.save(nibabel.Nifti1Image(dynamic, np.diag([-1, -1, 1, 1])), icseg.folder / "dynamic.nii.gz")
    box = {"type": "ROI", "coordinateSystem": "LPS", "center": [23.1, 10.7, 6], "size": [17, 12, 9]}
    (icseg.folder / "liver.mrk.json").write_text(json.dumps({"markups": [box]}))
    strokes = np.zeros_like(truth)
    strokes[6, 18, 2:8], strokes[6, 18, 25:35] = 1, 2
    strokes = sitk.GetImageFromArray(strokes)
    strokes.SetSpacing((0.75, 0.5, 1))
    strokes.SetOrigin((1, 2, 0))
    icseg.save("strokes.seg.nrrd", strokes)


@pytest.mark.usefixtures("files")
@pytest.mark.parametrize("line", COMMANDS)
def test_a_command(icseg, line):
    before = icseg.contents()
    done = icseg.run(*shlex.split(line))
    assert done.returncode == 0, done.stderr
    assert icseg.contents().items() > before.items()


@pytest.mark.usefixtures("files")
@pytest.mark.parametrize("page", ["README.md", "python.md"])
def test_the_python(icseg, page, plate, rings, truth, monkeypatch):
    monkeypatch.chdir(icseg.folder)
    pet = np.zeros((50, 160, 150))
    pet[12:38, 85:145, 65:135] = 1
    seeds = np.zeros_like(truth)
    seeds[0, 0, 0], seeds[6, 18, 30] = 1, 2
    names = {"volume": noisy(truth), "ct": noisy(truth), "seeds": seeds, "plate": plate, "pet": noisy(pet)}
    names |= {"photo": np.stack([plate, plate.T, plate[::-1]], -1), "brain": rings > 0}
    names |= {"t1": noisy(rings), "t2": noisy(3 - rings)[::-1]}
    for block in re.findall(r"```python\n(.*?)```", PAGES[page], re.DOTALL):
        exec(block, names)
    assert np.asarray(names["labels"]).max() > 1


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    folder = ROOT if page == "README.md" else ROOT / "docs"
    for target, heading in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", PAGES[page]):
        path = folder / (target or page)
        assert path.exists(), target
        if heading:
            titles = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.M)
            assert heading in [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles], heading
