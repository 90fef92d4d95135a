#include "postproc/formats/pxml/bar.hpp"

namespace steelpost::postproc::pxml {
namespace {

constexpr std::size_t kMostSegments = 1000;
constexpr double kMostDeg = 100'000;

bool bends(const kernel::BarSegment& segment) { return segment.bend.magnitude().deg >= 1e-4; }

kernel::BarSegment read_segment(Node node, Document& document, Remarks& remarks) {
  Node twist;
  Node bend;
  Node length;
  Node radius;
  document.read_fields(node, {{"L", &length}, {"BendY", &bend}, {"R", &radius}, {"RotX", &twist}}, remarks,
                       [&](Node other, std::string_view) { document.pass_over(other, {}, remarks); });
  for (const char* name : {"L", "BendY", "R", "RotX"}) {
    if (attribute_of(node, name).empty()) continue;
    remarks.error("Misplaced", document.line_of(node),
                  {"has ", name, " as an attribute of a Segment. Write it as an element."});
  }
  const std::string_view type = attribute_of(node, "Type");
  if (!type.empty() && !same_ignoring_case(type, "normal")) {
    remarks.error(
        "NotSupported", document.line_of(node),
        {"has a segment of type ", quoted(type), "; this version makes normal segments only. Make it another way."});
  }
  return {{document.number(twist, -kMostDeg, kMostDeg, remarks)},
          {document.number(bend, -kMostDeg, kMostDeg, remarks)},
          {document.number(radius, 0, kFarthestMm, remarks)},
          {document.number(length, 0, kFarthestMm, remarks)}};
}

void read_point(Node node, const Document& document, BarEntry& entry, Remarks& remarks) {
  constexpr std::int64_t kBendingStep = -23;
  const std::int64_t type = document.integer(child_of(node, "WeldingPointType"), -1e6, 1e6, remarks).value_or(0);
  if (type >= -1) {
    if (entry.weld_point_line == 0) entry.weld_point_line = document.line_of(node);
  } else if (type == kBendingStep && document.number(child_of(node, "WeldingOutput"), -1e3, 1e3, remarks) != 0) {
    remarks.error("NotSupported", document.line_of(node),
                  {"gives a stretch in a bending step; this version does not allow for one. Remove it."});
  } else {
    remarks.warning(
        "NotHonoured", document.line_of(node),
        {"has a WeldingPoint of type ", type, " (a label, a colour or a hint), which this version does not act on."});
  }
}

// Where both R and the mandrel are given, the larger radius holds (PXML 3.10.13).
void apply_mandrel(Node device, const Document& document, drivers::Bar& bar, Remarks& remarks) {
  const std::string text = text_of(device);
  if (text.empty()) return;
  const auto bends_in = std::span(bar.segments).subspan(1);
  if (!parse_number(text)) {
    const bool needed =
        std::ranges::any_of(bends_in, [](auto& segment) { return bends(segment) && segment.radius.mm == 0; });
    remarks.add(needed ? Severity::error : Severity::warning, "UnknownMandrel", document.line_of(device),
                {"names the BendingDevice ", quoted(text), ", which is no diameter",
                 needed ? "" : ", so its R alone holds", ". Give the mandrel's diameter in mm."});
    return;
  }
  const kernel::Length mandrel{document.number(device, 0, kFarthestMm, remarks)};
  if (mandrel.mm == 0) return;
  for (kernel::BarSegment& segment : bends_in)
    segment.radius = std::max(segment.radius, (mandrel + bar.diameter) * 0.5);
}

void check_shape_mode(Node mode, const Document& document, const drivers::Bar& bar, Remarks& remarks) {
  if (document.outer_lengths) {
    remarks.error(
        "NotSupported", 0,
        {"has outer lengths (SegmentsHaveOuterLen); this version reads centre-line lengths only. Export those."});
  }
  // The modes agree up to a right angle.
  const auto acute = [](const kernel::BarSegment& segment) { return segment.bend.magnitude().deg > 90.001; };
  const std::string name = upper_case(text_of(mode));
  if (name.empty() || name == "REALISTIC" || name == "SCHEMATIC" || name == "UNDEFINED" ||
      std::ranges::none_of(std::span(bar.segments).subspan(1), acute)) {
    return;
  }
  remarks.error("NotSupported", document.line_of(mode),
                {"has a bend past 90° in the ShapeMode ", quoted(text_of(mode)),
                 "; this version reads those as realistic or schematic only. Export it in one of these."});
}

}  // namespace

bool BarEntry::is_bent() const {
  return bar.segments.size() > 1 && std::ranges::any_of(std::span(bar.segments).subspan(1), bends);
}

BarEntry read_bar(Node node, Document& document, Remarks& remarks) {
  BarEntry entry{.line = document.line_of(node)};
  std::vector<kernel::BarSegment>& segments = entry.bar.segments;
  struct {
    Node count, diameter, grade, x, y, z, heading, layer, mode, device, manual, machine;
  } field;
  const auto read_other = [&](Node child, std::string_view name) {
    if (same_ignoring_case(name, "Segment")) {
      if (segments.size() <= kMostSegments) segments.push_back(read_segment(child, document, remarks));
    } else if (same_ignoring_case(name, "WeldingPoint")) {
      read_point(child, document, entry, remarks);
    } else if (same_ignoring_case(name, "Spacer")) {
      if (remarks.failed()) return;
      remarks.error("NotSupported", document.line_of(child),
                    {"has a spacer; this version fits none. Order the spacers apart."});
    } else {
      document.pass_over(child, {"ArticleNo", "ExtIronWeight", "Bin", "Pos", "Note", "ContentIPTable"}, remarks);
    }
  };
  segments.reserve(6);
  document.read_fields(node,
                       {{"PieceCount", &field.count},
                        {"Diameter", &field.diameter},
                        {"SteelQuality", &field.grade},
                        {"X", &field.x},
                        {"Y", &field.y},
                        {"Z", &field.z},
                        {"RotZ", &field.heading},
                        {"ReinforcementType", &field.layer},
                        {"ShapeMode", &field.mode},
                        {"BendingDevice", &field.device},
                        {"NoAutoProd", &field.manual},
                        {"Machine", &field.machine}},
                       remarks, read_other);

  const auto coordinate = [&](Node each) { return document.number(each, -kFarthestMm, kFarthestMm, remarks); };
  entry.count = document.piece_count(field.count, node, remarks);
  entry.bar.diameter = {document.number(field.diameter, 0.1, 1000, remarks)};
  entry.bar.grade = as_valid_utf8(text_of(field.grade));
  entry.at = {coordinate(field.x), coordinate(field.y)};
  entry.height = {coordinate(field.z)};
  entry.heading = {document.number(field.heading, -kMostDeg, kMostDeg, remarks)};
  entry.layer = static_cast<std::int64_t>(std::clamp(parse_number(text_of(field.layer)).value_or(0), 0.0, 1e3));
  entry.not_to_be_made = document.flag(field.manual, remarks);

  if (field.diameter.empty() || segments.empty()) {
    remarks.error("MissingValue", entry.line,
                  {"has a Bar with no ", segments.empty() ? "Segment" : "Diameter", ". Add it."});
  } else if (entry.bar.diameter.mm == 0 && !remarks.failed()) {
    remarks.error("MissingValue", entry.line, {"has a Bar whose Diameter is nil. Give it."});
  } else if (segments.size() > kMostSegments) {
    remarks.error("TooLarge", entry.line,
                  {"has more than ", kMostSegments, " segments, which is the limit. Split it."});
  } else if (entry.is_bent()) {
    apply_mandrel(field.device, document, entry.bar, remarks);
    check_shape_mode(field.mode, document, entry.bar, remarks);
  }
  if (const std::string machine = text_of(field.machine); !machine.empty()) {
    remarks.warning("NotHonoured", document.line_of(field.machine),
                    {"asks for the machine ", quoted(machine), "; this version takes the first one that can make it."});
  }
  return entry;
}

}  // namespace steelpost::postproc::pxml
