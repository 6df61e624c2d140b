"""What the command writes, and that it loses nothing."""

import csv
import json
import resource
import signal
import subprocess
import time

import numpy as np
import pytest
import SimpleITK as sitk
from vtkmodules.util.numpy_support import numpy_to_vtk, vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkImageData
from vtkmodules.vtkFiltersCore import vtkFlyingEdges3D, vtkImplicitPolyDataDistance
from vtkmodules.vtkIOPLY import vtkPLYReader
from vtkmodules.vtkIOXML import vtkXMLPolyDataReader


@pytest.fixture
def mirrored(icseg, volume):
    image = sitk.GetImageFromArray(volume)
    image.SetSpacing((0.5, 1, 2))
    image.SetOrigin((10, 20, 30))
    image.SetDirection((-1, 0, 0, 0, 1, 0, 0, 0, 1))
    return icseg.save("scan.mha", image)


# The brick spans pixels 20-39, 8-27 and 3-9.
CENTROID = (10 - 0.5 * 29.5, 20 + 17.5, 30 + 2 * 6)


def test_table(icseg, mirrored, volume, truth):
    icseg.labels(mirrored, "--table", "t.csv")
    _, _, brick = csv.reader((icseg.folder / "t.csv").read_text().splitlines())
    inside = volume[truth == 2]
    assert list(map(float, brick)) == pytest.approx([2, 2800, 2800, inside.mean(), inside.std(ddof=1), *CENTROID])


def test_an_exact_fit_has_no_value(icseg, truth):
    icseg.labels(icseg.save("clean.mha", truth), "--report", "r.json")
    report = json.loads((icseg.folder / "r.json").read_text())
    assert (report["value"], report["rss"], report["boundary_faces"]) == (None, 0, 2 * (400 + 140 + 140))


def test_preview_has_true_proportions_and_orientation(icseg, mirrored):
    icseg.labels(mirrored, "--preview", "p.png")
    picture = icseg.load("p.png")
    dots_per_mm = picture.shape[0] / 36
    assert picture.shape[1] == pytest.approx((22 + 22 + 36) * dots_per_mm, abs=2)
    # The first axis runs to the patient's right, so the brick's high indices are on the screen's left.
    row = picture[picture.shape[0] // 3, 2 : int(22 * dots_per_mm) - 2].astype(int)
    has_first_tint = row.argmax(axis=1) == row[0].argmax()
    assert (np.flatnonzero(np.diff(has_first_tint)) + 3) / dots_per_mm == pytest.approx([2, 12], abs=0.1)


def test_preview_of_a_thin_volume_stacks_its_panels(icseg, volume):
    icseg.labels(icseg.save("thin.mha", np.tile(volume, (1, 4, 3))), "--preview", "p.png")
    height, width, _ = icseg.load("p.png").shape
    assert height / width == pytest.approx((144 + 12 + 12) / 144, abs=0.01)


def test_surface_is_closed_and_in_place(icseg, mirrored):
    icseg.labels(mirrored, "--surface", "s.stl", "--surface-labels", "2")
    content = (icseg.folder / "s.stl").read_bytes()
    assert b"SPACE=LPS" in content[:80]
    facet = np.dtype([("normal", "<3f4"), ("corners", "<f4", (3, 3)), ("unused", "<u2")])
    facets = np.frombuffer(content, facet, offset=84)
    assert len(facets) == int.from_bytes(content[80:84], "little")
    a, b, c = facets["corners"].astype(float).transpose(1, 0, 2)
    areas = np.cross(b - a, c - a)
    assert areas.sum(axis=0) == pytest.approx(0, abs=1e-6)
    assert facets["normal"] == pytest.approx(areas / np.linalg.norm(areas, axis=1, keepdims=True), abs=1e-5)
    volumes = (a * np.cross(b, c)).sum(axis=1) / 6
    assert volumes.sum() == pytest.approx(2800, rel=0.04)
    assert np.average((a + b + c) / 4, axis=0, weights=volumes) == pytest.approx(CENTROID, abs=0.05)
    assert "label 3" in icseg.refusal(mirrored, "o.mha", "--surface", "s.ply", "--surface-labels", "1,3")


def test_many_labels_take_32_bits(icseg):
    source = icseg.save("islands.mha", np.where(np.indices((400, 400)).sum(axis=0) % 2, np.nan, 1))
    labels = icseg.labels(source)
    assert (labels.dtype, labels.max()) == (np.uint32, 80000)
    assert "80000 labels" in icseg.refusal(source, "out.png")


def test_outputs_that_cannot_be_used(icseg, volume):
    source = icseg.save("scan.nhdr", volume)
    (icseg.folder / "link.nhdr").symlink_to(source)
    (icseg.folder / "folder.mha").mkdir()
    for arguments, cause in {
        ("link.nhdr",): "is an input",
        ("scan.mhd",): "scan.raw: is an input",
        ("absent/out.mha",): "folder does not exist",
        ("folder.mha",): "not a regular file",
        ("out.jpg",): "lossy",
        ("out.png",): "cannot hold a volume",
        ("out.mha", "--fitted", "./out.mha"): "two outputs",
        ("out.mha", "--preview", "p.gif"): ".png",
    }.items():
        assert cause in icseg.refusal(source, *arguments)


@pytest.mark.parametrize("divisions", [1, 3])
@pytest.mark.parametrize(
    "name", ["out.nii", "out.nii.gz", "out.nrrd", "out.nhdr", "out.mha", "out.mhd", "out.vtk", "out.tif"]
)
def test_a_full_disk_loses_nothing(icseg, volume, name, divisions):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (200, 200))

    source = icseg.save("scan.mha", volume)
    icseg.save(name, volume)
    assert name in icseg.refusal(source, name, "--stream-divisions", divisions, preexec_fn=limit_file_size)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGQUIT, signal.SIGXCPU])
