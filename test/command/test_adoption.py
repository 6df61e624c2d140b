"""The examples, and the ways in which another project takes this one in."""

import csv
import re
import shutil
import subprocess
import sys

import numpy as np
import pytest
from scipy import ndimage

ITK_DATA = "/usr/share/doc/insighttoolkit5-examples/examples/Data/"
CONSUMER = """
#include "itkInformationCriterionSegmentationImageFilter.h"
int main()
{
  auto image = itk::Image<short, 2>::New();
  image->SetRegions(itk::Size<2>{ { 9, 9 } });
  image->Allocate(true);
  image->SetPixel({ { 4, 4 } }, 1);
  auto filter = itk::InformationCriterionSegmentationImageFilter<itk::Image<short, 2>>::New();
  filter->SetInput(image);
  filter->Update();
  std::cout << filter->GetNumberOfRegions();
}
"""


def run(*command):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_examples_segment_and_stream(icseg, root, volume, truth):
    source, output = icseg.save("scan.mha", volume), icseg.folder / "out.mha"
    assert run(root / "build/examples/SegmentScan", source, output) == "2 regions\n"
    assert np.array_equal(icseg.load(output), truth)
    output.unlink()
    assert "of 3 slices at a time" in run(root / "build/examples/StreamVolume", source, output, 4)
    assert np.array_equal(icseg.load(output), truth)


def test_watershed_example(icseg, root):
    line = run(root / "build/examples/MergeWatershed", ITK_DATA + "BrainT1Slice.png", icseg.folder / "out.mha")
    basins, regions = map(int, re.findall(r"\d+", line))
    assert 5 < regions < basins / 5
    assert icseg.load("out.mha").max() == regions


def test_python_example_agrees_with_the_command(icseg, root):
    scan = ITK_DATA + "KmeansTest_T1UCharRaw.nii.gz"
    run(sys.executable, root / "examples/scan_to_table.py", scan, icseg.folder / "p.png", icseg.folder / "python.csv")
    icseg.labels(scan, "--table", "command.csv")
    ours, theirs = (
        list(csv.DictReader((icseg.folder / name).read_text().splitlines())) for name in ("python.csv", "command.csv")
    )
    for column in ("volume", "mean"):
        assert [float(row[column]) for row in ours] == pytest.approx([float(row[column]) for row in theirs])
    assert icseg.load("p.png").shape[2] == 3


@pytest.mark.parametrize("example", ["build/examples/RenderSurfaces", "examples/render_surfaces.py"])
def test_examples_render_surfaces(icseg, root, example):
    balls = np.linalg.norm(np.indices((30, 60, 60)) % 30 - 15, axis=0) < 9
    scan = icseg.save("balls.mha", np.random.default_rng(0).normal(20.0 * balls).astype(np.float32))
    run(*[sys.executable] * example.endswith(".py"), root / example, scan, icseg.folder / "picture.png")
    assert ndimage.label(icseg.load("picture.png").any(-1))[1] == 4


def test_the_readme_quotes_the_compiled_example(root):
    (quoted,) = re.findall(r"```cpp\n(.*?)```", (root / "README.md").read_text("utf-8"), re.DOTALL)
    assert "".join(quoted.split()) in "".join((root / "examples/SegmentScan.cxx").read_text().split())


def test_the_installed_package_has_the_component_vtk(root, tmp_path):
    run("cmake", "--install", root / "build", "--prefix", tmp_path / "prefix")
    run(
        "cmake",
        "-G",
        "Ninja",
        "-S",
        root / "examples",
        "-B",
        tmp_path / "build",
        f"-DCMAKE_PREFIX_PATH={tmp_path}/prefix",
    )
    run("cmake", "--build", tmp_path / "build", "--target", "RenderSurfaces")
    assert (tmp_path / "build/RenderSurfaces").exists()


@pytest.mark.parametrize("route", ["find_package", "FetchContent"])
def test_another_project_can_use_it(root, tmp_path, route):
    name = "InformationCriterionSegmentation"
    if route == "find_package":
        run("cmake", "--install", root / "build", "--prefix", tmp_path / "prefix")
        acquire = f"find_package({name} 0.1 REQUIRED)"
    else:
        acquire = f'include(FetchContent)\nFetchContent_Declare({name} SOURCE_DIR "{root}")\n'
        acquire += f"FetchContent_MakeAvailable({name})"
    (tmp_path / "main.cxx").write_text(CONSUMER)
    (tmp_path / "CMakeLists.txt").write_text(
        f"cmake_minimum_required(VERSION 3.22)\nproject(Consumer)\n{acquire}\n"
        f"add_executable(consumer main.cxx)\ntarget_link_libraries(consumer {name}::{name})\n"
    )
    options = f"-DCMAKE_PREFIX_PATH={tmp_path}/prefix", "-DICSEG_UNITY_BUILD=ON"
    run("cmake", "-G", "Ninja", "-S", tmp_path, "-B", tmp_path / "build", *options)
    run("cmake", "--build", tmp_path / "build")
    assert run(tmp_path / "build/consumer") == "2"


def test_debian_package(icseg, root, volume, truth):
    run("cpack", "--config", root / "build/CPackConfig.cmake", "-B", icseg.folder)
    (package,) = icseg.folder.glob("icseg_*.deb")
    needs = run("dpkg-deb", "--field", package, "Depends")
    assert all(name in needs for name in ("libinsighttoolkit", "libgdcm", "libvtk"))
    run("dpkg-deb", "--extract", package, icseg.folder / "unpacked")
    icseg.program = icseg.folder / "unpacked/usr/bin/icseg"
    assert np.array_equal(icseg.labels(icseg.save("scan.mha", volume), "--surface", "s.stl"), truth)
    assert np.array_equal(icseg.labels(icseg.save("scan.dcm", truth), output="dicom.mha"), truth)


def test_the_program_may_be_linked_to_and_says_if_it_was_copied_alone(icseg, truth):
    built, scan, dicom = icseg.program, icseg.save("scan.mha", truth), icseg.save("scan.dcm", truth)
    icseg.program = icseg.folder / "link"
    icseg.program.symlink_to(built)
    assert np.array_equal(icseg.labels(dicom), truth)

    icseg.program = shutil.copy(built, icseg.folder / "copy")
    assert np.array_equal(icseg.labels(scan, output="plain.mha"), truth)
    assert "icsegDicom" in icseg.refusal(dicom, "o.mha")
    assert "icsegSurface" in icseg.refusal(scan, "o.mha", "--surface", "s.stl")
