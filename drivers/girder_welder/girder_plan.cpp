#include "drivers/girder_welder/girder_plan.hpp"

#include "drivers/rules/shop_rules.hpp"
#include "kernel/girder/pattern.hpp"

namespace steelpost::drivers::girder {
namespace {

using kernel::LaidSection;
using kernel::LatticeSection;
using kernel::Operation;

// The specification's own example has an S of -100 in a section of 195.
constexpr double kMostShiftShare = 0.525;
constexpr double kMostWeightShare = 0.15;
// For the estimate alone: a stop without its weld.
constexpr double kStopS = 0.6;

class Planner {
 public:
  Planner(const Girder& girder, const Settings& settings, const Driver& machine, Remarks& remarks)
      : girder_(girder), settings_(settings), machine_(machine), remarks_(remarks) {}

  std::unique_ptr<GirderRecipe> plan() {
    Design design = settings_.catalogue.design_of(girder_, machine_.name, remarks_);
    if (remarks_.failed()) return nullptr;
    profile_ = design.profile;
    profile_.bend_radius = profile_.diagonal_diameter * settings_.bend_radius_diameters;
    check_sizes();
    for (LatticeSection& section : design.pattern) {
      if (!remarks_.failed()) check_section(section);
    }
    if (remarks_.failed()) return nullptr;
    match_steel(design.grade.empty() ? machine_.shop->default_grade : design.grade);
    lay(design.pattern);
    if (remarks_.failed()) return nullptr;
    list_operations();
    plan_welds();
    if (remarks_.failed()) return nullptr;
    weigh();
    return std::move(recipe_);
  }

 private:
  void check_range(const char* what, Length size, double least_mm, double most_mm, const char* low, const char* high) {
    if (size.mm >= least_mm - 1e-6 && size.mm <= most_mm + 1e-6) return;
    remarks_.error(size.mm < least_mm ? low : high, 0,
                   {"has ", what, " of ", size, "; ", machine_.name, " takes ", least_mm, " to ", Length{most_mm},
                    ". Change it, or buy the girder."});
  }

  void check_sizes() {
    const Settings& s = settings_;
    const auto check_size = [&](const char* what, Length size, double least_mm, double most_mm) {
      check_range(what, size, least_mm, most_mm, "MinGirderSize", "MaxGirderSize");
    };
    const auto check_wire = [&](const char* what, Length size, double least_mm, double most_mm) {
      check_range(what, size, least_mm, most_mm, "MinDiameter", "MaxDiameter");
    };
    check_range("a length", girder_.length, s.least_length_mm, s.most_length_mm, "MinGirderLen", "MaxGirderLen");
    check_wire("a top chord", profile_.top_diameter, s.least_chord_mm, s.most_chord_mm);
    check_wire("bottom chords", profile_.bottom_diameter, s.least_chord_mm, s.most_chord_mm);
    check_wire("diagonals", profile_.diagonal_diameter, s.least_diagonal_mm, s.most_diagonal_mm);
    check_size("a top excess", profile_.top_excess, 0, s.most_excess_mm);
    check_size("a bottom excess", profile_.bottom_excess, 0, s.most_excess_mm);
    if (remarks_.failed()) return;
    // The chords must not touch, and the diagonals must not lean outwards.
    const Length stacked =
        profile_.top_excess + profile_.bottom_excess + profile_.top_diameter + profile_.bottom_diameter;
    check_size("a height", profile_.height, std::max(s.least_height_mm, stacked.mm), s.most_height_mm);
    check_size("a width", profile_.width, std::max(s.least_width_mm, (profile_.width - profile_.lean() * 2).mm),
               s.most_width_mm);
  }

  void check_period(const char* what, Length period) {
    // Its four bends need their room, and the shift needs a little more.
    const double least_mm = std::max(settings_.least_period_mm, 4 * profile_.bend_radius.mm + 1);
    check_range(what, period, least_mm, settings_.most_period_mm, "MinPeriod", "MaxPeriod");
  }

