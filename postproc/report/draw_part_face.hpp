#pragma once

#include "drivers/shapes/part.hpp"
#include "postproc/report/svg.hpp"

namespace steelpost::postproc {

// One wall or inclined plane, and what is ordered on it.
struct FaceView {
  std::string caption;
  drivers::Face face = drivers::Face::v;
  bool shows_making = true;                // the recipe's tasks and the simulated piece have its coordinates
  bool goes_round = false;                 // it is the whole surface, unrolled
  std::vector<drivers::Contour> outlines;  // none for a plane that is not cut
  std::vector<drivers::Contour> cut_outs;
  std::vector<drivers::Bevel> bevels;
  bool has_torch_angles = false;
  std::vector<drivers::PartHole> holes;
  std::vector<drivers::Mark> marks;
  std::vector<drivers::Scribe> scribes;
  std::vector<drivers::Fold> folds;

  // Its viewer sees q run downwards when x runs to the right.
  [[nodiscard]] bool is_flipped() const { return face == drivers::Face::o || face == drivers::Face::h; }
  // All its lines.
  [[nodiscard]] std::vector<drivers::Edge> edges() const;
};

// In the order in which the section unfolds, and then the planes. The outlines are the recipe's, where there is one.
std::vector<FaceView> views_of(const drivers::Part& part, const drivers::Recipe* recipe);

void draw_face(const FaceView& view, const Projection& project, Svg& svg);
// Such as "4 × Ø22", "2 × M16", "R20" and "mark “B1”".
std::vector<std::string> notes_on(const FaceView& view, Units units);
// The points whose x and q are written out.
std::vector<Point> measured_points(const FaceView& view);

// Seen from the start, with the faces' letters round it, within `room`. Nothing for a plate.
void draw_section(const drivers::Part& part, const kernel::Box& room_px, Svg& svg);

}  // namespace steelpost::postproc
