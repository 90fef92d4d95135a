#pragma once

#include "drivers/job/job_writer.hpp"
#include "drivers/shapes/part.hpp"

namespace steelpost::drivers {

struct PartShape {
  // A straight edge of a tube, whose cut face leans through it. Positive leaves the inside longer.
  struct Lean {
    Point from;
    Point to;
    Angle angle;
  };
  struct Wall {
    Face face = Face::v;
    Contour outline;
    std::vector<Contour> openings;  // holes too
    Reference reference = Reference::none;
    std::vector<Reference> references;  // one for each opening, or none
    std::vector<Lean> leans;
    Length width;  // of the section's wall as ordered; 0 for a plate
  };
  // What the marker draws. One edge of no length is a centre mark.
  struct Line {
    Face face = Face::v;
    Contour path;
    ScribeKind kind = ScribeKind::punched;
    Reference reference = Reference::none;
  };
  // job.fbs explains these two.
  struct Recess {
    enum class Form : std::uint8_t { bore, cone, thread, left_thread };
    Face face = Face::v;
    Form form = Form::bore;
    Point from;
    Point to;
    Length diameter;
    Length depth;
    Angle cone;
    Length pitch;
    Reference reference = Reference::none;
  };
  struct Slope {
    Face face = Face::v;
    Edge edge;
    Angle angle;
    Length start_height;
    Length thickness;
    Reference reference = Reference::none;
  };
  std::vector<Wall> walls;
  std::vector<Line> lines;
  std::vector<Recess> recesses;
  std::vector<Slope> slopes;
};

StoredShape store(JobWriter& job, const PartShape& shape);

}  // namespace steelpost::drivers