  void check_section(LatticeSection& section) {
    check_period("a period", section.length);
    if (remarks_.failed()) return;
    const Length half = section.length * 0.5;
    if (std::abs(section.shift.mm) > half.mm) {
      const bool is_near = std::abs(section.shift.mm) <= section.length.mm * kMostShiftShare;
      remarks_.add(
          is_near ? Severity::warning : Severity::error, "BadGirderSection", 0,
          {"has a shift S of ", section.shift, " in a section of ", section.length, "; at most ", half,
           " keeps the high point within it", is_near ? ", so that flank is made upright" : "", ". Correct S."});
      section.shift = section.shift.mm < 0 ? half * -1 : half;
    }
    const Length most_flat{2 * std::abs(true_shift(section, profile_.bend_radius).mm)};
    if (section.flat.mm > most_flat.mm + 1e-6) {
      remarks_.error(
          "BadGirderSection", 0,
          {"has a flat F of ", section.flat, " in a section with the shift ", section.shift, "; with bends of radius ",
           profile_.bend_radius, " it can be at most ", most_flat, ". Shorten F, or give a larger S."});
    }
  }

  void match_steel(const std::string& grade) {
    const auto match = [&](Length diameter) { return settings_.supply.match(diameter, grade, machine_, 0, remarks_); };
    recipe_->top = match(profile_.top_diameter);
    recipe_->bottom = match(profile_.bottom_diameter);
    recipe_->diagonal = match(profile_.diagonal_diameter);
    // All that stays as it is while one strand runs.
    recipe_->material =
        sentence({"girder ", profile_.height.mm, " × ", profile_.width.mm, ", Ø", profile_.top_diameter.mm, "/",
                  profile_.diagonal_diameter.mm, "/", profile_.bottom_diameter.mm,
                  recipe_->top.grade.empty() ? "" : " ", recipe_->top.grade});
    recipe_->material_detail = sentence({profile_.top_excess, profile_.bottom_excess});
  }

  void lay(std::span<const LatticeSection> sections) {
    std::vector<kernel::PhaseJump> jumps;
    for (const GirderPoint& point : girder_.points) {
      if (point.kind != GirderPoint::Kind::splice) continue;
      jumps.push_back({point.at, point.omitted});
      remarks_.warning(
          "Splice", point.line,
          {"has a splice at ", point.at, ", and is made in one piece with whole chords",
           point.omitted.mm == 0 ? "" : sentence({"; one section there takes up the jump of ", point.omitted}),
           point.overlap.mm == 0 ? "" : sentence({"; the overlap of ", point.overlap, " is not made"}),
           ". Order two girders if they must be apart."});
    }
    std::ranges::stable_sort(jumps, {}, &kernel::PhaseJump::at);
    const kernel::LatticePattern pattern{sections, girder_.offset, jumps};
    recipe_->sections.resize(lay_sections(pattern, girder_.length, {}));
    lay_sections(pattern, girder_.length, recipe_->sections);
    for (const LaidSection& laid : recipe_->sections) {
      if (!jumps.empty() && !remarks_.failed()) check_period("a section beside its splice", laid.section.length);
    }
  }

  std::uint32_t add_welds(Length x, std::initializer_list<Length> across) {
    if (x < kernel::kOnEnd * -1 || x > girder_.length + kernel::kOnEnd) return kernel::kNoOperation;
    const auto first = static_cast<std::uint32_t>(recipe_->operations.size());
    for (const Length y : across)
      recipe_->operations.push_back(Operation::weld(girder_.start + turned(Point{x.mm, y.mm}, girder_.heading)));
    ++(across.size() == 1 ? top_nodes_ : bottom_nodes_);
    return first;
  }

  void list_operations() {
    const Length y = profile_.bottom_chord_y();
    recipe_->length = girder_.length;
    recipe_->operations = {Operation::feed(girder_.length)};
    add_welds(recipe_->sections.front().from, {y, y * -1});
    for (const LaidSection& laid : recipe_->sections) {
      kernel::FoldStrokes storage;
      for (const kernel::FoldStroke& fold : strokes_of(laid, profile_, storage)) {
        const std::uint32_t top = fold.is_flat ? kernel::kNoOperation : add_welds(fold.apex, {Length{}});
        recipe_->strokes.push_back({fold, top, add_welds(fold.to, {y, y * -1})});
      }
      recipe_->diagonal_wire = recipe_->diagonal_wire + diagonal_wire(laid, profile_, {}, girder_.length);
    }
    recipe_->operations.push_back(Operation::cut());
  }

  void plan_welds() {
    if (top_nodes_ == 0 || bottom_nodes_ == 0 || top_nodes_ + bottom_nodes_ < 3) {
      remarks_.error("MinGirderLen", 0,
                     {"is ", girder_.length, " long and has only ", top_nodes_ + bottom_nodes_,
                      " nodes; it needs 3 to hold together. Lengthen it, or change its PeriodOffset."});
    }
    recipe_->top_weld = program_for(profile_.top_diameter);
    recipe_->bottom_weld = program_for(profile_.bottom_diameter);
    recipe_->seconds = static_cast<double>(recipe_->strokes.size()) *
                       (kStopS + std::max(recipe_->top_weld.time_s, recipe_->bottom_weld.time_s));
  }

