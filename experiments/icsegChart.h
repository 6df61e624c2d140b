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
#ifndef icsegChart_h
#define icsegChart_h

#include <array>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

namespace itk::icseg::experiments
{
/** Lines against the side of the image, as SVG. The sides and the marks of the other axis are evenly spaced. */
class Chart
{
public:
  Chart(const std::string & title, const std::vector<int> & sides, const std::vector<std::string> & marks)
  {
    m_Svg << "<svg xmlns='http://www.w3.org/2000/svg' width='580' height='320' font-family='sans-serif' font-size='13' "
             "text-anchor='middle'>\n<rect width='580' height='320' fill='white'/>\n";
    AddText(290, 24, title);
    AddText(265, 305, "Side of the image, in pixels");
    for (size_t mark = 0; mark < marks.size(); ++mark)
    {
      const double y = YOf(ShareOf(mark, marks.size()));
      m_Svg << "<path d='M70 " << y << "h390' stroke='#ddd'/>\n";
      AddText(42, y + 4, marks[mark]);
    }
    for (size_t side = 0; side < sides.size(); ++side)
    {
      AddText(XOf(ShareOf(side, sides.size())), 282, std::to_string(sides[side]));
    }
  }

  /** There is a height for each side, from 0 at the first mark to 1 at the last. */
  void
  AddLine(const std::vector<double> & heights, size_t colour, bool isDashed)
  {
    m_Svg << "<polyline fill='none' stroke-width='2' stroke='" << Colours[colour] << "' stroke-dasharray='"
          << (isDashed ? "5" : "none") << "' points='";
    for (size_t side = 0; side < heights.size(); ++side)
    {
      m_Svg << XOf(ShareOf(side, heights.size())) << ',' << YOf(heights[side]) << ' ';
    }
    m_Svg << "'/>\n";
  }

  void
  AddKey(const std::string & name, size_t colour)
  {
    AddText(520, 60 + 22 * static_cast<double>(colour), name, Colours[colour]);
  }

  bool
  Write(const std::string & path) const
  {
    return (std::ofstream(path) << m_Svg.str() << "</svg>" << std::endl).good();
  }

private:
  static constexpr std::array Colours{ "#0072b2", "#009e73", "#d55e00", "#cc79a7", "#e69f00", "#555555" };

  static double
  ShareOf(size_t index, size_t count)
  {
    return static_cast<double>(index) / static_cast<double>(count - 1);
  }

  static double
  XOf(double share)
  {
    return 70 + 390 * share;
  }

  static double
  YOf(double height)
  {
    return 260 - 210 * height;
  }

  void
  AddText(double x, double y, const std::string & words, const char * colour = "black")
  {
    m_Svg << "<text x='" << x << "' y='" << y << "' fill='" << colour << "'>" << words << "</text>\n";
  }

  std::ostringstream m_Svg;
};
} // namespace itk::icseg::experiments

#endif
