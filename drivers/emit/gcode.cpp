#include "drivers/emit/gcode.hpp"

#include <absl/strings/ascii.h>

#include <map>
#include <ostream>

#include "drivers/emit/numbers.hpp"
#include "drivers/parts/part_work.hpp"
#include "drivers/plate_table/freed_parts.hpp"

namespace steelpost::drivers {
namespace {

constexpr double kClearanceMm = 2;
constexpr double kProbeDepthMm = 20;
constexpr double kProbeFeedMmMin = 500;
constexpr double kDropFeedMmMin = 1500;
constexpr double kSpinUpS = 1;
constexpr double kStrokeS = 0.5;
// An arc whose ends round to one point would be run as a full circle.
constexpr double kLeastChordMm = 0.02;
constexpr double kLeastRiseMm = 0.001;
// grbl's line holds 80 characters.
constexpr std::size_t kMostCommentLength = 70;

struct Tool {
  int rank = 0;  // in the order of work on a sheet
  double diameter_mm = 0;
  std::string name;

  friend auto operator<=>(const Tool&, const Tool&) = default;
};

// Drills, cutters and countersinks come first, by their `SpindleTool`. A tap may need the punch's hole.
constexpr int kPunchRank = 3;
constexpr int kTapRank = 4;
constexpr int kMarkerRank = 5;
constexpr int kTorchRank = 6;

// The rows of the cut chart that a sheet is burnt with. Each is a torch of its own, or other consumables.
using Rows = std::map<std::size_t, CutRow>;

Tool torch_for(std::size_t chart_row, const Rows& rows, Units units) {
  const auto found = rows.find(chart_row);
  if (found == rows.end()) return {kTorchRank, 0, "usual torch for this sheet"};
  const CutRow& row = found->second;
  return {kTorchRank, row.thickness_mm,
          sentence({row.is_plasma ? "plasma" : "oxy-fuel", " torch for ", units.length(row.thickness_mm),
                    units.inches ? "" : " mm"})};
}

Tool tool_for(const Task& task, const Rows& rows, Units units) {
  if (const auto* drilling = std::get_if<Drilling>(&task.work)) {
    const auto index = static_cast<std::size_t>(drilling->tool);
    const std::string cone =
        drilling->tool == SpindleTool::countersink ? sentence({drilling->cone.deg, " degree "}) : "";
    return {drilling->taps() ? kTapRank : static_cast<int>(index), drilling->diameter.mm,
            sentence({cone, std::array{"drill", "flat cutter", "countersink", "tap", "left-hand tap"}.at(index), " ",
                      units.length(drilling->diameter.mm)})};
  }
  if (const auto* punching = std::get_if<Punching>(&task.work))
    return {kPunchRank, punching->diameter.mm, "punch " + units.length(punching->diameter.mm)};
  if (const auto* marking = std::get_if<Marking>(&task.work))
    return {kMarkerRank, 0, marking->kind == ScribeKind::powder ? "powder marker" : "marker"};
  const auto* spotting = std::get_if<Spotting>(&task.work);
  return torch_for(spotting != nullptr ? spotting->chart_row : std::get<Burning>(task.work).chart_row, rows, units);
}

class ProgramWriter {
 public:
  ProgramWriter(const GcodeSettings& settings, Units units, const plates::FreedParts& freed, std::ostream& file)
      : settings_(settings), units_(units), freed_(freed), file_(file) {}

  // A comment ends at a bracket, and grbl obeys ! ? ~ and every byte past ASCII even inside one. `words` begin with
  // the program's own, since LinuxCNC runs comments that begin with one of its commands.
  void comment(Words words) {
    std::string safe;
    for (const std::uint32_t glyph : glyphs_of(sentence(words))) {
      const char letter = glyph < 0x80 ? static_cast<char>(glyph) : '_';
      const bool is_plain = absl::ascii_isalnum(static_cast<unsigned char>(letter)) ||
                            std::string_view(" .,:+-/'\"").find(letter) != std::string_view::npos;
      safe += is_plain ? letter : '_';
    }
    file_ << '(' << safe.substr(0, kMostCommentLength) << ")\n";
  }

  void begin() {
    file_ << (units_.inches ? "G20" : "G21") << " G17 G40 G90 G91.1 G94\n";
    if (is_linuxcnc()) file_ << "G64 P" << figure(0.05) << '\n';
    file_ << "M5\n";
  }

  // Tool numbers mean something else in every shop, so the operator is asked by name.
  void ask_for(const Tool& tool) {
    switch_off();
    comment({"MSG, Fit the ", tool.name, " and set Z0 on the sheet"});
    file_ << "M0\n";
    is_raised_ = false;
  }

  void end() {
    switch_off();
    file_ << "M2\n";
  }

