#ifndef icsegItkIO_h
#define icsegItkIO_h

#include "common/icsegFormats.h"

#include "itkImageIOBase.h"

namespace itk::icseg::command
{
/** Restricts the next read or write to `box`. */
void
SelectBox(ImageIOBase & io, const Box & box);

/** Runs `action`, and strips ITK's source position and object address from what it throws. */
void
CallItk(const std::function<void()> & action);
} // namespace itk::icseg::command

#endif
