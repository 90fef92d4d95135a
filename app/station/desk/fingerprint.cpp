#include "app/station/desk/fingerprint.hpp"

#include <algorithm>
#include <cmath>

#include "app/station/desk/texts.hpp"
#include "drivers/shapes/bent_mesh.hpp"
#include "drivers/shapes/girder.hpp"
#include "drivers/shapes/part.hpp"
#include "postproc/assembly/assemble.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::station {
namespace {

using namespace drivers;

// Values as text that parts them clearly.
class Print {
 public:
  template <typename... Values>
  Print& operator()(const Values&... values) {
    (add(values), ...);
    return *this;
  }

  // In any sequence. An entry for which `print` adds nothing is left out.
  template <typename Entry, typename Visit>
  Print& set(const std::vector<Entry>& entries, Visit print) {
    std::vector<std::string> texts;
    for (const Entry& entry : entries) {
      Print own;
      print(own, entry);
      if (!own.text.empty()) texts.push_back(std::move(own.text));
    }
    std::ranges::sort(texts);
    return (*this)(packed(texts));
  }

  std::string text;

 private:
  void add(double value) { text.append(std::to_string(std::llround(value * 1000))).append(","); }
  void add(const std::string& value) { text.append(std::to_string(value.size())).append(":").append(value); }
  template <typename Word>
    requires std::is_enum_v<Word>
  void add(Word word) {
    add(static_cast<double>(word));
  }
  template <typename Entry>
  void add(const std::vector<Entry>& entries) {
    add(static_cast<double>(entries.size()));
    for (const Entry& entry : entries) add(entry);
  }
  void add(Length length) { add(length.mm); }
  void add(Angle angle) { add(angle.deg); }
  void add(Point point) { (*this)(point.x, point.y); }
  void add(const Vector& vector) { (*this)(vector.x, vector.y, vector.z); }
  void add(const Edge& edge) { (*this)(edge.from, edge.to, edge.sweep); }
  void add(const Stretch& stretch) { (*this)(stretch.from, stretch.to); }
  void add(const kernel::LatticeSection& section) { (*this)(section.length, section.shift, section.flat); }
  void add(const kernel::BarSegment& each) {
    (*this)(each.twist, each.bend, each.radius, each.length, each.rolled, each.pitch);
  }
};

void print_mesh(Print& print, const Mesh& mesh) {
  const Turning& turning = mesh.turning;
  print(mesh.density_percent, mesh.border_rows, turning.upside_down, turning.feed.value_or(Point{}),
        turning.from_stop.value_or(Length{-1}), mesh.bent ? mesh.bent->wanted_tool : BendingTool::any);
  print.set(mesh.wires, [&](Print& own, const Wire& wire) {
    own(wire.from, wire.to, wire.height, wire.diameter, postproc::upper_case(wire.grade), wire.layer, wire.weldable,
        wire.bends);
    own.set(wire.points, [](Print& inner, const WeldPoint& point) {
      inner(point.position, point.forbidden, point.output_percent, point.program, point.group);
    });
    if (!mesh.bent) return;
    const BentWire& bent = mesh.bent->wires[static_cast<std::size_t>(&wire - mesh.wires.data())];
    own(bent.origin, bent.x_axis, bent.z_axis, bent.segments);
  });
}

void print_girder(Print& print, const Girder& girder) {
  const kernel::GirderProfile& profile = girder.profile;
  print(postproc::upper_case(girder.type), girder.article, postproc::upper_case(girder.grade), girder.is_for_shear,
        girder.length, girder.period, girder.offset, girder.sections);
  print(profile.height, profile.width, profile.top_excess, profile.bottom_excess, profile.top_diameter,
        profile.bottom_diameter, profile.diagonal_diameter, profile.bend_radius);
  print.set(girder.points,
            [](Print& own, const GirderPoint& point) { own(point.kind, point.at, point.omitted, point.overlap); });
}

void print_wall(Print& print, const Wall& wall) {
  const auto print_opening = [](Print& own, const Opening& opening) { own(opening.contour, opening.reference); };
  print(wall.face, wall.outline, wall.reference, wall.bevels_are_torch_angles);
  print.set(wall.openings, print_opening).set(wall.islands, print_opening);
  print.set(wall.bevels, [](Print& own, const Bevel& bevel) { own(bevel.edge, bevel.angle, bevel.start_height); });
}

// Of a part, or of one of its inclined planes.
template <typename Surface>
void print_work(Print& print, const Surface& surface) {
  print.set(surface.holes, [](Print& own, const PartHole& each) {
    own(each.face, each.hole.at, each.hole.diameter, each.hole.stretch, each.hole.angle, each.process, each.kind,
        each.depth, each.cone, each.reference);
  });
  print.set(surface.marks, [](Print& own, const Mark& mark) {
    if (mark.line != postproc::kContactLine)
      own(mark.face, mark.at, mark.angle, mark.height, mark.text, mark.reference, mark.rule);
  });
  print.set(surface.scribes, [](Print& own, const Scribe& scribe) {
    if (scribe.line != postproc::kContactLine) own(scribe.face, scribe.path, scribe.kind, scribe.reference);
  });
}

void print_part(Print& print, const Part& part) {
  const kernel::Section& section = part.section;
  const LengthTolerance tolerance = part.tolerance.value_or(LengthTolerance{});
  print(section.kind, section.height, section.width, section.flange, section.web, postproc::upper_case(part.profile),
        postproc::upper_case(part.grade), part.length, part.start_mitre.web, part.start_mitre.flange,
        part.finish_mitre.web, part.finish_mitre.flange, tolerance.least, tolerance.most, part.root_radius,
        part.outer_radius, part.section_contours);
  print.set(part.walls, print_wall);
  print_work(print, part);
  print.set(part.folds, [](Print& own, const Fold& fold) { own(fold.from, fold.to, fold.angle, fold.inner_radius); });
  print.set(part.cuts, [](Print& own, const PlaneCut& cut) { own(cut.at, cut.outward); });
  print.set(part.camber, [](Print& own, const CamberPoint& point) { own(point.face, point.x, point.offset); });
  print.set(part.planes, [](Print& own, const InclinedPlane& plane) {
    print_wall(own(plane.origin, plane.x_axis, plane.y_axis), plane.wall);
    print_work(own, plane);
  });
}

// Its parts are items with shapes of their own.
void print_assembly(Print& print, const Assembly& assembly, const postproc::Order& order) {
  print.set(assembly.members, [&](Print& own, const Member& member) {
    own(member.is_main, member.origin, member.x_axis, member.y_axis,
        member.item ? order.items[*member.item].id : member.file);
  });
  print.set(assembly.seams, [](Print& own, const Seam& seam) { own(seam.kind, seam.throat, seam.path); });
}

}  // namespace

