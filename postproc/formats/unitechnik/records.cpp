#include "postproc/formats/unitechnik/records.hpp"

#include "postproc/formats/convert/pxml_tree.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::postproc::unitechnik {
namespace {

using pxml::add_integer;
using pxml::add_number;
using pxml::add_text;

constexpr std::string_view kRodA = "..0 ..0 0 .......... ....0 ..0 ....0 .....0 .....0 .....0 ...0 .......... 0";
constexpr std::string_view kRodB = "..0 ..0 ..0 ....0 ....0 ....0 000";
constexpr std::string_view kRodC = "..0 ....0 ....0 ....0 ....0 ..0 ..0 ....0 ....0 ....0 ....0 ..0 ...0";
constexpr std::string_view kGirderA = "..0 ..0 ....0 .......... ....0 .....0 .....0 .....0 ...0 0";
constexpr std::string_view kGirderB = "..0 ..0 ..0 .....0 .0 ..0 ....0 ..0";

void refuse_unknown(const Line& line, Words what, Remarks& remarks) {
  remarks.error(
      "NotSupported", line.number,
      {"has ", drivers::sentence(what), ", whose meaning in Unitechnik is not established. Export it as PXML."});
}

bool check_line_count(std::span<const Line> record, std::size_t count, Remarks& remarks) {
  if (record.size() != count) {
    remarks.error("BadLine", record.back().number,
                  {"has a record of ", record.size(), " lines, where ", count, " belong. Export it again."});
  }
  return record.size() == count;
}

void note_already_made(const Row& first, Remarks& remarks) {
  if (first.whole(5, 7, remarks) == 0) return;
  remarks.warning("Assumed", first.line.number,
                  {"has ", first.text(5, 7), " in columns 5 to 7, which may count pieces that are made already. All ",
                   "are made: check the count."});
}

// In PXML's range, above -180 and up to 180.
double direction_deg(double written_deg) { return written_deg - 360 * std::ceil((written_deg - 180) / 360); }

// The legs of an end hook, from its tip inward. Each bend is a right angle.
std::vector<double> hook_legs_mm(const Row& row, std::size_t first, Remarks& remarks) {
  constexpr std::int64_t kLForm = 1;
  constexpr std::int64_t kUForm = 5;
  const std::int64_t form = row.whole(first, first + 2, remarks);
  if (form != 0 && form != kLForm && form != kUForm) {
    refuse_unknown(row.line, {"the hook form ", form}, remarks);
    return {};
  }
  const std::size_t leg_count = form == kUForm ? 2 : form == kLForm ? 1 : 0;
  std::vector<double> legs;
  bool has_more = row.whole(first + 28, first + 30, remarks) != 0;
  for (std::size_t leg = 0; leg < 4; ++leg) {
    const auto length_mm = static_cast<double>(row.whole(first + 4 + 6 * leg, first + 8 + 6 * leg, remarks));
    if (leg < leg_count) legs.push_back(length_mm);
    has_more = has_more || (length_mm != 0) != (leg < leg_count);
  }
  if (has_more && !remarks.failed())
    refuse_unknown(row.line, {"a hook of form ", form, " with other than ", leg_count, " lengths, or an angle"},
                   remarks);
  return legs;
}

struct Hooks {
  std::vector<double> start_mm;
  std::vector<double> finish_mm;
};

Hooks hooks_of(std::span<const Line> record, const Row& second, Remarks& remarks) {
  const std::int64_t shape = second.whole(33, 33, remarks);
  if (shape > 1) refuse_unknown(second.line, {"a free bending shape (", shape, " in column 33)"}, remarks);
  if (second.whole(31, 32, remarks) != 0)
    refuse_unknown(second.line, {"lines for spacers or weld points (columns 31 and 32)"}, remarks);
  if (second.whole(1, 3, remarks) + second.whole(13, 17, remarks) + second.whole(19, 23, remarks) != 0)
    refuse_unknown(second.line, {"spacers (columns 1 to 3, and 13 to 23)"}, remarks);
  if (remarks.failed() || !check_line_count(record, shape == 1 ? 3 : 2, remarks) || shape == 0) return {};
  const Row third(record[2], kRodC);
  if (!third.check("a bar's hooks", remarks)) return {};
  if (third.number(65, 68, remarks) != 0)
    refuse_unknown(third.line, {"a tilted bending plane (columns 65 to 68)"}, remarks);
  return {hook_legs_mm(third, 1, remarks), hook_legs_mm(third, 33, remarks)};
}

// Bars repeat in +y or +x, but PXML's pitch goes to the right of the bar (PXML 3.12.2).
double pxml_pitch_mm(const Row& first, std::int64_t count, double heading_deg, bool in_mesh, Remarks& remarks) {
  const double pitch_mm = count > 1 ? first.number(52, 57, remarks) : 0;
  if (heading_deg == 0 || heading_deg == -90) return -pitch_mm;
  if (heading_deg == 90 || heading_deg == 180) return pitch_mm;
  if (pitch_mm != 0 && in_mesh)
    refuse_unknown(first.line, {"a pitch for wires at ", kernel::Angle{heading_deg}}, remarks);
  return 0;
}

void add_segments(pugi::xml_node node, const Hooks& hooks, double main_mm) {
  std::vector<double> legs_mm = hooks.start_mm;
  legs_mm.push_back(main_mm);
  legs_mm.insert(legs_mm.end(), hooks.finish_mm.rbegin(), hooks.finish_mm.rend());
  // The first angle only aims the tip, so that the main leg comes to lie flat.
  kernel::Angle bend{std::array{0.0, -90.0, 180.0}[hooks.start_mm.size()]};
  for (const double length_mm : legs_mm)
    pxml::add_segment(node, {.bend = std::exchange(bend, {90}), .length = {length_mm}});
}

}  // namespace

