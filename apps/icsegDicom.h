#ifndef icsegDicom_h
#define icsegDicom_h

#include "icsegInputImage.h"

#include "itkImageIOBase.h"

namespace itk::icseg::command
{
/** A reader for one DICOM image, or null if the file is something else. Throws an Error if it is damaged DICOM. */
ImageIOBase::Pointer
CreateDicomIO(const Path & path);

/** Opens the series under `folder`. If there are several, `choice` is the number or UID of one. */
std::unique_ptr<InputImage>
OpenDicomSeries(const Path & folder, const std::string & choice);
} // namespace itk::icseg::command

#endif
