#include "postproc/formats/pxml/points.hpp"

#include "postproc/formats/pxml/shape.hpp"

namespace steelpost::postproc::pxml {
namespace {

using kernel::Length;

constexpr double kNoiseMm = 0.01;
constexpr double kRoundingMm = 1;
constexpr double kMostOutputPercent = 200;

// The values of WeldingPointType. From `kNoWeld` upwards they are about welds.
constexpr std::int64_t kNoWeld = -1;
constexpr std::int64_t kLabel = -2;
constexpr std::int64_t kColour = -3;
constexpr std::int64_t kBendingStep = -23;
constexpr std::int64_t kGuided = -29;
constexpr std::int64_t kGuiding = -30;
constexpr std::int64_t kGripping = -100;

class PointReader {
 public:
  PointReader(const Document& document, BarEntry& entry, Remarks& remarks)
      : document_(document), entry_(entry), remarks_(remarks) {
    for (const BarSegment& segment : entry.bar.segments) length_ = length_ + theoretical_length(segment);
  }

  void read_spacer(Node node) {
    Node type;
    Node position;
    document_.read_row(node, {{"Type", &type}, {"Position", &position}}, remarks_);
    add_work(ManualWork::Kind::spacer, node, position, type);
  }

  void read_end(Node node) {
    const std::string kind = upper_case(field_of(node, "Kind"));
    const std::string end = upper_case(field_of(node, "End"));
    if ((kind != "COUPLER" && kind != "THREAD") || (end != "START" && end != "FINISH")) {
      return remarks_.error("BadValue", document_.line_of(node),
                            {"has an ", kEndWorkTag, " that is not whole. Give it the Kind coupler or thread, and ",
                             "the End start or finish."});
    }
    entry_.extras.manual_work.push_back(
        {.kind = kind == "COUPLER" ? ManualWork::Kind::coupler : ManualWork::Kind::thread,
         .place = end == "START" ? ManualWork::Place::start : ManualWork::Place::finish,
         .type = field_of(node, "Type"),
         .maker = field_of(node, "Maker"),
         .line = document_.line_of(node)});
  }

  void read_point(Node node) {
    Node type;
    Node position;
    Node program;
    Node output;
    document_.read_row(
        node,
        {{"WeldingPointType", &type}, {"Position", &position}, {"WeldingPrgNo", &program}, {"WeldingOutput", &output}},
        remarks_, {"GroupID"});
    const std::int64_t kind = document_.integer(type, -1e6, 1e6, remarks_).value_or(0);
    const std::uint32_t line = document_.line_of(node);
    if (kind >= kNoWeld) {
      entry_.weld_points.push_back({position_of(position), kind == kNoWeld,
                                    document_.number(output, 0, kMostOutputPercent, remarks_),
                                    static_cast<int>(document_.integer(program, -1e9, 1e9, remarks_).value_or(0)),
                                    field_of(node, "GroupID"), line});
    } else if (kind == kLabel) {
      add_work(ManualWork::Kind::label, node, position, {});
    } else if (kind == kColour) {
      add_work(ManualWork::Kind::colour, node, position, program);
    } else if (kind == kBendingStep) {
      read_step(line, position_of(position), document_.integer(program, -1e9, 1e9, remarks_).value_or(0) < 0, output);
    } else if (kind == kMainSegment) {
      main_mark = position_of(position);
    } else if (kind == kGuided || kind == kGuiding || kind == kGripping) {
      if (std::exchange(hinted_, true)) return;
      remarks_.info(
          "NotHonoured", line,
          {"has a WeldingPoint of type ", kind, ", a hint on how to hold it; the machine finds its own way."});
    } else {
      remarks_.warning("NotHonoured", line,
                       {"has a WeldingPoint of type ", kind, ", which PXML does not define and is passed over."});
    }
  }

  std::optional<Length> main_mark;

 private:
  Length position_of(Node position) { return {document_.number(position, -kFarthestMm, kFarthestMm, remarks_)}; }
  [[nodiscard]] bool is_on_bar(Length position) const {
    return position.mm >= -kRoundingMm && position.mm <= length_.mm + kRoundingMm;
  }

  void add_work(ManualWork::Kind kind, Node node, Node position, Node type) {
    const ManualWork& work = entry_.extras.manual_work.emplace_back(ManualWork{.kind = kind,
                                                                               .position = position_of(position),
                                                                               .type = as_valid_utf8(text_of(type)),
                                                                               .line = document_.line_of(node)});
    if (is_on_bar(work.position)) return;
    remarks_.warning("OffBar", work.line,
                     {"has a ", describe(work), ", and its segments add up to ", length_, ". Check the Position."});
  }

  // The order of the steps is only a proposal, but their stretch changes the cut length.
  void read_step(std::uint32_t line, Length position, bool at_end, Node output) {
    const double diameter_mm = entry_.bar.diameter.mm;
    const Length stretch{document_.number(output, -diameter_mm, diameter_mm, remarks_)};
    if (stretch.mm == 0) return;
    Segments& segments = entry_.bar.segments;
    const std::size_t index = segment_at(segments, position, at_end) + (at_end ? 1 : 0);
    if (!is_on_bar(position) || index == 0 || index == segments.size()) {
      return remarks_.error("BadValue", line,
                            {"has a BendingStep with a stretch at ", position, ", but no bend at the ",
                             at_end ? "end" : "start", " of a segment there. Check its Position and WeldingPrgNo."});
    }
    Length& known = segments[index].stretch_per_radian;
    if (known.mm != 0 && known != stretch) {
      remarks_.error("BadValue", line, {"gives one bend two stretches, ", known, " and ", stretch, ". Remove one."});
    }
    known = stretch;
  }

  const Document& document_;
  BarEntry& entry_;
  Remarks& remarks_;
  Length length_;
  bool hinted_ = false;
};

}  // namespace

std::size_t segment_at(std::span<const BarSegment> segments, Length position, bool first_of_two) {
  double left_mm = position.mm + (first_of_two ? -kNoiseMm : kNoiseMm);
  for (std::size_t index = 0; index + 1 < segments.size(); ++index) {
    left_mm -= theoretical_length(segments[index]).mm;
    if (left_mm < 0) return index;
  }
  return segments.size() - 1;
}

std::optional<Length> read_points(Node bar, const Document& document, BarEntry& entry, Remarks& remarks) {
  PointReader reader(document, entry, remarks);
  for (const Node child : bar.children()) {
    if (is(child, "Spacer")) reader.read_spacer(child);
    if (is(child, kEndWorkTag)) reader.read_end(child);
    if (is(child, "WeldingPoint")) reader.read_point(child);
  }
  return reader.main_mark;
}

}  // namespace steelpost::postproc::pxml