  void operator()(const Drilling& drilling) {
    travel_to(drilling.at, true);
    const bool is_left = drilling.tool == SpindleTool::left_tap;
    const std::string speed = " S" + plain_decimal(drilling.rpm, 0) + '\n';
    if (!is_spinning_) file_ << (is_left ? "M4" : "M3") << speed << "G4 P" << plain_decimal(kSpinUpS, 2) << '\n';
    is_spinning_ = true;
    file_ << "G0 Z" << figure(kClearanceMm) << '\n';
    if (drilling.taps() && is_linuxcnc()) {
      file_ << "G33.1 Z" << figure(-drilling.plunge.mm) << " K" << figure(drilling.feed_mm_min / drilling.rpm) << '\n';
    } else {
      file_ << "G1 Z" << figure(-drilling.plunge.mm) << feed(drilling.feed_mm_min) << '\n';
      // grbl cannot follow the spindle: this needs a floating holder.
      if (drilling.taps())
        file_ << (is_left ? "M3" : "M4") << "\nG1 Z" << figure(kClearanceMm) << '\n' << (is_left ? "M4\n" : "M3\n");
    }
    if (drilling.travel != Point{}) follow({drilling.at, drilling.at + drilling.travel}, drilling.side_feed_mm_min());
    raise();
  }

  void operator()(const Punching& punching) {
    for (const Point at : punching.strokes) {
      travel_to(at, moves_z());
      switch_on(kStrokeS);
      file_ << "M5\n";
    }
  }

  void operator()(const Marking& marking) {
    for (const Contour& stroke : marking.strokes) {
      travel_to(stroke.front().from, moves_z());
      if (moves_z()) file_ << "G0 Z" << figure(kClearanceMm) << "\nG1 Z0" << feed(kProbeFeedMmMin) << '\n';
      switch_on(stroke.front().from == stroke.front().to ? kStrokeS : 0);
      for (const Edge& edge : stroke) follow(edge, marking.speed_mm_min);
      lift_off();
    }
  }

  void operator()(const Spotting& spotting) {
    light_at(spotting.at, spotting.burn_s);
    lift_off();
  }

  void operator()(const Burning& burning) {
    // As LinuxCNC's plasma component has it: output 2 keeps the height from following the arc voltage.
    const bool locks = is_linuxcnc() && burning.row.is_plasma && burning.follow_from_mm_min == 0;
    for (const TorchPath& path : burning.paths) {
      light_at(path.front().from, burning.row.pierce_s);
      if (locks) file_ << "M62 P2\n";
      if (moves_z()) file_ << "G1 Z" << figure(settings_.cut_height_mm) << feed(kDropFeedMmMin) << '\n';
      for (const Edge& edge : path) follow(edge, burning.speed_mm_min);
      lift_off();
      if (locks) file_ << "M65 P2\n";
    }
  }

 private:
  [[nodiscard]] bool is_linuxcnc() const { return settings_.dialect == "linuxcnc"; }
  [[nodiscard]] bool moves_z() const { return settings_.height != "controller"; }
  [[nodiscard]] std::string figure(double mm) const { return coordinate(mm, units_); }
  [[nodiscard]] std::string place(Point at) const { return " X" + figure(at.x) + " Y" + figure(at.y); }

  std::string feed(double mm_min) {
    return std::exchange(feed_mm_min_, mm_min) == mm_min ? "" : " F" + plain_decimal(units_.from_mm(mm_min), 2);
  }

  void raise() {
    file_ << "G0 Z" << figure(std::max(settings_.travel_height_mm, settings_.pierce_height_mm)) << '\n';
    is_raised_ = true;
  }

  void travel_to(Point at, bool raised) {
    if (raised && !is_raised_) raise();
    for (const Point corner : freed_.detour(at_, at)) file_ << "G0" << place(corner) << '\n';
    file_ << "G0" << place(at) << '\n';
    at_ = at;
  }

  void switch_on(double wait_s) {
    file_ << (is_linuxcnc() ? "M3 S1\n" : "M3 S1000\n");
    if (wait_s > 0) file_ << "G4 P" << plain_decimal(wait_s, 3) << '\n';
  }

  void switch_off() {
    if (std::exchange(is_spinning_, false)) file_ << "M5\n";
  }

  void lift_off() {
    file_ << "M5\n";
    if (moves_z()) raise();
  }

  void light_at(Point at, double pierce_s) {
    travel_to(at, moves_z());
    if (settings_.height == "probe") {
      file_ << "G38.2 Z" << figure(-kProbeDepthMm) << feed(kProbeFeedMmMin) << "\nG10 L20 P0 Z"
            << figure(-settings_.probe_play_mm) << '\n';
    }
    if (moves_z()) file_ << "G0 Z" << figure(settings_.pierce_height_mm) << '\n';
    switch_on(pierce_s);
  }