std::vector<std::vector<Line>> records_of(std::span<const Line> lines, BlockKind kind) {
  std::vector<std::vector<Line>> records;
  for (const Line& line : lines) {
    // No other line has more than one sign, and a first line that is damaged keeps its three.
    const bool starts = std::ranges::count(line.text, '+') + std::ranges::count(line.text, '-') >= 3 &&
                        line.text.size() > (kind == BlockKind::rods ? kRodC.size() : kGirderB.size());
    if (records.empty() || starts || Row(line, kind == BlockKind::rods ? kRodA : kGirderA).fits())
      records.emplace_back();
    records.back().push_back(line);
  }
  return records;
}

Pieces write_bar(std::span<const Line> record, bool in_mesh, pugi::xml_node node, Remarks& remarks) {
  const Row first(record[0], kRodA);
  if (!first.check("a bar's first line", remarks)) return {};
  Pieces pieces{first.whole(22, 26, remarks)};
  if (record.size() < 2 && !check_line_count(record, 2, remarks)) return pieces;
  const Row second(record[1], kRodB);
  if (!second.check("a bar's second line", remarks)) return pieces;
  const Hooks hooks = hooks_of(record, second, remarks);
  pieces.has_hooks = !hooks.start_mm.empty() || !hooks.finish_mm.empty();
  const double length_mm = first.number(32, 36, remarks);
  double main_mm = length_mm;
  for (const std::vector<double>* legs : {&hooks.start_mm, &hooks.finish_mm}) {
    for (const double leg_mm : *legs) main_mm -= leg_mm;
  }
  const double diameter_mm = first.number(28, 30, remarks);
  if ((main_mm <= 0 || diameter_mm <= 0) && !remarks.failed()) {
    remarks.error("BadValue", first.line.number,
                  {"has a bar of diameter ", kernel::Length{diameter_mm}, " and length ", kernel::Length{length_mm},
                   ", of which hooks take ", kernel::Length{length_mm - main_mm}, ". Correct it."});
  }
  const std::int64_t mode = second.whole(9, 11, remarks);
  const std::int64_t manual = first.whole(75, 75, remarks);
  if (mode > 2) refuse_unknown(second.line, {"the shape mode ", mode}, remarks);
  if (manual > 1) refuse_unknown(first.line, {manual, " in column 75"}, remarks);
  if (remarks.failed()) return pieces;
  note_already_made(first, remarks);
  if (manual == 1) remarks.info("Assumed", first.line.number, {"has a 1 in column 75, which is taken as NoAutoProd."});

  // The file gives where the bar starts when laid out flat, and PXML where its tip is when bent.
  const auto mandrel_mm = static_cast<double>(second.whole(5, 7, remarks));
  const double corner_saves_mm = (2 - std::numbers::pi / 2) * (mandrel_mm + diameter_mm) / 2;
  double along_mm = hooks.start_mm.size() == 2 ? hooks.start_mm[0] : 0;
  for (const double leg_mm : hooks.start_mm) along_mm += leg_mm - corner_saves_mm;
  const double heading_deg = direction_deg(first.number(59, 62, remarks));
  const kernel::Point tip = kernel::Point{first.number(38, 43, remarks), first.number(45, 50, remarks)} +
                            kernel::turned({along_mm, 0}, {heading_deg});
  pieces.pitch_mm = pxml_pitch_mm(first, pieces.count, heading_deg, in_mesh, remarks);

  add_text(node, "ShapeMode", std::array{"", "schematic", "polygonal"}[static_cast<std::size_t>(mode)]);
  add_integer(node, "ReinforcementType", first.whole(9, 9, remarks));
  add_text(node, "SteelQuality", first.text(11, 20));
  add_integer(node, "PieceCount", pieces.count);
  add_number(node, "Diameter", diameter_mm);
  add_number(node, "X", tip.x);
  add_number(node, "Y", tip.y);
  add_number(node, "Z", second.number(25, 29, remarks) + (hooks.start_mm.empty() ? 0 : hooks.start_mm.back()));
  add_number(node, "RotZ", heading_deg);
  add_text(node, "ArticleNo", first.text(64, 73));
  add_text(node, "NoAutoProd", manual == 1 ? "true" : "");
  add_number(node, "BendingDevice", mandrel_mm);
  add_segments(node, hooks, main_mm);
  return pieces;
}

