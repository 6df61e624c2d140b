#include "output/icsegMeshFile.h"

#include "output/icsegOutputFiles.h"
#include "output/icsegVtpFile.h"

#include <vtkByteSwap.h>
#include <vtkCellArray.h>
#include <vtkErrorCode.h>
#include <vtkFloatArray.h>
#include <vtkNew.h>
#include <vtkPLYWriter.h>
#include <vtkPolyData.h>
#include <vtkTriangle.h>
#include <vtkTypeInt32Array.h>

#include <fstream>

namespace itk::icseg::command
{
namespace
{
/** VTK's own STL writer sits in a module that loads twenty more libraries, on Debian a copyleft one among them. */
bool
WriteStl(const LabelledMesh & mesh, const Path & path)
{
  std::ofstream              out(path, std::ios::binary);
  const std::array<char, 80> header{ "icseg SPACE=LPS" };
  const auto                 triangles = static_cast<uint32_t>(mesh.NumberOfTriangles());
  out.write(header.data(), header.size());
  vtkByteSwap::SwapLERangeWrite(&triangles, 1, &out);

  for (const Triangles & surface : mesh.GetSurfaces())
  {
    for (const auto & corners : surface.corners)
    {
      // The normal comes first, and two unused bytes last.
      std::array<double, 12> vectors{};
      for (size_t corner = 0; corner < 3; ++corner)
      {
        std::copy_n(surface.vertices[corners[corner]].begin(), 3, &vectors[3 * (corner + 1)]);
      }
      vtkTriangle::ComputeNormal(&vectors[3], &vectors[6], &vectors[9], vectors.data());
      std::array<float, 12> record{};
      std::copy(vectors.begin(), vectors.end(), record.begin());
      vtkByteSwap::SwapLERangeWrite(record.data(), record.size(), &out);
      out.put(0).put(0);
    }
  }
  out.close();
  return out.good();
}

bool
WritePly(const LabelledMesh & mesh, const Path & path)
{
  const vtkNew<vtkFloatArray>     coordinates;
  const vtkNew<vtkTypeInt32Array> corners;
  coordinates->SetNumberOfComponents(3);
  const auto valuesOf = [](auto & array, size_t triples) {
    return array->WritePointer(0, 3 * static_cast<vtkIdType>(triples));
  };
  mesh.CopyCoordinates(0, mesh.NumberOfVertices(), valuesOf(coordinates, mesh.NumberOfVertices()));
  mesh.CopyCorners(0, mesh.NumberOfTriangles(), valuesOf(corners, mesh.NumberOfTriangles()));
  const vtkNew<vtkPolyData> data;
  data->SetPoints(vtkNew<vtkPoints>());
  data->GetPoints()->SetData(coordinates);
  data->SetPolys(vtkNew<vtkCellArray>());
  data->GetPolys()->SetData(3, corners);

  const vtkNew<vtkPLYWriter> writer;
  writer->AddComment("SPACE=LPS");
  writer->SetInputData(data);
  writer->SetFileName(path.c_str());
  return writer->Write() != 0 && writer->GetErrorCode() == vtkErrorCode::NoError;
}
} // namespace

void
WriteMesh(const LabelledMesh & mesh, const Path & path, const Executor & executor)
{
  const std::string extension = ExtensionOf(path);
  errno = 0;
  const bool isWritten = extension == ".stl"   ? WriteStl(mesh, path)
                         : extension == ".ply" ? WritePly(mesh, path)
                                               : WriteVtp(mesh, path, executor);
  VerifyDiskTookIt();
  if (!isWritten)
  {
    throw Error("could not be written whole. The disk may be full.");
  }
}
} // namespace itk::icseg::command
