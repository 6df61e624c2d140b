#include "icsegCohort.h"
#include "icsegJob.h"

int
main(int argc, char ** argv)
{
  using namespace itk::icseg::command;
  auto   parsed = ParseOptions(argc, argv);
  auto * options = std::get_if<Options>(&parsed);
  if (options == nullptr)
  {
    return *std::get_if<ExitStatus>(&parsed);
  }
  Console console(options->quiet);
  try
  {
    PrepareProcess();
    if (options->each)
    {
      return RunCohort(*options, console) ? Success : UnusableInput;
    }
    RunJob(*options, console);
    return Success;
  }
  catch (const std::exception & exception)
  {
    console.Failure(CauseOf(exception));
    return UnusableInput;
  }
}
