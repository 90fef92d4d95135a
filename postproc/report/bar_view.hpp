#pragma once

#include "postproc/report/bar_figure.hpp"

namespace steelpost::postproc {

// How a bar is looked at.
struct BarView {
  Pose laid;  // from the bar to a room in which x runs right, y away from the viewer and z up
  Pose eye;   // from that room to the paper: x right, y up and z towards the viewer

  [[nodiscard]] Pose on_paper() const { return eye * laid; }
};

// Both poses only turn, so no view is a mirror image. A plane bar is seen square on, with its longest leg level. A bar
// in space is seen from above, from where its legs hide each other least.
BarView choose_view(const BarFigure& figure);

}  // namespace steelpost::postproc
