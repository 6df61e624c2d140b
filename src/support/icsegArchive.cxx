#include "support/icsegArchive.h"

namespace itk::icseg
{

uint64_t
ArchiveMark()
{
  return 0x1C5E600000000000 + ICSEG_VERSION_NUMBER;
}

} // namespace itk::icseg
