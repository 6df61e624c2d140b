#ifndef icsegText_h
#define icsegText_h

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace itk::icseg::command
{
/** Without the blanks, line ends and zero bytes around it. */
std::string
Trimmed(const std::string & text);

/** Changes ASCII letters only, whatever the locale. */
std::string
Lowered(std::string text);

bool
StartsWith(const std::string & text, const std::string & start);

bool
IsUtf8(const std::string & text);

/** With each occurrence replaced. */
std::string
Replaced(std::string text, const std::string & from, const std::string & to);

/** The parts between any of the separators, without empty ones. */
std::vector<std::string>
Words(const std::string & text, const std::string & separators = " \t\r\n");

/** Nothing unless all of `word` is a number. */
std::optional<double>
NumberIn(const std::string & word);

/** Throws an Error, which calls the text `name`, if a word is not a number. */
std::vector<double>
NumbersIn(const std::string & text, const std::string & name, const std::string & separators = " \t\r\n");

/** Throws likewise unless `number` is whole and in the range. */
int64_t
WholeNumber(double number, const std::string & name, int64_t lowest, int64_t highest = int64_t{ 1 } << 53);

int64_t
WholeNumberIn(const std::string & text, const std::string & name, int64_t lowest, int64_t highest = int64_t{ 1 } << 53);
} // namespace itk::icseg::command

#endif
