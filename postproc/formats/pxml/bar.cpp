#include "postproc/formats/pxml/bar.hpp"

#include "postproc/formats/pxml/points.hpp"
#include "postproc/formats/pxml/shape.hpp"
#include "postproc/formats/size_limits.hpp"

namespace steelpost::postproc::pxml {
namespace {

using kernel::Length;

bool is_acute(const BarSegment& segment) { return !segment.rolled && segment.bend.magnitude().deg > 90.001; }

// "Ø48" or "48 mm"
std::optional<double> named_diameter_mm(std::string_view text) {
  for (const std::string_view sign : {"Ø", "ø", "⌀"}) {
    if (text.starts_with(sign)) text.remove_prefix(sign.size());
  }
  if (text.ends_with("mm")) text.remove_suffix(2);
  const std::optional<double> number = parse_number(trimmed(text));
  return number > 0 && number < kFarthestMm && text.find(',') == std::string_view::npos ? number : std::nullopt;
}

class BarReader {
 public:
  BarReader(Node node, const Document& document, BarEntry& entry)
      : node_(node), document_(document), entry_(entry), segments_(entry.bar.segments), remarks_(entry.remarks) {}

  void read() {
    segments_.reserve(6);
    read_fields();
    if (field_.diameter.empty() || segments_.empty()) {
      remarks_.error("MissingValue", entry_.line,
                     {"has a Bar with no ", segments_.empty() ? "Segment" : "Diameter", ". Add it."});
    } else if (entry_.bar.diameter.mm == 0 && !remarks_.failed()) {
      remarks_.error("MissingValue", entry_.line, {"has a Bar whose Diameter is nil. Give it."});
    } else if (segments_.size() > kMostSegments) {
      remarks_.error("TooLarge", entry_.line,
                     {"has more than ", kMostSegments, " segments, which is the limit. Split it."});
    }
    if (remarks_.failed()) return;
    if (segments_.size() > 1) entry_.second_twist = segments_[1].twist;
    join_unbent(segments_);
    if (has_points_) main_mark_ = read_points(node_, document_, entry_, remarks_);
    if (entry_.is_bent()) make_realistic();
  }

 private:
  void read_fields() {
    document_.read_fields(node_,
                          {{"PieceCount", &field_.count},
                           {"Diameter", &field_.diameter},
                           {"SteelQuality", &field_.grade},
                           {"X", &field_.x},
                           {"Y", &field_.y},
                           {"Z", &field_.z},
                           {"RotZ", &field_.heading},
                           {"ReinforcementType", &field_.layer},
                           {"ShapeMode", &field_.mode},
                           {"BendingDevice", &field_.device},
                           {"NoAutoProd", &field_.manual}},
                          remarks_, [&](Node child, std::string_view name) { read_other(child, name); });
    const auto coordinate = [&](Node each) { return document_.number(each, -kFarthestMm, kFarthestMm, remarks_); };
    entry_.count = document_.piece_count(field_.count, node_, remarks_);
    entry_.bar.diameter = {document_.number(field_.diameter, 0.1, 1000, remarks_)};
    entry_.bar.grade = as_valid_utf8(text_of(field_.grade));
    entry_.at = {coordinate(field_.x), coordinate(field_.y), coordinate(field_.z)};
    entry_.heading = {document_.number(field_.heading, -kMostDeg, kMostDeg, remarks_)};
    if (!field_.layer.empty()) read_layer();
    entry_.not_to_be_made = document_.flag(field_.manual, remarks_);
  }

  void read_layer() {
    const std::string text = text_of(field_.layer);
    const std::optional<double> layer = parse_number(text);
    entry_.layer = static_cast<std::int64_t>(std::clamp(layer.value_or(0), 0.0, 1e3));
    if (layer || text.empty()) return;
    remarks_.warning(
        "BadValue", document_.line_of(field_.layer),
        {"has ", quoted(std::string_view(text)), " as its ReinforcementType, which is taken as 0: in a mesh ",
         "such a bar is welded. Write a number from 0 to 8."});
  }

