#include "drivers/emit/dxf.hpp"

#include <absl/strings/str_format.h>

#include <map>
#include <ostream>
#include <sstream>

#include "drivers/emit/numbers.hpp"
#include "drivers/job/part_shape.hpp"
#include "drivers/shapes/holes.hpp"

namespace steelpost::drivers {
namespace {

constexpr double kLabelMm = 8;
constexpr double kNoteMm = 4;
constexpr double kFaceGapMm = 80;
// R12 holds 255 characters in a value.
constexpr std::size_t kMostTextLength = 240;

struct Layer {
  const char* name;
  int colour;
};

constexpr Layer kOutline{"OUTLINE", 7};
constexpr Layer kOpenings{"OPENINGS", 7};
constexpr Layer kMarks{"MARKS", 3};
constexpr Layer kScribes{"SCRIBES", 3};
constexpr Layer kFolds{"FOLDS", 1};
constexpr Layer kBevels{"BEVELS", 6};
constexpr Layer kLabel{"LABEL", 8};
// As `HoleKind`.
constexpr std::array<Layer, 7> kHoleLayers{{{"HOLES", 7},
                                            {"BLIND_HOLES", 5},
                                            {"THREADS", 4},
                                            {"LEFT_THREADS", 4},
                                            {"COUNTERSINKS", 5},
                                            {"COUNTERBORES", 5},
                                            {"CENTRE_MARKS", 3}}};

// In DXF text, \ ^ and %% begin codes of their own.
std::string text_value(const std::string& text) {
  std::string safe;
  for (const std::uint32_t glyph : glyphs_of(text)) {
    if (safe.size() > kMostTextLength) return safe + "...";
    if (glyph < ' ' || glyph > 0xFFFF) {
      safe += glyph < ' ' ? ' ' : '?';
    } else if (glyph > '~' || glyph == '\\' || glyph == '^' || glyph == '%') {
      safe += absl::StrFormat("\\U+%04X", glyph);
    } else {
      safe += static_cast<char>(glyph);
    }
  }
  return safe;
}

class Drawing {
 public:
  explicit Drawing(Units units) : units_(units) {}

  // What follows is moved by `shift`. Work on the far side of a wall gets a layer of its own.
  void view(Point shift, bool is_far_side) {
    shift_ = shift;
    is_far_side_ = is_far_side;
  }

  void path(Layer layer, std::span<const Edge> edges) {
    if (edges.empty()) return;
    const bool is_closed = distance(edges.front().from, edges.back().to) < 1e-6;
    entity("POLYLINE", layer);
    body_ << "66\n1\n10\n0\n20\n0\n30\n0\n70\n" << (is_closed ? "1\n" : "0\n");
    const auto vertex = [&](Point at, Angle sweep) {
      entity("VERTEX", layer);
      point(at);
      if (sweep.deg != 0) body_ << "42\n" << plain_decimal(kernel::tangent(sweep * 0.25), 10) << '\n';
    };
    for (const Edge& edge : edges) vertex(edge.from, edge.sweep);
    if (!is_closed) vertex(edges.back().to, {});
    entity("SEQEND", layer);
  }

  void hole(Layer layer, const kernel::Hole& hole) {
    kernel::HoleEdges edges;
    if (!hole.is_round()) return path(layer, kernel::outline_of(hole, edges));
    entity(hole.diameter.mm > 0 ? "CIRCLE" : "POINT", layer);
    point(hole.at);
    if (hole.diameter.mm > 0) body_ << "40\n" << coordinate(hole.diameter.mm / 2, units_) << '\n';
  }

  void text(Layer layer, Point at, const std::string& words, double height_mm = kNoteMm, Angle angle = {}) {
    entity("TEXT", layer);
    point(at);
    body_ << "40\n"
          << coordinate(height_mm, units_) << "\n1\n"
          << text_value(words) << "\n50\n"
          << plain_decimal(angle.deg, 4) << '\n';
  }

  void finish(std::ostream& file) const {
    file << kDxfStart << "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n9\n$INSUNITS\n70\n"
         << (units_.inches ? "1" : "4") << "\n0\nENDSEC\n0\nSECTION\n2\nTABLES\n"
         << "0\nTABLE\n2\nLTYPE\n70\n1\n0\nLTYPE\n2\nCONTINUOUS\n70\n0\n3\nSolid\n72\n65\n73\n0\n40\n0\n0\nENDTAB\n"
         << "0\nTABLE\n2\nLAYER\n70\n"
         << std::to_string(colours_.size()) << '\n';
    for (const auto& [name, colour] : colours_)
      file << "0\nLAYER\n2\n" << name << "\n70\n0\n62\n" << std::to_string(colour) << "\n6\nCONTINUOUS\n";
    file << "0\nENDTAB\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n" << body_.str() << "0\nENDSEC\n0\nEOF\n";
  }