std::string shape_digest(const postproc::Order& order, std::size_t place) {
  const postproc::Item& item = order.items[place];
  const Workpiece& piece = item.workpiece;
  if (piece.is_empty()) return "";
  Print print;
  print(item.kind);
  if (const auto* bar = piece.find<Bar>()) print(bar->diameter, postproc::upper_case(bar->grade), bar->segments);
  if (const auto* mesh = piece.find<Mesh>()) print_mesh(print, *mesh);
  if (const auto* girder = piece.find<Girder>()) print_girder(print, *girder);
  if (const auto* part = piece.find<Part>()) print_part(print, *part);
  if (const auto* assembly = piece.find<Assembly>()) print_assembly(print, *assembly, order);
  print.set(item.extras->manual_work, [](Print& own, const postproc::ManualWork& work) {
    own(work.kind, work.place, work.position, work.type, work.maker);
  });
  return digest_of(print.text);
}

std::string details_of(const postproc::Item& item) {
  const postproc::Extras& extras = *item.extras;
  Print print;
  // A reinforcement item's id is often made of its place in the file, or is new in each export.
  print(item.kind, item.kind == postproc::ItemKind::part ? item.id : item.mark,
        item.status == postproc::ItemStatus::skipped, item.context->revision, item.context->delivery, item.at,
        item.heading, extras.machine, extras.bin);
  print.set(extras.stagger, [](Print& own, const postproc::Pose& pose) { own(pose.origin, pose.x_axis, pose.z_axis); });
  return digest_of(print.text);
}

}  // namespace steelpost::station