  void read_other(Node child, std::string_view name) {
    const auto text = [&] { return as_valid_utf8(text_of(child)); };
    if (same_ignoring_case(name, "Segment")) {
      if (segments_.size() <= kMostSegments) read_segment(child);
    } else if (same_ignoring_case(name, "WeldingPoint") || same_ignoring_case(name, "Spacer") ||
               same_ignoring_case(name, kEndWorkTag)) {
      has_points_ = true;
    } else if (same_ignoring_case(name, "Pos")) {
      entry_.mark = text();
    } else if (same_ignoring_case(name, "Note")) {
      entry_.extras.note = text();
    } else if (same_ignoring_case(name, "Bin")) {
      entry_.extras.bin = text();
    } else if (same_ignoring_case(name, "Machine")) {
      entry_.extras.machine = machine_in(child);
    } else {
      document_.pass_over(child, {"ArticleNo", "ExtIronWeight", "ContentIPTable"}, remarks_);
    }
  }

  void read_segment(Node node) {
    Node twist;
    Node bend;
    Node length;
    Node radius;
    Node type;
    document_.read_row(node, {{"L", &length}, {"BendY", &bend}, {"R", &radius}, {"RotX", &twist}, {"Type", &type}},
                       remarks_);
    const bool spiral = is_spiral(node, type);
    const bool after_spiral = !segments_.empty() && segments_.back().rolled;
    const bool has_radius = !spiral && !after_spiral && !segments_.empty();
    const BarSegment segment{{document_.number(twist, -kMostDeg, kMostDeg, remarks_)},
                             {document_.number(bend, -kMostDeg, kMostDeg, remarks_)},
                             {has_radius ? document_.number(radius, 0, kFarthestMm, remarks_) : 0},
                             {document_.number(length, 0, kFarthestMm, remarks_)}};
    const bool outer = document_.has_outer_lengths(node);
    if (!segments_.empty() && outer != outer_lengths_) {
      remarks_.error("BadValue", document_.line_of(node),
                     {"has segments from two files, of which one has outer lengths. Include the whole Bar."});
    }
    outer_lengths_ = outer;
    if (spiral) return add_spiral(segment, document_.line_of(node));
    segments_.push_back(segment);
    if (after_spiral && bends(segment)) {
      remarks_.warning("BendAtSpiral", document_.line_of(node),
                       {"bends by ", segment.bend, " where a spiral ends, which PXML rules out. The bend is made ",
                        "right after the arc: put a segment of length 0 between them if that is meant."});
    }
  }

  bool is_spiral(Node segment, Node type_field) {
    const std::string as_element = type_field.empty() ? "" : field_of(segment, "Type");
    std::string_view type = as_element;
    for (const pugi::xml_attribute attribute : segment.attributes()) {
      const std::string_view name = xml::without_prefix(attribute.name());
      const auto is_named = [&](std::string_view field) { return same_ignoring_case(name, field); };
      if (is_named("Type") && *attribute.value() != 0) {
        type = trimmed(attribute.value());
      } else if (is_named("L") || is_named("BendY") || is_named("R") || is_named("RotX")) {
        remarks_.error("Misplaced", document_.line_of(segment),
                       {"has ", name, " as an attribute of a Segment. Write it as an element."});
      }
    }
    const bool spiral = same_ignoring_case(type, "spiral");
    if (!spiral && !type.empty() && !same_ignoring_case(type, "normal")) {
      remarks_.error("BadValue", document_.line_of(segment),
                     {"has a segment of type ", quoted(type), "; PXML has normal and spiral. Correct it."});
    }
    return spiral;
  }

  // Its L is its radius, and its RotX gives its rise (PXML 3.10.16.10).
  void add_spiral(const BarSegment& written, std::uint32_t line) {
    if (!remarks_.failed() && (written.length.mm == 0 || !bends(written))) {
      remarks_.error("BadValue", line,
                     {"has a spiral of radius ", written.length, " and ", written.bend, ". Give both L and BendY."});
    }
    // Upwards is where a positive BendY turns anticlockwise, as for a stagger.
    const Length rise = written.length * kernel::sine_cosine(written.twist).sine;
    const Length pitch = std::abs(rise.mm) < 1e-6 ? Length{} : rise * (written.bend.deg < 0 ? -1 : 1);
    if (segments_.empty()) segments_.emplace_back();
    segments_.push_back({.bend = written.bend, .radius = written.length, .rolled = true, .pitch = pitch});
    if (pitch.mm != 0) {
      remarks_.info("SpiralHand", line,
                    {"has a spiral that rises ", Length{std::abs(pitch.mm)}, " in a turn. It is wound ",
                     pitch.mm > 0 ? "right" : "left", "-handed; the other sign of RotX gives the other hand."});
    }
    if (outer_lengths_) {
      remarks_.warning("NotHonoured", line,
                       {"has a spiral in a file of outer lengths. Its L of ", written.length,
                        " is no length, and is taken as the radius of its centre line. Check that."});
    }
  }