Pieces write_girder(std::span<const Line> record, pugi::xml_node node, Remarks& remarks) {
  const Row first(record[0], kGirderA);
  if (!first.check("a girder's first line", remarks)) return {};
  const Pieces pieces{first.whole(9, 13, remarks)};
  if (record.size() < 2 && !check_line_count(record, 2, remarks)) return pieces;
  const Row second(record[1], kGirderB);
  if (!second.check("a girder's second line", remarks)) return pieces;
  if (second.whole(33, 35, remarks) != 0)
    refuse_unknown(second.line, {"weld points or flags (columns 33 to 35)"}, remarks);
  if (remarks.failed() || !check_line_count(record, 2, remarks)) return pieces;
  note_already_made(first, remarks);
  if (pieces.count > 1 && first.number(46, 51, remarks) != 0) {
    remarks.warning(
        "NotHonoured", first.line.number,
        {"has ", first.text(46, 51), " in columns 46 to 51, which may be a pitch. Place the girders by hand."});
  }

  add_integer(node, "PieceCount", pieces.count);
  add_number(node, "X", first.number(32, 37, remarks));
  add_number(node, "Y", first.number(39, 44, remarks));
  add_number(node, "Z", second.number(27, 31, remarks));
  add_text(node, "GirderName", first.text(15, 24));
  add_number(node, "Length", first.number(26, 30, remarks));
  add_number(node, "AngleToX", direction_deg(first.number(53, 56, remarks)));
  add_text(node, "NoAutoProd", first.whole(58, 58, remarks) != 0 ? "true" : "");
  add_number(node, "Height", second.number(9, 11, remarks));
  add_number(node, "Weight", second.number(13, 18, remarks));
  add_number(node, "TopFlangeDiameter", second.number(20, 21, remarks));
  const std::int64_t type = second.whole(23, 25, remarks);
  add_integer(node, "GirderType", type % 10);
  add_integer(node, "MountingType", type / 10);
  add_number(node, "Period", second.number(1, 3, remarks));
  add_number(node, "PeriodOffset", second.number(5, 7, remarks));
  return pieces;
}

}  // namespace steelpost::postproc::unitechnik