def test_an_interrupt_loses_nothing(icseg, volume, number):
    source = icseg.save("scan.mha", np.tile(volume, (16, 6, 6)))
    icseg.save("out.mhd", volume)
    before = icseg.contents()
    command = [icseg.program, source, icseg.folder / "out.mhd"]

    def prepare():
        signal.signal(number, signal.SIG_DFL)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    with subprocess.Popen(command, preexec_fn=prepare) as child:
        while child.poll() is None and not list(icseg.folder.glob(".icseg-*")):
            time.sleep(0.001)
        child.send_signal(number)
    assert child.returncode == -number
    assert icseg.contents() == before


def test_streaming_leaves_a_namesake_in_the_working_folder_alone(icseg, volume, truth):
    (icseg.folder / "out.raw").write_text("someone's data")
    (icseg.folder / "results").mkdir()
    labels = icseg.labels(icseg.save("scan.mha", volume), "--stream-divisions", 4, output="results/out.mhd")
    assert np.array_equal(labels, truth)
    assert (icseg.folder / "out.raw").read_text() == "someone's data"


def test_the_surfaces_of_tangled_regions_are_closed(icseg):
    blocks = np.random.default_rng(0).integers(0, 3, (12, 12, 12), np.uint8)
    tangle = blocks.repeat(2, axis=0).repeat(2, axis=2)
    labels = icseg.labels(icseg.save("tangle.mha", tangle), "--classes", 3, "--surface", "s.ply")
    header, _, body = (icseg.folder / "s.ply").read_bytes().partition(b"end_header\n")
    vertices = int(header.split(b"element vertex ")[1].split()[0])
    corners = np.frombuffer(body, [("count", "u1"), ("corners", "<3i4")], offset=12 * vertices)["corners"]
    edges = [(a, b) for triangle in corners.tolist() for a, b in zip(triangle, np.roll(triangle, 1), strict=True)]
    assert labels.max() == 3 and len(edges) == len(set(edges)) > 10000
    assert set(edges) == {(b, a) for a, b in edges}


def triangles_of(mesh):
    """Each begins at its lowest corner, which keeps the way that it faces."""
    points = vtk_to_numpy(mesh.GetPoints().GetData())
    triangles = points[vtk_to_numpy(mesh.GetPolys().GetConnectivityArray()).reshape(-1, 3)].tolist()
    return [min(corners[turn:] + corners[:turn] for turn in range(3)) for corners in triangles]


def contour_by_vtk(inside):
    padded = np.pad(inside, 1).astype(np.uint8)
    image = vtkImageData()
    image.SetDimensions(padded.shape[::-1])
    image.SetOrigin(-1, -1, -1)
    image.GetPointData().SetScalars(numpy_to_vtk(padded.ravel()))
    contour = vtkFlyingEdges3D()
    contour.SetInputData(image)
    contour.SetValue(0, 0.5)
    contour.Update()
    return contour.GetOutput()


def read_vtp(path):
    reader = vtkXMLPolyDataReader()
    reader.SetFileName(str(path))
    reader.Update()
    return reader.GetOutput()


