/*=========================================================================
 *
 *  Copyright The InformationCriterionSegmentation developers
 *
 *  Licensed under the Apache License, Version 2.0 (the "License");
 *  you may not use this file except in compliance with the License.
 *  You may obtain a copy of the License at
 *
 *         https://www.apache.org/licenses/LICENSE-2.0.txt
 *
 *  Unless required by applicable law or agreed to in writing, software
 *  distributed under the License is distributed on an "AS IS" BASIS,
 *  WITHOUT WARRANTIES OR CONDITIONS OF ANY KIND, either express or implied.
 *  See the License for the specific language governing permissions and
 *  limitations under the License.
 *
 *=========================================================================*/
#include "output/surface/icsegMeshFile.h"

#include "output/icsegOutputFiles.h"

#include <vtkByteSwap.h>
#include <vtkErrorCode.h>
#include <vtkFieldData.h>
#include <vtkNew.h>
#include <vtkPLYWriter.h>
#include <vtkStringArray.h>
#include <vtkTriangle.h>
#include <vtkXMLPolyDataWriter.h>

#include <fstream>

namespace itk::icseg::command
{

namespace
{
/** VTK's own STL writer sits in a module that loads twenty more libraries, on Debian a copyleft one among them. */
bool
WriteStl(vtkPolyData & mesh, const Path & path)
{
  std::ofstream              out(path, std::ios::binary);
  const std::array<char, 80> header{ "icseg SPACE=LPS" };
  const auto                 triangles = static_cast<uint32_t>(mesh.GetNumberOfPolys());
  out.write(header.data(), header.size());
  vtkByteSwap::SwapLERangeWrite(&triangles, 1, &out);

  const vtkNew<vtkIdList> corners;
  for (uint32_t triangle = 0; triangle < triangles; ++triangle)
  {
    // The normal comes first, and two unused bytes last.
    std::array<double, 12> vectors{};
    mesh.GetPolys()->GetCellAtId(triangle, corners);
    for (vtkIdType corner = 0; corner < 3; ++corner)
    {
      mesh.GetPoint(corners->GetId(corner), &vectors[3 * (corner + 1)]);
    }
    vtkTriangle::ComputeNormal(&vectors[3], &vectors[6], &vectors[9], vectors.data());
    std::array<float, 12> record{};
    std::copy(vectors.begin(), vectors.end(), record.begin());
    vtkByteSwap::SwapLERangeWrite(record.data(), record.size(), &out);
    out.put(0).put(0);
  }
  out.close();
  return out.good();
}

template <typename TWriter>
bool
WriteWith(TWriter & writer, vtkPolyData & mesh, const Path & path)
{
  writer.SetInputData(&mesh);
  writer.SetFileName(path.c_str());
  return writer.Write() != 0 && writer.GetErrorCode() == vtkErrorCode::NoError;
}

bool
WritePly(vtkPolyData & mesh, const Path & path)
{
  const vtkNew<vtkPLYWriter> writer;
  writer->AddComment("SPACE=LPS");
  return WriteWith(*writer, mesh, path);
}

bool
WriteVtp(vtkPolyData & mesh, const Path & path)
{
  const vtkNew<vtkStringArray> space;
  space->SetName("SPACE");
  space->InsertNextValue("LPS");
  mesh.GetFieldData()->AddArray(space);
  const vtkNew<vtkXMLPolyDataWriter> writer;
  writer->EncodeAppendedDataOff();
  writer->SetHeaderTypeToUInt64();
  writer->SetIdTypeToInt32();
  writer->SetCompressionLevel(1);
  if (constexpr vtkIdType ManyTriangles = 2'000'000; mesh.GetNumberOfPolys() > ManyTriangles)
  {
    writer->SetCompressorTypeToLZ4(); // zlib, on its one thread, would take as long as making the surfaces.
  }
  return WriteWith(*writer, mesh, path);
}
} // namespace

void
WriteMesh(vtkPolyData & mesh, const Path & path)
{
  // Failures are reported below, once.
  vtkObject::GlobalWarningDisplayOff();
  const std::string extension = ExtensionOf(path);
  errno = 0;
  const bool isWritten = extension == ".stl"   ? WriteStl(mesh, path)
                         : extension == ".ply" ? WritePly(mesh, path)
                                               : WriteVtp(mesh, path);
  VerifyDiskTookIt();
  if (!isWritten)
  {
    throw Error("could not be written whole. The disk may be full.");
  }
}

} // namespace itk::icseg::command
