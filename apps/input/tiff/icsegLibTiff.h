#ifndef icsegLibTiff_h
#define icsegLibTiff_h

// The command uses ITK's own libtiff, since Debian's links a copyleft codec. An installed ITK may lack that copy's
// header. The system's then declares the same functions, which ITK has only renamed.
#if __has_include("itk_tiff.h")
#  include "itk_tiff.h"
#else
#  define TIFFClose itk_TIFFClose
#  define TIFFCurrentDirOffset itk_TIFFCurrentDirOffset
#  define TIFFFindField itk_TIFFFindField
#  define TIFFGetField itk_TIFFGetField
#  define TIFFGetFieldDefaulted itk_TIFFGetFieldDefaulted
#  define TIFFIsByteSwapped itk_TIFFIsByteSwapped
#  define TIFFIsCODECConfigured itk_TIFFIsCODECConfigured
#  define TIFFIsTiled itk_TIFFIsTiled
#  define TIFFNumberOfStrips itk_TIFFNumberOfStrips
#  define TIFFNumberOfTiles itk_TIFFNumberOfTiles
#  define TIFFOpen itk_TIFFOpen
#  define TIFFRewriteDirectory itk_TIFFRewriteDirectory
#  define TIFFReadDirectory itk_TIFFReadDirectory
#  define TIFFReadEncodedStrip itk_TIFFReadEncodedStrip
#  define TIFFReadEncodedTile itk_TIFFReadEncodedTile
#  define TIFFSetErrorHandler itk_TIFFSetErrorHandler
#  define TIFFSetField itk_TIFFSetField
#  define TIFFSetSubDirectory itk_TIFFSetSubDirectory
#  define TIFFSetWarningHandler itk_TIFFSetWarningHandler
#  include <tiffio.h>
#endif

#endif
