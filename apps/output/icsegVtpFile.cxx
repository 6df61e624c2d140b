#include "output/icsegVtpFile.h"

#include "icsegShare.h"
#include "input/icsegPlainFile.h"

#include <libdeflate.h>

#include <fstream>
#include <numeric>

namespace itk::icseg::command
{
namespace
{
constexpr size_t TuplesPerBlock = size_t{ 1 } << 14;

std::string
Compress(const char * bytes, size_t count)
{
  constexpr int                                                                   Level = 1;
  const std::unique_ptr<libdeflate_compressor, void (*)(libdeflate_compressor *)> state{
    libdeflate_alloc_compressor(Level), libdeflate_free_compressor
  };
  if (!state)
  {
    throw std::bad_alloc();
  }
  std::string packed(libdeflate_zlib_compress_bound(state.get(), count), '\0');
  return packed.substr(0, libdeflate_zlib_compress(state.get(), bytes, count, packed.data(), packed.size()));
}

/** Where each triangle's corners end among all. */
void
CopyEnds(size_t begin, size_t end, int32_t * ends)
{
  std::generate_n(ends, end - begin, [&begin] { return static_cast<int32_t>(3 * ++begin); });
}

/** The arrays that follow the XML. Each is a table of sizes, and then blocks that are compressed one by one. */
class AppendedData
{
public:
  explicit AppendedData(const Executor & executor)
    : m_Executor(executor)
  {}

  /** Returns the element that refers to the values, which `copy(begin, end, values)` gives for a range of tuples. */
  template <typename T, size_t VComponents, typename TCopy>
  std::string
  Add(const std::string & attributes, size_t tuples, TCopy && copy)
  {
    constexpr size_t         TupleSize = VComponents * sizeof(T);
    std::vector<std::string> blocks((tuples + TuplesPerBlock - 1) / TuplesPerBlock);
    Share(m_Executor, blocks.size(), [&](size_t block) {
      const size_t   begin = block * TuplesPerBlock;
      const size_t   count = std::min(TuplesPerBlock, tuples - begin);
      std::vector<T> values(count * VComponents);
      copy(begin, begin + count, values.data());
      blocks[block] = Compress(reinterpret_cast<const char *>(values.data()), count * TupleSize);
    });

    std::vector<uint64_t> table{ blocks.size(), TuplesPerBlock * TupleSize, tuples % TuplesPerBlock * TupleSize };
    for (const std::string & block : blocks)
    {
      table.push_back(block.size());
    }
    const size_t offset =
      std::accumulate(m_Parts.begin(), m_Parts.end(), size_t{ 0 }, [](size_t sum, const std::string & part) {
        return sum + part.size();
      });
    m_Parts.emplace_back(reinterpret_cast<const char *>(table.data()), table.size() * sizeof(uint64_t));
    std::move(blocks.begin(), blocks.end(), std::back_inserter(m_Parts));
    return "<DataArray " + attributes + R"( format="appended" offset=")" + std::to_string(offset) + R"("/>)";
  }

  void
  Write(std::ostream & out) const
  {
    out << "<AppendedData encoding=\"raw\">\n_";
    for (const std::string & part : m_Parts)
    {
      out << part;
    }
    out << "\n</AppendedData>\n";
  }

private:
  const Executor &         m_Executor;
  std::vector<std::string> m_Parts;
};
} // namespace

bool
WriteVtp(const LabelledMesh & mesh, const Path & path, const Executor & executor)
{
  const size_t      triangles = mesh.NumberOfTriangles();
  AppendedData      data(executor);
  const std::string labels = data.Add<uint32_t, 1>(
    R"(type="UInt32" Name="Label")", triangles, [&](auto... range) { mesh.CopyLabels(range...); });
  const std::string points = data.Add<float, 3>(R"(type="Float32" Name="Points" NumberOfComponents="3")",
                                                mesh.NumberOfVertices(),
                                                [&](auto... range) { mesh.CopyCoordinates(range...); });
  const std::string corners = data.Add<int32_t, 3>(
    R"(type="Int32" Name="connectivity")", triangles, [&](auto... range) { mesh.CopyCorners(range...); });
  const std::string offsets = data.Add<int32_t, 1>(R"(type="Int32" Name="offsets")", triangles, CopyEnds);

  // The format spells a string as its character codes. These are of LPS.
  errno = 0;
  std::ofstream out(path, std::ios::binary);
  out
    << "<?xml version=\"1.0\"?>\n"
    << R"(<VTKFile type="PolyData" version="1.0" byte_order=")" << (IsBigEndian() ? "BigEndian" : "LittleEndian")
    << R"(" header_type="UInt64" compressor="vtkZLibDataCompressor">)"
    << "\n<PolyData>\n"
    << R"(<FieldData><Array type="String" Name="SPACE" NumberOfTuples="1" format="ascii">76 80 83 0</Array></FieldData>)"
    << "\n<Piece NumberOfPoints=\"" << mesh.NumberOfVertices() << R"(" NumberOfPolys=")" << triangles
    << "\">\n<CellData Scalars=\"Label\">" << labels << "</CellData>\n<Points>" << points << "</Points>\n<Polys>"
    << corners << offsets << "</Polys>\n</Piece>\n</PolyData>\n";
  data.Write(out);
  out << "</VTKFile>\n";
  out.close();
  return out.good();
}
} // namespace itk::icseg::command
