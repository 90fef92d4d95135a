#pragma once

#include "postproc/formats/pss/piece.hpp"

// The body of a CUTOUT, and what it takes from a part.
namespace steelpost::postproc::pss {

// Less than this of a wall's thickness is rounding, and no work.
inline constexpr double kSkinMm = 0.06;

struct Span {
  double low_mm = 0;
  double high_mm = 0;
};

// What both cover. Each list rises, and has no overlaps.
std::vector<Span> common(std::span<const Span> a, std::span<const Span> b);

// The cutter is where `outward` times a point is at most `offset_mm`.
struct Facet {
  Vector outward;
  double offset_mm = 0;
};

// A ring in the x and z of `system`, drawn out along its y.
struct Cutter {
  Record record;
  Pose system;  // may be left-handed
  Contour ring;
  Span reach;

  // For a ring of lines. The two ends come last.
  [[nodiscard]] std::vector<Facet> facets() const;
  [[nodiscard]] bool is_convex() const;
  // Where a line runs inside, as distances along it.
  [[nodiscard]] std::vector<Span> spans(const Ray& line) const;
};

// A cutter as a wall sees it: in x, q and the depth through the wall, which is the part's Y or Z.
class WallCutter {
 public:
  WallCutter(Cutter cutter, Face wall, const kernel::WallSpan& span, Length length);

  [[nodiscard]] const Cutter& body() const { return body_; }
  [[nodiscard]] bool may_touch() const { return may_touch_; }
  [[nodiscard]] bool is_square() const { return lie_ == Lie::square; }
  // Where it takes all the steel between two depths. A skin of `skin_mm` may be left.
  [[nodiscard]] std::vector<Contour> through(Span depths, double skin_mm) const;
  // Depths that show every way in which it crosses the wall.
  [[nodiscard]] std::vector<double> telling_depths(double inset_mm) const;

 private:
  enum class Lie : std::uint8_t { square, parallel, oblique };

  [[nodiscard]] double depth_of(Point point) const;
  void straighten_arcs();
  [[nodiscard]] std::vector<Contour> through_convex(Span depths, double skin_mm) const;
  [[nodiscard]] std::vector<Contour> through_parallel(Span depths, double skin_mm) const;
  [[nodiscard]] std::vector<Contour> through_oblique(Span depths) const;
  [[nodiscard]] Contour image_at(double depth_mm) const;

  Cutter body_;
  Span wall_;
  kernel::Box around_;  // the wall, and a margin
  Lie lie_ = Lie::square;
  bool may_touch_ = false;
};

Contour ring_through(std::span<const Point> corners);
Contour rectangle(const kernel::Box& box);

// Gives the wall a bevel for each sloping facet that meets an edge of `ring`, which has the steel on its left. An edge
// is split where a bevel ends on it.
void add_bevels(std::span<const WallCutter> cutters, const kernel::WallSpan& span, Contour& ring, drivers::Wall& wall);
// What the wall's bevels take at that depth, and a little more at their ends.
std::vector<Contour> bevelled_at(const drivers::Wall& wall, const kernel::WallSpan& span, double depth_mm);

// A tube's wall, unrolled: where the cutter takes any of its thickness. `gap_mm` rises to the most that this is more
// than it takes at the other surface.
std::vector<Contour> unrolled(const Cutter& cutter, const drivers::Part& tube, double& gap_mm);

// Steel that a cutout parts from the rest is scrap, unless it is so large a `share` that it may be the member.
void note_loose_steel(double share, std::uint32_t line, Remarks& remarks);

// Gives each wall its outline, openings and bevels. `used` says for each cutter whether it takes steel.
void cut_walls(std::span<const Cutter> cutters, Piece& piece, std::vector<bool>& used, Remarks& remarks);

}  // namespace steelpost::postproc::pss
