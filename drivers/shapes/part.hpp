#pragma once

#include <optional>

#include "drivers/workpiece.hpp"
#include "kernel/math/space.hpp"
#include "kernel/part/end_cut.hpp"
#include "kernel/part/hole.hpp"

// A piece of a rolled section or a plate, in the system of kernel/part/section.hpp, before any fold or camber.
//
// Every `face` here looks at a wall (`wall_seen_from`), and a depth counts from that side. A tube or a round bar has
// the one wall v: its outer surface unrolled, with q from 0 to pi D. q is 0 at Y = 0 and rises through the front.
namespace steelpost::drivers {

using kernel::Edge;

using Contour = std::vector<Edge>;

// What a q is to be true to, where the section is not rolled to its size: the highest q, the middle or q = 0.
enum class Reference : std::uint8_t { none, top, axis, bottom };

// A slope through a wall's thickness, along one edge of a contour, which is the edge before bevelling. A positive angle
// takes steel from `start_height` to the viewer's side, a negative one from the far side to `start_height`. An edge
// may have one of each, with a root face between them.
struct Bevel {
  Edge edge;
  Angle angle;          // from the wall's normal
  Length start_height;  // above the far side
  std::uint32_t line = 0;
};

struct Opening {
  Contour contour;
  std::uint32_t line = 0;
  Reference reference = Reference::none;
};

struct Wall {
  Face face = Face::v;
  Contour outline;  // empty where the part's length and mitres say it all; it may run either way round
  std::vector<Opening> openings;
  std::vector<Bevel> bevels;  // of the outline and the openings, as seen from `face`
  std::uint32_t line = 0;
  Reference reference = Reference::none;  // of the outline
  // Further outlines, where cuts leave the wall in several pieces that other walls hold together.
  std::vector<Opening> islands;
  // Tekla's pipes: the contour lies on the outer surface, and each angle is the torch's lean through that line.
  bool bevels_are_torch_angles = false;
};

// What the order demands or forbids.
enum class HoleProcess : std::uint8_t { any, drill, burn, punch, no_drill, no_burn, no_punch };

// `way` is drill, burn or punch.
constexpr bool allows(HoleProcess wanted, HoleProcess way) {
  if (wanted == HoleProcess::no_drill) return way != HoleProcess::drill;
  if (wanted == HoleProcess::no_burn) return way != HoleProcess::burn;
  if (wanted == HoleProcess::no_punch) return way != HoleProcess::punch;
  return wanted == HoleProcess::any || wanted == way;
}

// The hole under a countersink or a counterbore is a hole of its own at the same place.
enum class HoleKind : std::uint8_t {
  through,      // one wall; round, a slot or a rectangle
  blind,        // to `depth`; a pocket where it is not round
  thread,       // of the nominal diameter, to `depth`, or through where that is 0; its core hole is not listed
  left_thread,  // the same
  countersink,  // a cone with the hole's diameter at the surface; `depth` need not agree with `cone`
  counterbore,  // flat, to `depth`
  centre_mark,  // of no diameter
};

struct PartHole {
  Face face = Face::v;
  kernel::Hole hole;
  HoleProcess process = HoleProcess::any;
  std::uint32_t line = 0;
  HoleKind kind = HoleKind::through;
  Length depth;
  Angle cone;  // a countersink's included angle
  Reference reference = Reference::none;
};

enum class MarkRule : std::uint8_t {
  free,
  turns_with_part,
  exact,  // as ordered in every respect, or not at all
};

struct Mark {
  Face face = Face::v;
  Point at;
  Angle angle;
  Length height;
  std::string text;  // UTF-8
  std::uint32_t line = 0;
  Reference reference = Reference::none;
  MarkRule rule = MarkRule::free;
};

enum class ScribeKind : std::uint8_t { punched, powder };

// A line on the surface, such as the outline of a part that is to be welded on.
struct Scribe {
  Face face = Face::v;
  Contour path;  // open or closed, of at least one edge
  ScribeKind kind = ScribeKind::punched;
  Reference reference = Reference::none;
  std::uint32_t line = 0;
};

// A plane through the whole part. All steel on its outward side goes.
struct PlaneCut {
  kernel::Vector at;
  kernel::Vector outward;  // a direction
  std::uint32_t line = 0;
};

// Two points of a line on the flat plate, which need not reach its edges. A positive angle lifts the steel towards +Z.
struct Fold {
  Point from;
  Point to;
  Angle angle;
  Length inner_radius;  // 0 leaves it to the machine
  std::uint32_t line = 0;
};

// How far the finished part stands off its straight line in q, seen from `face`.
struct CamberPoint {
  Face face = Face::v;
  Length x;
  Length offset;
  std::uint32_t line = 0;
};

// What the length may be off by. It is shared out along the part.
struct LengthTolerance {
  Length least;
  Length most;
  std::uint32_t line = 0;
};

// Work on a surface that is none of the four faces. Its viewer stands on the side of x_axis × y_axis, and its work has
// the face v and the plane's own coordinates.
struct InclinedPlane {
  kernel::Vector origin;
  kernel::Vector x_axis;  // square directions
  kernel::Vector y_axis;
  Wall wall;
  std::vector<PartHole> holes;
  std::vector<Mark> marks;
  std::vector<Scribe> scribes;
  std::uint32_t line = 0;
};

// Such as the customer or the paint. Free text has no name.
struct PartInfo {
  std::string name;
  std::string text;
};

struct Part {
  kernel::Section section;
  std::string profile;
  std::string grade;
  Length length;
  kernel::Mitre start_mitre;
  kernel::Mitre finish_mitre;
  double stated_kg_per_m = 0;  // a plate's is for a square metre
  // One for each wall that the section has.
  std::vector<Wall> walls;
  std::vector<PartHole> holes;
  std::vector<Mark> marks;
  std::vector<Scribe> scribes;
  std::vector<Fold> folds;
  // A reader turns what it can of these two into mitres, outlines, bevels and work on the faces.
  std::vector<PlaneCut> cuts;
  std::vector<InclinedPlane> planes;
  std::vector<CamberPoint> camber;
  std::optional<LengthTolerance> tolerance;

  // Each is 0 where the order does not say.
  Length root_radius;
  Length outer_radius;
  Length saw_length;  // to where the mitres' lines would meet
  double stated_m2_per_m = 0;
  // The section in (Y, Z): its outline, anticlockwise, and then its hollows, clockwise. Only a special one needs it.
  std::vector<Contour> section_contours;
  std::vector<PartInfo> info;
};

// By an operation's number: the part's own marks, and then each plane's.
const Mark& mark_of(const Part& part, std::size_t number);

// The code points of valid UTF-8.
std::vector<std::uint32_t> glyphs_of(const std::string& text);

}  // namespace steelpost::drivers