 private:
  void entity(const char* type, Layer layer) {
    const std::string name = std::string(layer.name) + (is_far_side_ ? "_FAR_SIDE" : "");
    colours_.emplace(name, layer.colour);
    body_ << "0\n" << type << "\n8\n" << name << '\n';
  }

  void point(Point at) {
    body_ << "10\n"
          << coordinate(at.x + shift_.x, units_) << "\n20\n"
          << coordinate(at.y + shift_.y, units_) << "\n30\n0\n";
  }

  Units units_;
  Point shift_;
  bool is_far_side_ = false;
  std::ostringstream body_;
  std::map<std::string, int> colours_;
};

std::string note_on(const PartHole& hole, Units units) {
  std::string note = hole.kind == HoleKind::countersink ? sentence({hole.cone}) : "";
  if (is_thread(hole)) note = "thread " + units.length(hole.hole.diameter.mm);
  if (hole.kind != HoleKind::through && hole.depth.mm > 0)
    note += (note.empty() ? "" : ", ") + units.length(hole.depth.mm) + " deep";
  return note;
}

void draw_work(const Part& part, const Wall& wall, Point shift, Units units, Drawing& drawing) {
  const auto is_here = [&](Face face, bool has_side) {
    drawing.view(shift, has_side && face != wall.face);
    return kernel::wall_seen_from(part.section, face) == wall.face;
  };
  for (const Opening& opening : wall.openings) drawing.path(kOpenings, opening.contour);
  for (const Bevel& bevel : wall.bevels) {
    drawing.path(kBevels, {&bevel.edge, 1});
    const Point under{0, bevel.angle.deg < 0 ? -1.5 * kNoteMm : 0};
    drawing.text(kLabel, bevel.edge.point_at(0.5) + under,
                 sentence({"bevel ", bevel.angle, " from ", units.length(bevel.start_height.mm)}));
  }
  for (const Fold& fold : part.folds) {
    if (wall.face != Face::v) break;
    const Edge line{fold.from, fold.to};
    drawing.path(kFolds, {&line, 1});
    const std::string radius = fold.inner_radius.mm > 0 ? ", inner radius " + units.length(fold.inner_radius.mm) : "";
    drawing.text(kLabel, line.point_at(0.5),
                 sentence({"fold ", fold.angle.deg < 0 ? "down " : "up ", fold.angle.magnitude(), radius}));
  }
  for (const PartHole& hole : part.holes) {
    if (!is_here(hole.face, hole.kind != HoleKind::through)) continue;
    drawing.hole(kHoleLayers.at(static_cast<std::size_t>(hole.kind)), hole.hole);
    if (const std::string note = note_on(hole, units); !note.empty())
      drawing.text(kLabel, hole.hole.at + Point{hole.hole.diameter.mm / 2 + 1, 0}, note);
  }
  for (const Mark& mark : part.marks) {
    if (is_here(mark.face, true)) drawing.text(kMarks, mark.at, mark.text, mark.height.mm, mark.angle);
  }
  for (const Scribe& scribe : part.scribes) {
    if (is_here(scribe.face, true)) drawing.path(kScribes, scribe.path);
  }
}

}  // namespace

void write_dxf(const Lot& lot, Units units, std::ostream& file) {
  const Part& part = lot.workpiece->as<Part>();
  Drawing drawing(units);
  Point shift;
  kernel::Box all;
  for (const Wall& wall : part.walls) {
    kernel::Box bounds;
    drawing.view(shift, false);
    for (const PartShape::Wall& made : lot.recipe->part_as_made()->walls) {
      if (made.face != wall.face) continue;
      drawing.path(kOutline, made.outline);
      bounds.include(kernel::bounds_of(made.outline));
    }
    if (bounds.empty()) continue;
    if (part.section.kind != kernel::SectionKind::plate)
      drawing.text(kLabel, {bounds.low.x, bounds.high.y + kNoteMm}, sentence({"Face ", name_of(wall.face)}), kLabelMm);
    draw_work(part, wall, shift, units, drawing);
    all.include(bounds.low + shift);
    shift.y += bounds.high.y + kFaceGapMm;
  }

  drawing.view({}, false);
  std::vector<std::string> lines{sentence({"Mark: ", lot.label.id}), "Grade: " + part.grade,
                                 "Quantity: " + std::to_string(lot.count), "Profile: " + part.profile};
  if (part.section.kind == kernel::SectionKind::plate)
    lines.push_back("Thickness: " + units.length(part.section.web.mm));
  if (!lot.label.order.empty()) lines.push_back(sentence({"Order: ", lot.label.order}));
  lines.push_back(sentence({"Units: ", units.name()}));
  Point at = all.low - Point{0, kLabelMm};
  for (const std::string& line : lines) drawing.text(kLabel, at = at - Point{0, 1.5 * kLabelMm}, line, kLabelMm);
  drawing.finish(file);
}

}  // namespace steelpost::drivers
