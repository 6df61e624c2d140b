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
#ifndef icsegInputImage_h
#define icsegInputImage_h

#include "input/icsegImageFile.h"

namespace itk::icseg::command
{
/** What --channels asks for. */
struct ChannelChoice
{
  bool             isGiven{};
  std::vector<int> numbers; ///< From 0. None means all but an alpha.
};

struct ReadSettings
{
  Content       content{};
  ChannelChoice channels{};
  std::string   series{};
  bool          overTime{}; ///< Time points are read one by one, and are not channels.
  bool          asSuv{};
  bool          needsWholeNumbers{};

  const ImageFile * image{}; ///< That on which it is to be laid, if any.
  bool              resamples{};
};

/** The chosen channels of a file, as the engine reads them. Pixels are read when they are asked for. */
class InputImage : public Source
{
public:
  /** Opens a file or a folder. Throws a FileError. */
  InputImage(const Path & path, ReadSettings settings);

  Slab
  Read(int64_t begin, int64_t end) override;

  /** Frees the pixels. Another Read() goes back to the file. */
  void
  DropPixels();

  int
  NumberOfTimePoints() const
  {
    return m_TimePoints;
  }

  /** An image without time serves them all. Until the last, a compressed file is kept open and not read to its end. */
  void
  SelectTime(int time, bool isLast);

  void
  SelectLayer(std::optional<int> layer);

  const Path &
  GetPath() const
  {
    return m_Path;
  }

  const ImageFile &
  GetFile() const
  {
    return *m_File;
  }

  ScalarType
  GetType() const
  {
    return m_MakesGrey ? ScalarType::Double : m_File->type;
  }

  int
  NumberOfChannels() const
  {
    return m_MakesGrey ? 1 : static_cast<int>(m_Chosen.size());
  }

  /** What the user should know of how it was read. Complete once the pixels have been. */
  std::vector<std::string>
  Notices() const;

private:
  void
  Choose();

  void
  Load(int64_t begin, int64_t end);

  /** Whether the chosen channels are the samples of one volume, in their order. */
  bool
  IsAsStored() const;

  void
  ReadChannels(int64_t begin, int64_t end);

  void
  MakeGrey(int64_t pixels);

  void
  RoundLabels(int64_t pixels);

  Path                       m_Path;
  ReadSettings               m_Settings;
  std::unique_ptr<ImageFile> m_File;
  std::vector<int>           m_Chosen; ///< Components: the samples of one volume after another.
  int                        m_TimePoints{ 1 };
  int                        m_Time{};
  bool                       m_IsLastTime{ true };
  bool                       m_MakesGrey{};
  bool                       m_HadColour{};
  std::shared_ptr<char>      m_Pixels;
  uint64_t                   m_Capacity{};
  std::vector<double>        m_Grey;
  Slab                       m_Slab;
};
} // namespace itk::icseg::command

#endif
