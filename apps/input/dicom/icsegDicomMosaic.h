#ifndef icsegDicomMosaic_h
#define icsegDicomMosaic_h

#include "input/dicom/icsegDicomFile.h"

#include "gdcmDataSet.h"

// A mosaic holds the slices of a volume as the tiles of one picture. Siemens and United Imaging write them.
namespace itk::icseg::command
{
bool
IsMosaic(const gdcm::DataSet & data);

/** From the frame of the whole picture to one for each tile. If the file does not say where they lie, the one frame
 * gets an obstacle. */
std::vector<DicomFrame>
TilesOf(const DicomFrame & picture, const gdcm::DataSet & data);

/** The file as the one picture that it stores. */
DicomFile
PictureOf(const DicomFile & mosaic);

/** Copies the picture's tiles one after another. */
void
Untile(const DicomFile & mosaic, const char * picture, char * slices);
} // namespace itk::icseg::command

#endif
