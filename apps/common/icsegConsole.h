#ifndef icsegConsole_h
#define icsegConsole_h

#include <string>

namespace itk::icseg::command
{
/** All that the command says, on standard error.
 *
 * The file libraries print complaints of their own, so while this object lives it keeps the stream to itself. */
class Console
{
public:
  explicit Console(bool quiet);
  ~Console();
  Console(const Console &) = delete;
  Console &
  operator=(const Console &) = delete;

  void
  Notice(const std::string & message);

  /** Printed even when quiet. */
  void
  Failure(const std::string & message);

  /** Draws a bar, on a terminal only. */
  void
  Progress(double fraction);

private:
  void
  Write(const std::string & text) const;

  bool m_Quiet;
  int  m_Stream;
  int  m_Percent{ -1 };
};
} // namespace itk::icseg::command

#endif
