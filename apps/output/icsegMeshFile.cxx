#include "output/icsegMeshFile.h"

#include "output/icsegOutputFiles.h"

#include <vtkByteSwap.h>
#include <vtkCellArray.h>
#include <vtkErrorCode.h>
#include <vtkFieldData.h>
#include <vtkNew.h>
#include <vtkPLYWriter.h>
#include <vtkPolyData.h>
#include <vtkStringArray.h>
#include <vtkTriangle.h>
#include <vtkXMLPolyDataWriter.h>
#include <vtkZLibDataCompressor.h>

#include <libdeflate.h>

#include <fstream>

namespace itk::icseg::command
{
namespace
{
/** VTK's own STL writer sits in a module that loads twenty more libraries, on Debian a copyleft one among them. */
bool
WriteStl(vtkPolyData * mesh, const Path & path)
{
  std::ofstream              out(path, std::ios::binary);
  const std::array<char, 80> header{ "icseg SPACE=LPS" };
  const auto                 triangles = static_cast<uint32_t>(mesh->GetNumberOfPolys());
  out.write(header.data(), header.size());
  vtkByteSwap::SwapLERangeWrite(&triangles, 1, &out);

  vtkIdType         count = 0;
  const vtkIdType * corners = nullptr;
  for (mesh->GetPolys()->InitTraversal(); mesh->GetPolys()->GetNextCell(count, corners) != 0;)
  {
    // The normal comes first, and two unused bytes last.
    std::array<double, 12> vectors{};
    for (size_t corner = 0; corner < 3; ++corner)
    {
      mesh->GetPoint(corners[corner], &vectors[3 * (corner + 1)]);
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

/** Writes zlib's format in a third of zlib's time. It keeps its base's class name, which is what the file records. */
class QuickCompressor : public vtkZLibDataCompressor
{
public:
  static QuickCompressor *
  New()
  {
    auto * compressor = new QuickCompressor;
    compressor->InitializeObjectBase();
    return compressor;
  }

  size_t
  GetMaximumCompressionSpace(size_t size) override
  {
    return libdeflate_zlib_compress_bound(m_State.get(), size);
  }

protected:
  size_t
  CompressBuffer(const unsigned char * bytes, size_t size, unsigned char * packed, size_t room) override
  {
    return m_State ? libdeflate_zlib_compress(m_State.get(), bytes, size, packed, room) : 0;
  }

private:
  std::unique_ptr<libdeflate_compressor, void (*)(libdeflate_compressor *)> m_State{ libdeflate_alloc_compressor(1),
                                                                                     libdeflate_free_compressor };
};

template <typename TWriter>
bool
WriteWith(TWriter & writer, vtkPolyData * mesh, const Path & path)
{
  writer.SetInputData(mesh);
  writer.SetFileName(path.c_str());
  return writer.Write() != 0 && writer.GetErrorCode() == vtkErrorCode::NoError;
}

bool
WritePly(vtkPolyData * mesh, const Path & path)
{
  const vtkNew<vtkPLYWriter> writer;
  writer->AddComment("SPACE=LPS");
  return WriteWith(*writer, mesh, path);
}

bool
WriteVtp(vtkPolyData * mesh, const Path & path)
{
  const vtkNew<vtkStringArray> space;
  space->SetName("SPACE");
  space->InsertNextValue("LPS");
  mesh->GetFieldData()->AddArray(space);
  const vtkNew<vtkXMLPolyDataWriter> writer;
  writer->SetCompressor(vtkNew<QuickCompressor>());
  writer->EncodeAppendedDataOff();
  return WriteWith(*writer, mesh, path);
}
} // namespace

void
WriteMesh(vtkPolyData * mesh, const Path & path)
{
  const std::string extension = ExtensionOf(path);
  const auto        write = extension == ".stl" ? WriteStl : extension == ".ply" ? WritePly : WriteVtp;
  errno = 0;
  const bool isWritten = write(mesh, path);
  VerifyDiskTookIt();
  if (!isWritten)
  {
    throw Error("could not be written whole. The disk may be full.");
  }
}
} // namespace itk::icseg::command
