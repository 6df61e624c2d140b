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