  void make_realistic() {
    apply_mandrel();
    const std::string mode = field_.mode.empty() ? "" : upper_case(text_of(field_.mode));
    // The modes agree up to a right angle.
    const bool acute = std::ranges::any_of(std::span(segments_).subspan(1), is_acute);
    const bool polygonal = mode == "POLYGONAL";
    if (acute && polygonal && outer_lengths_) {
      return remarks_.error("BadValue", document_.line_of(field_.mode),
                            {"is polygonal in a file of outer lengths. Past 90° those end at different places. Export "
                             "it as realistic."});
    }
    if (acute && !polygonal && !mode.empty() && mode != "REALISTIC" && mode != "SCHEMATIC" && mode != "UNDEFINED") {
      return remarks_.error("BadValue", document_.line_of(field_.mode),
                            {"has a bend past 90° in the ShapeMode ", quoted(text_of(field_.mode)),
                             ". Write realistic, schematic or polygonal."});
    }
    const std::size_t main = acute && mode == "SCHEMATIC" ? main_segment() : 0;
    entry_.is_schematic = mode == "SCHEMATIC";
    if (main_mark_) entry_.marked_segment = main_segment();
    if (outer_lengths_) from_outer_lengths(entry_.bar);
    if (polygonal) from_polygon(entry_.bar, remarks_);
    grow_empty_legs(segments_);
    if (main > 0) entry_.schematic_shift = Pose::about_z(entry_.heading).turned(schematic_shift(segments_, main));
  }

  [[nodiscard]] std::size_t main_segment() const {
    if (main_mark_) return segment_at(segments_, *main_mark_);
    return static_cast<std::size_t>(std::ranges::max_element(segments_, {}, &BarSegment::length) - segments_.begin());
  }

  // Where both R and the mandrel are given, the larger radius holds (PXML 3.10.13).
  void apply_mandrel() {
    if (field_.device.empty()) return;
    const std::string text = text_of(field_.device);
    if (text.empty()) return;
    const auto bent = std::span(segments_).subspan(1);
    const bool is_number = parse_number(text).has_value();
    if (!is_number && !named_diameter_mm(text)) {
      const bool needed = std::ranges::any_of(bent, [](const BarSegment& segment) { return segment.radius.mm == 0; });
      return remarks_.add(needed ? Severity::error : Severity::warning, "UnknownMandrel",
                          document_.line_of(field_.device),
                          {"names the BendingDevice ", quoted(text), ", which is no diameter",
                           needed ? "" : ", so its R alone holds", ". Give the mandrel's diameter in mm."});
    }
    const Length mandrel{is_number ? document_.number(field_.device, 0, kFarthestMm, remarks_)
                                   : *named_diameter_mm(text)};
    for (BarSegment& segment : bent) {
      if (mandrel.mm > 0 && !segment.rolled)
        segment.radius = std::max(segment.radius, (mandrel + entry_.bar.diameter) * 0.5);
    }
  }

  Node node_;
  const Document& document_;
  BarEntry& entry_;
  Segments& segments_;
  Remarks& remarks_;
  struct {
    Node count, diameter, grade, x, y, z, heading, layer, mode, device, manual;
  } field_;
  bool outer_lengths_ = false;
  bool has_points_ = false;
  std::optional<Length> main_mark_;
};

}  // namespace

BarEntry read_bar(Node node, const Document& document) {
  BarEntry entry{.line = document.line_of(node)};
  BarReader(node, document, entry).read();
  return entry;
}

}  // namespace steelpost::postproc::pxml
