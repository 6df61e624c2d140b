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
#ifndef icsegDcmtk_h
#define icsegDcmtk_h

#include "common/icsegFormats.h"
#include "common/icsegSegmentStyle.h"
#include "common/icsegText.h"

#include <dcmtk/dcmdata/dcspchrs.h>
#include <dcmtk/dcmdata/dctk.h>

namespace itk::icseg::command
{
inline void
Check(const OFCondition & condition)
{
  if (condition.bad())
  {
    throw Error(std::string("DCMTK reports: ") + condition.text());
  }
}

/** Up to but not including a tag, if one is given. */
inline DcmDataset
LoadDicom(const Path & path, const DcmTagKey & until = DCM_UndefinedTagKey)
{
  if (!dcmDataDict.isDictionaryLoaded())
  {
    throw Error("DCMTK has no data dictionary. Set DCMDICTPATH to its dicom.dic.");
  }
  DcmFileFormat file;
  Check(file.loadFileUntilTag(path.c_str(), EXS_Unknown, EGL_noChange, DCM_MaxReadLength, ERM_autoDetect, until));
  Check(file.loadAllDataIntoMemory());
  return *file.getDataset();
}

inline std::string
TextOf(DcmItem & item, const DcmTagKey & tag)
{
  // DCMTK's own normalising takes quadratic time in the number of values.
  DcmElement * element = nullptr;
  OFString     text;
  if (item.findAndGetElement(tag, element).good())
  {
    element->getOFStringArray(text, OFFalse);
  }
  return Trimmed({ text.c_str(), text.size() });
}

inline bool
IsAscii(const std::string & text)
{
  return std::all_of(text.begin(), text.end(), [](unsigned char letter) { return letter < 0x80 && letter != 0x1B; });
}

/** Nothing if DCMTK does not know the character set, or the text is not in it. */
inline std::optional<std::string>
InUtf8(const std::string & text, const std::string & characterSet)
{
  // DCMTK takes a set with code extensions only in a list of several, though one alone is that set without them.
  const std::string name =
    characterSet.find('\\') == std::string::npos ? Replaced(characterSet, "ISO 2022 IR", "ISO_IR") : characterSet;
  DcmSpecificCharacterSet converter;
  OFString                converted;
  return IsAscii(text) ? text
         : converter.selectCharacterSet(name.c_str()).good() &&
             converter.convertString(text.c_str(), converted, "^=").good()
           ? std::optional<std::string>(converted.c_str())
           : std::nullopt;
}

/** The sequence that holds each of a segment's codes. A modifier's lies within the item of the code before it. */
inline const std::array<DcmTagKey, SegmentStyle::NumberOfRoles> CodeSequences{
  DCM_SegmentedPropertyCategoryCodeSequence,
  DCM_SegmentedPropertyTypeCodeSequence,
  DCM_SegmentedPropertyTypeModifierCodeSequence,
  DCM_AnatomicRegionSequence,
  DCM_AnatomicRegionModifierSequence
};

inline bool
IsModifier(int role)
{
  return role == SegmentStyle::TypeModifier || role == SegmentStyle::RegionModifier;
}
} // namespace itk::icseg::command

#endif
