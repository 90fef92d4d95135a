#include "tests/support/nc_parts.hpp"

#include "postproc/formats/decimal.hpp"

namespace steelpost::test {
namespace {

class Description {
 public:
  void add(const std::string& name, std::initializer_list<double> figures) {
    std::string& line = lines_.emplace_back(name);
    for (const double figure : figures) line += " " + postproc::decimal(figure + 1e-5 / 3, 3);
  }

  void add_edge(const std::string& name, drivers::Edge edge, double first = 0, double second = 0) {
    if (edge.from.x + 0.37 * edge.from.y > edge.to.x + 0.37 * edge.to.y) edge = edge.reversed();
    const kernel::Point middle = edge.point_at(0.5);
    add(name, {edge.from.x, edge.from.y, middle.x, middle.y, edge.to.x, edge.to.y, first, second});
  }

  void add_contour(const std::string& name, const drivers::Contour& contour, drivers::Reference reference = {}) {
    for (const drivers::Edge& edge : contour) add_edge(name, edge, number(reference));
  }

  template <typename Holder>
  void add_work(const std::string& on, const Holder& holder, std::span<const drivers::Wall> walls) {
    const auto named = [&](const char* what, drivers::Face face) { return on + what + kernel::name_of(face); };
    for (const drivers::Wall& wall : walls) {
      add(named("wall ", wall.face), {number(wall.bevels_are_torch_angles)});
      add_contour(named("outline ", wall.face), wall.outline, wall.reference);
      for (const auto& each : wall.islands) add_contour(named("island ", wall.face), each.contour, each.reference);
      for (const auto& each : wall.openings) add_contour(named("opening ", wall.face), each.contour, each.reference);
      for (const auto& each : wall.bevels)
        add_edge(named("bevel ", wall.face), each.edge, each.angle.deg, each.start_height.mm);
    }
    for (const drivers::PartHole& entry : holder.holes) {
      const kernel::Hole& hole = entry.hole;
      add(named("hole ", entry.face),
          {hole.at.x, hole.at.y, hole.diameter.mm, hole.stretch.x, hole.stretch.y, hole.angle.deg, number(entry.kind),
           entry.depth.mm, entry.cone.deg, number(entry.process), number(entry.reference)});
    }
    for (const drivers::Mark& mark : holder.marks) {
      add(named("mark ", mark.face) + " " + mark.text,
          {mark.at.x, mark.at.y, mark.angle.deg, mark.height.mm, number(mark.rule), number(mark.reference)});
    }
    for (const drivers::Scribe& scribe : holder.scribes) {
      add_contour(named(scribe.kind == drivers::ScribeKind::powder ? "powder " : "punched ", scribe.face), scribe.path,
                  scribe.reference);
    }
  }

  std::string text() {
    std::ranges::sort(lines_);
    std::string all;
    for (const std::string& line : lines_) all += line + "\n";
    return all;
  }

  static double number(auto value) { return static_cast<int>(value); }

 private:
  std::vector<std::string> lines_;
};

}  // namespace

drivers::Part read_part(const std::string& text) {
  const postproc::Order order = read_text(text);
  REQUIRE_MESSAGE((order.items.size() == 1 && order.items[0].is_to_be_made()),
                  (order.findings.empty() ? std::string() : order.findings.back().message));
  return order.items[0].workpiece.as<drivers::Part>();
}

std::string described(const drivers::Part& part) {
  Description all;
  const kernel::Section& section = part.section;
  all.add("section " + part.profile + " " + part.grade,
          {Description::number(section.kind), section.height.mm, section.width.mm, section.flange.mm, section.web.mm,
           part.root_radius.mm, part.outer_radius.mm, part.stated_kg_per_m, part.stated_m2_per_m});
  all.add("length", {part.length.mm, part.saw_length.mm, part.start_mitre.web.deg, part.start_mitre.flange.deg,
                     part.finish_mitre.web.deg, part.finish_mitre.flange.deg});
  for (const drivers::Contour& contour : part.section_contours) all.add_contour("profile", contour);
  all.add_work("", part, part.walls);
  for (const drivers::InclinedPlane& plane : part.planes) {
    Description axes;
    for (const kernel::Vector each : {plane.origin, plane.x_axis, plane.y_axis}) axes.add("", {each.x, each.y, each.z});
    all.add_work("plane" + replaced_everywhere(axes.text(), "\n", ";"), plane, {&plane.wall, 1});
  }
  for (const auto& cut : part.cuts)
    all.add("cut", {cut.at.x, cut.at.y, cut.at.z, cut.outward.x, cut.outward.y, cut.outward.z});
  for (const auto& fold : part.folds)
    all.add("fold", {fold.from.x, fold.from.y, fold.to.x, fold.to.y, fold.angle.deg, fold.inner_radius.mm});
  for (const auto& point : part.camber)
    all.add("camber", {Description::number(point.face), point.x.mm, point.offset.mm});
  if (part.tolerance) all.add("tolerance", {part.tolerance->least.mm, part.tolerance->most.mm});
  for (const drivers::PartInfo& info : part.info) all.add("info " + info.name + ":" + info.text, {});
  return all.text();
}

std::string converted(const std::string& text, postproc::Target target, const std::string& expected) {
  postproc::Order order;
  const std::optional<std::string> result = postproc::convert("order", text, target, {}, order);
  CHECK_MESSAGE(codes_of(order) == expected, (order.findings.empty() ? std::string() : order.findings.back().message));
  return result.value_or("");
}

std::string xnc(const std::string& inside) {
  return R"(<NC-DATA>
<workpiece order="A1" drawing="D1" part-number="7" position="M1" material="S235" count="1" weightpm="0" surface="0">
<profile name="IPE200" family="I" length="1000" height="200" flange-height="100" flange-thickness="8.5" web-thickness="5.6">
)" + inside +
         "\n</profile></workpiece></NC-DATA>\n";
}

}  // namespace steelpost::test