def test_a_lacy_surface_keeps_to_marching_cubes(icseg):
    noise = sitk.GetImageFromArray(np.random.default_rng(6).normal(size=(48, 48, 48)))
    field = sitk.GetArrayFromImage(sitk.SmoothingRecursiveGaussian(noise, 1.0))
    # Specks shrink to a point, from which VTK cannot measure, so only the largest piece is kept.
    pieces = sitk.ConnectedComponent(sitk.GetImageFromArray((field > np.quantile(field, 0.75)).astype(np.uint8)))
    lace = sitk.GetArrayFromImage(sitk.RelabelComponent(pieces)) == 1
    path = icseg.save("lace.mha", lace.astype(np.uint8))
    assert np.array_equal(icseg.labels(path, "--seeds", path, "--mask", path, "--surface", "s.vtp"), lace)
    ours = read_vtp(icseg.folder / "s.vtp")

    theirs = contour_by_vtk(lace)
    for source, target in ((ours, theirs), (theirs, ours)):
        distance = vtkImplicitPolyDataDistance()
        distance.SetInput(target)
        points = vtk_to_numpy(source.GetPoints().GetData()).tolist()
        assert max(abs(distance.EvaluateFunction(point)) for point in points) < 0.501


def test_a_ball_is_decimated(icseg):
    ball = np.linalg.norm(np.indices((30, 30, 30)) - 14.5, axis=0) < 12
    path = icseg.save("ball.mha", ball.astype(np.uint8))
    icseg.labels(path, "--seeds", path, "--mask", path, "--surface", "s.vtp")
    assert read_vtp(icseg.folder / "s.vtp").GetNumberOfPolys() < 0.6 * contour_by_vtk(ball).GetNumberOfPolys()


def test_a_thread_keeps_a_volume(icseg):
    thread = np.zeros((5, 5, 40), np.uint8)
    thread[2, 2, 5:35] = 1
    path = icseg.save("thread.mha", thread)
    icseg.labels(path, "--seeds", path, "--mask", path, "--surface", "s.vtp")
    # Marching cubes gives a prism of diagonals 1, and smoothing may take 0.1 from each end of them.
    assert 0.8**2 / 2 * 29 <= np.linalg.det(triangles_of(read_vtp(icseg.folder / "s.vtp"))).sum() / 6 <= 30 / 2


def test_small_labels_have_the_triangles_of_vtk_s_marching_cubes(icseg):
    # Each label is too small to be smoothed. It is a random clump and a far pixel, at every distance up to 140.
    rng = np.random.default_rng(2)
    seeds = np.zeros((3, 3 * 140, 144), np.uint8)
    for label in range(1, 141):
        clump = rng.permutation(27).reshape(3, 3, 3) < rng.integers(8, 22)
        seeds[:, 3 * label - 3 : 3 * label, label : label + 3] = label * clump
        seeds[1, 3 * label - 2, 0] = label
    path = icseg.save("seeds.mha", seeds)
    labels = icseg.labels(path, "--seeds", path, "--mask", path, "--surface", "s.vtp")
    assert np.array_equal(labels, seeds)
    mesh = read_vtp(icseg.folder / "s.vtp")
    owners = vtk_to_numpy(mesh.GetCellData().GetScalars("Label")).tolist()

    expected = []
    for label in range(1, 141):
        expected += [(label, triangle) for triangle in triangles_of(contour_by_vtk(labels == label))]
    assert sorted(zip(owners, triangles_of(mesh), strict=True)) == sorted(expected)


def test_vtk_reads_the_same_triangles_from_vtp_as_from_ply(icseg):
    blocks = np.random.default_rng(1).integers(0, 3, (20, 20, 20), np.uint8)
    scan = icseg.save("tangle.mha", blocks.repeat(2, axis=0).repeat(2, axis=2))
    meshes = []
    for name, reader in (("s.vtp", vtkXMLPolyDataReader()), ("s.ply", vtkPLYReader())):
        icseg.labels(scan, "--classes", 3, "--surface", name, output=f"{name}.mha")
        reader.SetFileName(str(icseg.folder / name))
        reader.Update()
        meshes.append(reader.GetOutput())
    for part in (lambda mesh: mesh.GetPoints().GetData(), lambda mesh: mesh.GetPolys().GetConnectivityArray()):
        ours, theirs = (vtk_to_numpy(part(mesh)) for mesh in meshes)
        assert ours.size > 2**16, "Too few values to fill several blocks"
        assert np.array_equal(ours, theirs)
    vtp = meshes[0]
    assert set(np.diff(vtk_to_numpy(vtp.GetPolys().GetOffsetsArray()))) == {3}
    labels = vtk_to_numpy(vtp.GetCellData().GetScalars("Label"))
    assert len(labels) == vtp.GetNumberOfPolys() and list(labels) == sorted(labels) and set(labels) == {1, 2, 3}
    assert vtp.GetFieldData().GetAbstractArray("SPACE").GetValue(0) == "LPS"
