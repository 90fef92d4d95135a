#pragma once

#include <span>
#include <string>
#include <string_view>

#include "postproc/report/bar_figure.hpp"
#include "postproc/report/spots.hpp"

namespace steelpost::postproc {

struct BarStyle {
  Point room_px;  // for the bar, without its figures
  double least_thickness_px = 0;
  double most_thickness_px = 0;
};

// Under the simulated piece `formed`, and with the findings that have a spot on it.
std::string draw_bar(const BarFigure& figure, const BarStyle& style, std::span<const FormedLine> formed,
                     std::string_view title, Findings spots = {});

}  // namespace steelpost::postproc