  WeldProgram program_for(Length chord) {
    if (const WeldProgram* program = settings_.welds.program_for(chord, profile_.diagonal_diameter)) return *program;
    remarks_.error("NoWeldProgram", 0,
                   {"has diagonals of ", profile_.diagonal_diameter, " on a chord of ", chord, "; ", machine_.name,
                    " has no current and time for that pair. Add it to the welds in the plant file."});
    return {};
  }

  // Orders state the mass of a piece or of a metre.
  void weigh() {
    const double kg = wire_weight_kg(profile_.top_diameter, girder_.length) +
                      2 * wire_weight_kg(profile_.bottom_diameter, girder_.length) +
                      2 * wire_weight_kg(profile_.diagonal_diameter, recipe_->diagonal_wire);
    recipe_->weight_kg = kg;
    const auto fits = [&](double own_kg) { return std::abs(girder_.stated_kg - own_kg) <= kMostWeightShare * own_kg; };
    if (girder_.stated_kg > 0 && !fits(kg) && !fits(kg * 1000 / girder_.length.mm)) {
      remarks_.add(Severity::hint, "HeaderDiffers", 0,
                   {"states a mass of ", girder_.stated_kg, " kg, but one piece weighs ", kg, " kg. Check its wires."});
    }
  }

  const Girder& girder_;
  const Settings& settings_;
  const Driver& machine_;
  Remarks& remarks_;
  std::unique_ptr<GirderRecipe> recipe_ = std::make_unique<GirderRecipe>();
  kernel::GirderProfile& profile_ = recipe_->profile;
  int top_nodes_ = 0;
  int bottom_nodes_ = 0;
};

}  // namespace

std::vector<Setting> Settings::settings() {
  std::vector<Setting> all{
      {"min_length_mm", "The shortest girder", &least_length_mm, 100, 30'000},
      {"max_length_mm", "The longest girder", &most_length_mm, 100, 30'000},
      {"min_height_mm", "The lowest girder", &least_height_mm, 40, 1000},
      {"max_height_mm", "The highest girder", &most_height_mm, 40, 1000},
      {"min_width_mm", "The narrowest, over the bottom chords", &least_width_mm, 20, 500},
      {"max_width_mm", "The widest", &most_width_mm, 20, 500},
      {"min_period_mm", "The shortest section; as the longest for a fixed pitch", &least_period_mm, 50, 1000},
      {"max_period_mm", "The longest section", &most_period_mm, 50, 1000},
      {"min_diameter_mm", "The thinnest chord", &least_chord_mm, 2, 32},
      {"max_diameter_mm", "The thickest chord", &most_chord_mm, 2, 32},
      {"min_diagonal_mm", "The thinnest diagonal", &least_diagonal_mm, 2, 16},
      {"max_diagonal_mm", "The thickest diagonal", &most_diagonal_mm, 2, 16},
      {"max_excess_mm", "Of a diagonal past a chord", &most_excess_mm, 0, 200},
      {"bend_radius_diameters", "Of a diagonal's centre line, in its diameters", &bend_radius_diameters, 1, 6},
      {"shear_distance_mm", "From the weld line to the shear", &shear_distance_mm, 1000, 20'000},
      {"min_scrap_mm", "The shortest piece that the shear cuts off", &least_scrap_mm, 10, 1000},
      {"feed_speed_mm_s", "The strand's top speed", &feed_mm_s, 50, 3000},
      {"squeeze_s", "From closed electrodes to the current", &squeeze_s, 0.01, 2},
      {"hold_s", "From the current's end to opening", &hold_s, 0.01, 2},
      {"coil_change_s", "How long a job waits for its five wires to be threaded", &coil_change_s, 0.1, 3600}};
  supply.add_settings(all);
  welds.add_settings(all);
  catalogue.add_settings(all);
  return all;
}

std::unique_ptr<GirderRecipe> plan_girder(const Girder& girder, const Settings& settings, const Driver& machine,
                                          Remarks& remarks) {
  return Planner(girder, settings, machine, remarks).plan();
}

}  // namespace steelpost::drivers::girder
