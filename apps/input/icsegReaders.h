#ifndef icsegReaders_h
#define icsegReaders_h

#include "input/icsegImageFile.h"

namespace itk::icseg::command
{
// One function for each format, in a file of that name. Each throws an Error for a form that it cannot read rightly.

std::unique_ptr<ImageFile>
OpenMetaImage(const Path & path);

std::unique_ptr<ImageFile>
OpenMrc(const Path & path);

std::unique_ptr<ImageFile>
OpenNifti(const Path & path);

std::unique_ptr<ImageFile>
OpenNrrd(const Path & path);

std::unique_ptr<ImageFile>
OpenVtk(const Path & path);

std::unique_ptr<ImageFile>
OpenJpeg(const Path & path);

std::unique_ptr<ImageFile>
OpenPng(const Path & path, Content content);

/** `series` chooses among the images of an OME-TIFF. */
std::unique_ptr<ImageFile>
OpenTiff(const Path & path, Content content, const std::string & series);

/** A file, or all those under a folder. Null if none is a DICOM image. */
std::unique_ptr<ImageFile>
OpenDicom(const Path & path, const std::string & series);

/** Numbered TIFF or PNG slices. Null if the folder has none. */
std::unique_ptr<ImageFile>
OpenSliceFolder(const Path & folder, Content content, const std::string & series);

/** Chooses the reader, and names the file in its errors. */
std::unique_ptr<ImageFile>
OpenImageFile(const Path & path, Content content, const std::string & series = {});
} // namespace itk::icseg::command

#endif
