#include "icsegImageIO.h"

#include "itkJPEGImageIO.h"
#include "itkMetaImageIO.h"
#include "itkNiftiImageIO.h"
#include "itkNrrdImageIO.h"
#include "itkPNGImageIO.h"
#include "itkTIFFImageIO.h"
#include "itkVTKImageIO.h"

namespace itk::icseg::command
{
ImageIOBase::Pointer
CreateImageIO(Format format)
{
  switch (format)
  {
    case Format::Nifti:
      return NiftiImageIO::New().GetPointer();
    case Format::Nrrd:
      return NrrdImageIO::New().GetPointer();
    case Format::Meta:
      return MetaImageIO::New().GetPointer();
    case Format::Vtk:
      return VTKImageIO::New().GetPointer();
    case Format::Tiff:
      return TIFFImageIO::New().GetPointer();
    case Format::Png:
      return PNGImageIO::New().GetPointer();
    case Format::Jpeg:
      return JPEGImageIO::New().GetPointer();
    default:
      return nullptr;
  }
}

Geometry
GeometryOf(const ImageIOBase & io)
{
  const unsigned int dimensions = io.GetNumberOfDimensions();
  double             pixels = dimensions > 0 ? 1.0 : 0.0;
  for (unsigned int axis = 0; axis < dimensions; ++axis)
  {
    pixels *= static_cast<double>(io.GetDimensions(axis));
    if (axis >= NumberOfAxes && io.GetDimensions(axis) > 1)
    {
      throw Error("the image has " + std::to_string(dimensions) + " dimensions, with " +
                  std::to_string(io.GetDimensions(axis)) + " time points. Extract one volume.");
    }
  }
  constexpr double MostPixels = 0x1p40;
  if (pixels == 0 || pixels > MostPixels)
  {
    throw Error(pixels == 0 ? "the image has no pixels." : "the header gives a size past the limit of 2^40 pixels.");
  }

  Geometry geometry;
  geometry.dimension = dimensions > 2 ? 3 : 2;
  const unsigned int used = std::min<unsigned int>(dimensions, NumberOfAxes);
  for (unsigned int axis = 0; axis < used; ++axis)
  {
    const double              spacing = io.GetSpacing(axis);
    const std::vector<double> direction = io.GetDirection(axis);
    geometry.grid.size[axis] = static_cast<int64_t>(io.GetDimensions(axis));
    geometry.grid.spacing[axis] = std::abs(spacing);
    geometry.origin[axis] = io.GetOrigin(axis);
    for (unsigned int coordinate = 0; coordinate < used; ++coordinate)
    {
      geometry.axes[axis][coordinate] = spacing < 0 ? -direction[coordinate] : direction[coordinate];
    }
    const Point & unit = geometry.axes[axis];
    if (!std::isnormal(spacing) || !std::isfinite(geometry.origin[axis]) ||
        !std::isnormal(std::hypot(unit[0], unit[1], unit[2])))
    {
      throw Error("the header gives a spacing, origin or direction that is zero or not a number.");
    }
  }
  return geometry;
}

ScalarType
ComponentTypeOf(const ImageIOBase & io)
{
  switch (io.GetComponentType())
  {
    case IOComponentEnum::UCHAR:
      return ScalarType::UInt8;
    case IOComponentEnum::CHAR:
      return ScalarType::Int8;
    case IOComponentEnum::USHORT:
      return ScalarType::UInt16;
    case IOComponentEnum::SHORT:
      return ScalarType::Int16;
    case IOComponentEnum::UINT:
      return ScalarType::UInt32;
    case IOComponentEnum::INT:
      return ScalarType::Int32;
    case IOComponentEnum::ULONG:
      return ScalarTypeOf<unsigned long>();
    case IOComponentEnum::LONG:
      return ScalarTypeOf<long>();
    case IOComponentEnum::ULONGLONG:
      return ScalarType::UInt64;
    case IOComponentEnum::LONGLONG:
      return ScalarType::Int64;
    case IOComponentEnum::FLOAT:
      return ScalarType::Float;
    case IOComponentEnum::DOUBLE:
      return ScalarType::Double;
    default:
      throw Error("the pixel type is not supported.");
  }
}

void
SelectBox(ImageIOBase & io, const Box & box)
{
  ImageIORegion region(io.GetNumberOfDimensions());
  for (int axis = 0; axis < static_cast<int>(io.GetNumberOfDimensions()); ++axis)
  {
    region.SetIndex(axis, axis < NumberOfAxes ? box.begin[axis] : 0);
    region.SetSize(axis, axis < NumberOfAxes ? box.Extent(axis) : 1);
  }
  io.SetIORegion(region);
}

std::string
CauseOf(const std::exception & exception)
{
  if (dynamic_cast<const std::bad_alloc *>(&exception) != nullptr)
  {
    return "there is not enough memory.";
  }
  const auto * object = dynamic_cast<const ExceptionObject *>(&exception);
  std::string  cause = object != nullptr ? object->GetDescription() : exception.what();
  if (const size_t address = cause.find("(0x");
      address != std::string::npos && cause.find("): ", address) != std::string::npos)
  {
    cause.erase(0, cause.find("): ", address) + 3);
  }
  // MetaImageIO adds the text of errno, which is seldom the reason.
  return cause.substr(0, cause.find("\nReason:"));
}
} // namespace itk::icseg::command
