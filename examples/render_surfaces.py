"""Usage: render_surfaces.py INPUT PICTURE.png. Finds the particles of a volume, and draws their surfaces."""

import sys

import itk
import vtk

import itk_icseg as icseg

segmenter = itk.InformationCriterionParticleImageFilter.New(itk.imread(sys.argv[1]))

mapper = vtk.vtkPolyDataMapper()
mapper.SetInputData(icseg.surfaces(segmenter.GetOutput()))
mapper.SetScalarRange(1, segmenter.GetNumberOfRegions())
actor = vtk.vtkActor()
actor.SetMapper(mapper)
renderer = vtk.vtkRenderer()
renderer.AddActor(actor)
window = vtk.vtkRenderWindow()
window.AddRenderer(renderer)
window.SetSize(600, 600)
window.OffScreenRenderingOn()
window.Render()

picture = vtk.vtkWindowToImageFilter()
picture.SetInput(window)
writer = vtk.vtkPNGWriter()
writer.SetInputConnection(picture.GetOutputPort())
writer.SetFileName(sys.argv[2])
writer.Write()