  void follow(const Edge& edge, double speed_mm_min) {
    const double chord_mm = distance(edge.from, edge.to);
    if (chord_mm == 0) return;
    at_ = edge.to;
    const bool is_arc = edge.is_arc() && chord_mm >= kLeastChordMm &&
                        distance(edge.point_at(0.5), (edge.from + edge.to) * 0.5) >= kLeastRiseMm;
    file_ << (!is_arc ? "G1" : edge.sweep.deg < 0 ? "G2" : "G3") << place(edge.to);
    if (is_arc) file_ << " I" << figure(edge.centre().x - edge.from.x) << " J" << figure(edge.centre().y - edge.from.y);
    file_ << feed(speed_mm_min) << '\n';
  }

  const GcodeSettings& settings_;
  Units units_;
  const plates::FreedParts& freed_;
  std::ostream& file_;
  Point at_;
  double feed_mm_min_ = 0;
  bool is_spinning_ = false;
  bool is_raised_ = false;
};

struct Step {
  Tool tool;
  const plates::PlacedPart* part = nullptr;
  const Task* task = nullptr;
};

// Each change stops the program, so a tool does the whole sheet. The torch that cuts the parts free comes last, and
// keeps the plan's order. So do the openings that other parts lie in.
std::vector<Step> steps_by_tool(const plates::SheetPlan& sheet, Units units) {
  std::vector<Step> steps;
  Rows rows;
  for (const plates::PlacedPart& part : sheet.parts) {
    for (const Task& task : part.tasks) {
      const auto* burning = std::get_if<Burning>(&task.work);
      if (burning != nullptr && burning->paths.empty()) continue;
      if (burning != nullptr) rows.emplace(burning->chart_row, burning->row);
      steps.push_back({{}, &part, &task});
    }
  }
  for (Step& step : steps) step.tool = tool_for(*step.task, rows, units);
  const auto outline = std::ranges::find_if(steps, [](const Step& step) { return step.task->frees_steel; });
  const Tool last = outline == steps.end() ? Tool{} : outline->tool;
  const auto rest = std::ranges::stable_partition(steps, [&](const Step& step) {
    const bool waits = step.part->holds_parts && std::holds_alternative<Burning>(step.task->work);
    return !step.task->frees_steel && step.tool != last && !waits;
  });
  std::ranges::stable_sort(steps.begin(), rest.begin(), {}, &Step::tool);
  return steps;
}

}  // namespace

void check_for_gcode(const Recipe& recipe, Remarks& remarks) {
  for (const Task& task : dynamic_cast<const PartRecipe&>(recipe).tasks) {
    const auto* burning = std::get_if<Burning>(&task.work);
    if (burning == nullptr || burning->tilt.deg == 0) continue;
    return remarks.error("NotEmitted", task.line,
                         {"has a bevel of ", burning->tilt.magnitude(),
                          ", and G-code here has no axis to tilt the torch. In the plant file, take \"bevel-head\" out "
                          "of the table's tools and add \"bevels\" to its by_hand."});
  }
}

void write_gcode(const plates::SheetPlan& sheet, std::span<const Lot> lots, const GcodeSettings& settings, Units units,
                 std::ostream& file) {
  plates::FreedParts freed(sheet.size);
  ProgramWriter writer(settings, units, freed, file);
  writer.comment({kGcodeStart.substr(1), "for ", settings.dialect, ", in ", units.name(), ", with the kerf applied"});
  writer.comment({"material: ", sheet.material});
  writer.comment({"sheet: ", units.length(sheet.size.x), " x ", units.length(sheet.size.y), " x ",
                  units.length(sheet.thickness.mm)});
  writer.comment({"repeat: ", std::to_string(sheet.repeat), sheet.repeat == 1 ? " sheet" : " sheets, one run each"});
  std::vector<std::size_t> pieces(lots.size());
  for (const plates::PlacedPart& part : sheet.parts) ++pieces[part.lot];
  for (std::size_t lot = 0; lot < lots.size(); ++lot) {
    if (pieces[lot] > 0) writer.comment({"holds: ", std::to_string(pieces[lot]), " of ", lots[lot].label.id});
  }
  writer.begin();

  const std::vector<Step> steps = steps_by_tool(sheet, units);
  const bool has_one_tool =
      std::ranges::all_of(steps, [&](const Step& step) { return step.tool == steps.front().tool; });
  if (has_one_tool && !steps.empty()) writer.comment({"tool: ", steps.front().tool.name});
  const Step* last = nullptr;
  for (const Step& step : steps) {
    const bool is_new_tool = last == nullptr || last->tool != step.tool;
    if (is_new_tool && !has_one_tool) writer.ask_for(step.tool);
    if (is_new_tool || last->part != step.part) writer.comment({"part: ", lots[step.part->lot].label.id});
    std::visit(writer, step.task->work);
    if (step.task == &step.part->tasks.back()) freed.add(*step.part);
    last = &step;
  }
  writer.end();
}

}  // namespace steelpost::drivers
