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
#include "input/dicom/icsegSuv.h"

#include "common/icsegText.h"
#include "icsegSegmentation.h"

#include <ctime>

namespace itk::icseg::command
{
namespace
{
constexpr double Hour = 3600;
constexpr double Day = 24 * Hour;

[[noreturn]] void
Refuse(const std::string & field, const std::string & text)
{
  throw Error("--suv needs " + field + ", which " + (text.empty() ? "is missing." : "cannot be '" + text + "'."));
}

double
NumberBetween(const std::string & text, const std::string & field, double lowest, double highest)
{
  const double number = NumberIn(text).value_or(NAN);
  if (!(number >= lowest && number <= highest))
  {
    Refuse(field, text);
  }
  return number;
}

/** From HHMMSS.FFFFFF, whose later parts may be left out. Old files part them with colons. */
double
SecondsOfDay(const std::string & time, const std::string & field)
{
  std::string digits = Replaced(time, ":", "");
  digits.resize(digits.empty() ? 0 : std::max<size_t>(digits.size(), 6), '0');
  const double number = NumberBetween(digits, field, 0, 240000);
  return std::floor(number / 1e4) * Hour + std::fmod(std::floor(number / 100), 100) * 60 + std::fmod(number, 100);
}

/** An anonymiser may have emptied the date, and all such times then count as of one day. */
double
SecondsOf(const std::string & date, const std::string & time, const std::string & field)
{
  const int number = date.empty()
                       ? 19700101
                       : static_cast<int>(NumberBetween(Replaced(date, ".", ""), "the date of " + field, 1e4, 1e8));
  std::tm   day{};
  day.tm_year = number / 10000 - 1900;
  day.tm_mon = number / 100 % 100 - 1;
  day.tm_mday = number % 100;
  return static_cast<double>(timegm(&day)) + SecondsOfDay(time, field);
}

double
AcquisitionOf(const PetFields & slice)
{
  return SecondsOf(slice.acquisitionDate.empty() ? slice.seriesDate : slice.acquisitionDate,
                   slice.acquisitionTime,
                   "the acquisition time");
}

/** When the scan began. A series that was processed later may bear the time of that. */
double
StartOf(const PetFields & earliest)
{
  const auto series = [&] {
    return SecondsOf(earliest.seriesDate.empty() ? earliest.acquisitionDate : earliest.seriesDate,
                     earliest.seriesTime,
                     "the series time");
  };
  return earliest.acquisitionTime.empty() ? series()
         : earliest.seriesTime.empty()    ? AcquisitionOf(earliest)
                                          : std::min(series(), AcquisitionOf(earliest));
}

double
SecondsSinceInjection(const PetFields & slice, double moment, double halfLife)
{
  const std::string field = "the radiopharmaceutical's start time";
  const std::string stamp = slice.injectionDateTime.substr(0, slice.injectionDateTime.find_first_of("+-"));
  if (constexpr size_t Date = 8; stamp.size() > Date)
  {
    // Anonymisers often shift one date and not the other. The time of day then still serves a short-lived nuclide.
    const double seconds = moment - SecondsOf(stamp.substr(0, Date), stamp.substr(Date), field);
    if ((seconds < -Hour || seconds > 12 * halfLife) && halfLife > Day / 4)
    {
      Refuse(field, stamp);
    }
    return seconds >= -Hour && seconds <= 12 * halfLife ? seconds : seconds - Day * std::floor((seconds + Hour) / Day);
  }
  if (halfLife > Day / 2)
  {
    Refuse("the radiopharmaceutical's start date and time, since its half-life is long,", stamp);
  }
  // A dynamic scan starts a little before the injection. Any later time of day is one of the day before.
  const double seconds = moment - SecondsOfDay(slice.injectionTime, field);
  return seconds - Day * std::floor((seconds + Hour) / Day);
}
} // namespace

double
SuvFactorOf(const PetFields & slice, const PetFields & earliest)
{
  if (slice.units == "GML")
  {
    return slice.suvType.empty() || slice.suvType == "BW"
             ? 1.0
             : throw Error("--suv cannot use an SUV of the type " + slice.suvType + '.');
  }
  if (slice.units == "CNTS" && !slice.philipsSuvFactor.empty())
  {
    return NumberBetween(slice.philipsSuvFactor, "Philips's SUV scale factor", 1e-30, 1e30);
  }
  if (slice.units != "BQML")
  {
    Refuse("the units BQML or GML in the field Units", slice.units);
  }
  const double grams = 1000 * NumberBetween(slice.weight, "the patient's weight in kg", 1e-3, 700);
  const double dose = NumberBetween(slice.dose, "the radionuclide's total dose in Bq", 1e4, 1e12);
  if (slice.decayCorrection == "ADMIN")
  {
    return grams / dose;
  }
  if (slice.decayCorrection != "START" && slice.decayCorrection != "NONE")
  {
    Refuse("the decay correction", slice.decayCorrection);
  }
  const double halfLife = NumberBetween(slice.halfLife, "the radionuclide's half-life", 1, 1e12);
  if (slice.decayCorrection == "START")
  {
    return grams / dose * std::exp2(SecondsSinceInjection(slice, StartOf(earliest), halfLife) / halfLife);
  }
  // Uncorrected values are the mean over a frame, during which the activity falls.
  const double decay =
    std::log(2.0) * NumberBetween(slice.frameDuration, "the actual frame duration", 1e-3, 1e9) / 1000 / halfLife;
  return grams / dose * std::exp2(SecondsSinceInjection(slice, AcquisitionOf(slice), halfLife) / halfLife) * decay /
         -std::expm1(-decay);
}
} // namespace itk::icseg::command
