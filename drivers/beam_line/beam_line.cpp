#include "drivers/beam_line/beam_line.hpp"

#include <algorithm>

#include "drivers/beam_line/heads.hpp"
#include "drivers/beam_line/saw_plan.hpp"
#include "drivers/beam_line/stretches.hpp"

namespace steelpost::drivers::beam {
namespace {

double millimetres(std::int64_t um) { return static_cast<double>(um) / 1000; }

class BarWriter {
 public:
  BarWriter(const SawLine& line, const Settings& settings, const Wiring& wiring, JobWriter& job)
      : line_(line),
        lots_(line.shapes()),
        stock_(recipe_of(lots_.front()).stock),
        settings_(settings),
        wiring_(wiring),
        job_(job),
        program_(job.program()),
        heads_(stock_, settings, wiring, program_) {
    // So a shape's number is its piece's too. A turned piece is measured against its item as that is ordered.
    for (std::size_t shape = 0; shape < lots_.size(); ++shape) {
      const Lot& lot = lots_[shape];
      const Turn turn = line.turn_of(shape);
      const JobItem item = turn == Turn::none ? job.add_item(lot, recipe_of(lot).shape) : items_[line.lot_of(shape)];
      job.add_piece(items_.emplace_back(item), placement_of(turn, lot.workpiece->as<Part>()));
    }
  }

  void write(const StockBar& bar, const std::string& name) {
    load(bar.length, name);
    const std::vector<Stretch> stretches = stretches_of(bar, lots_);
    for (auto stretch = stretches.begin(); stretch != stretches.end();) {
      const Heads::Tools tools = heads_.tools();
      lead_in(*stretch);
      make(*stretch);
      if (stretch + 1 == stretches.end()) heads_.take({});
      // Equal stretches share their blocks once the spindles end with the tools that they start with.
      const auto differs = [&](const Stretch& other) {
        return other != *stretch || heads_.tools() != tools || &other == &stretches.back();
      };
      const auto next = std::find_if(stretch + 1, stretches.end(), differs);
      job_.end_run(static_cast<std::uint32_t>(next - stretch));
      stretch = next;
    }
    job_.end_batch(static_cast<std::uint32_t>(bar.repeat));
  }

 private:
  [[nodiscard]] std::uint32_t operation_of(std::size_t shape, std::size_t number) const {
    return items_[shape].first_operation + line_.ordered_operation(shape, number);
  }

  void load(Length length, const std::string& name) {
    program_.strike(
        wiring_.load,
        job_.add_stock({.name = name, .section = stock_.section, .length = length, .corners = stock_.corners}));
    heads_.probe();
    // With a trim of less than a kerf, the blade only skims the bar's end.
    saw(settings_.trim_mm - settings_.kerf_mm / 2, {});
    move_front_to(settings_.trim_mm);
    job_.end_run();
  }

  // For a restart on a new bar: what earlier stretches have done to this one's pieces.
  void lead_in(const Stretch& stretch) {
    const Portion& own = stretch.portions.front();
    const BeamRecipe& recipe = recipe_of(lots_[own.lot]);
    const bool needs_mitre = !stretch.saws_start && !is_square(recipe.start.cut.mitre);
    if (stretch.under_way == 0 && !needs_mitre) return;
    const Heads::Tools tools = heads_.tools();
    program_.start_afresh();
    if (needs_mitre) saw(own, recipe.start);
    std::vector<Portion> earlier(stretch.portions.begin(),
                                 stretch.portions.begin() + static_cast<std::ptrdiff_t>(stretch.under_way));
    for (Portion& portion : earlier) {
      program_.piece_started(static_cast<std::uint32_t>(portion.lot));
      portion.end_step = std::exchange(portion.first_step, 0);
    }
    work_off(works_of(earlier));
    heads_.park();
    heads_.take(tools);
    program_.move({{wiring_.bar, 0}, {wiring_.swing, 0}, {wiring_.tilt, 0}});
    job_.end_lead_in();
  }

  void make(const Stretch& stretch) {
    const Portion& own = stretch.portions.front();
    const BeamRecipe& recipe = recipe_of(lots_[own.lot]);
    for (const Portion& portion : std::span(stretch.portions).subspan(stretch.under_way))
      program_.piece_started(static_cast<std::uint32_t>(portion.lot));
    const std::vector<Work> works = works_of(stretch.portions);
    const std::int64_t start_um = own.origin_um + micrometres(recipe.blade_mm(recipe.start));
    const auto after_start = std::ranges::find_if(works, [&](const Work& work) {
      return !stretch.saws_start ||
             (work.step().approach.turn.deg == 0 && work.origin_um + work.step().due_um > start_um);
    });
    work_off({works.begin(), after_start});
    if (stretch.saws_start) saw(own, recipe.start);
    work_off({after_start, works.end()});
    saw(own, recipe.finish);
    program_.piece_done(static_cast<std::uint32_t>(own.lot));
    move_front_to(millimetres(stretch.pitch_um));
  }

  // By position along the bar; but what needs the bar turned comes first, so that it is turned once.
  [[nodiscard]] std::vector<Work> works_of(std::span<const Portion> portions) const {
    std::vector<Work> works;
    for (const Portion& portion : portions) {
      for (std::size_t step = portion.first_step; step < portion.end_step; ++step) {
        works.push_back({&recipe_of(lots_[portion.lot]), step, portion.origin_um, operation_of(portion.lot, 1 + step)});
      }
    }
    std::ranges::stable_sort(works, {}, [](const Work& work) {
      const Angle turn = work.step().approach.turn;
      return std::tuple(turn.deg == 0, turn, work.origin_um + work.step().due_um);
    });
    return works;
  }

  void work_off(std::span<const Work> works) {
    for (auto work = works.begin(); work != works.end();) {
      const auto next =
          std::find_if(work + 1, works.end(), [&](const Work& other) { return !is_one_stop(*work, other); });
      if (work->hole() != nullptr) {
        heads_.drill({work, next});
      } else {
        heads_.make(*work);
      }
      work = next;
    }
  }

  void saw(const Portion& portion, const SawnEnd& end) {
    const BeamRecipe& recipe = recipe_of(lots_[portion.lot]);
    heads_.park();
    program_.for_operation(operation_of(portion.lot, &end == &recipe.start ? 0 : recipe.operations.size() - 1));
    saw(millimetres(portion.origin_um) + recipe.blade_mm(end), end.cut.mitre);
  }

  // The blade turns about the corner of fence and table.
  void saw(double blade_centre_mm, const kernel::Mitre& mitre) {
    // Above the steel, as rolled, and below it.
    constexpr double kApproachMm = 6;
    constexpr double kThroughMm = 3;
    const double width_mm = stock_.section.width.mm;
    // The cut takes long, and in a block of its own the controller has one lane to run.
    program_.end_block();
    program_.move({{wiring_.bar, blade_centre_mm}});
    program_.move({{wiring_.swing, mitre.web.deg}, {wiring_.tilt, mitre.flange.deg}});
    program_.engage(wiring_.clamp);
    program_.engage(wiring_.blade);
    program_.move({{wiring_.saw, width_mm + kApproachMm}});
    program_.move({{wiring_.saw, -kThroughMm}}, width_mm / settings_.sawing_s(stock_.area_mm2, mitre));
    program_.move({wiring_.home(wiring_.saw)});
    program_.release(wiring_.blade);
    program_.release(wiring_.clamp);
  }

  void move_front_to(double x_mm) {
    program_.move({{wiring_.swing, 0}, {wiring_.tilt, 0}});
    program_.move({{wiring_.bar, x_mm}});
    program_.zero(wiring_.bar);
  }

  const SawLine& line_;
  std::span<const Lot> lots_;  // one for each shape
  const BarStock& stock_;
  const Settings& settings_;
  const Wiring& wiring_;
  JobWriter& job_;
  Program& program_;
  Heads heads_;
  std::vector<JobItem> items_;
};

class BeamLine final : public BarCutter {
 public:
  BeamLine() : BarCutter("beam-line") {}

  [[nodiscard]] bool takes(const Workpiece& workpiece) const override {
    const Part* part = workpiece.find<Part>();
    return part != nullptr && part->section.kind != kernel::SectionKind::plate;
  }

  std::unique_ptr<Recipe> prepare(const Workpiece& workpiece, Remarks& remarks) const override {
    std::unique_ptr<BeamRecipe> recipe = plan_beam(workpiece.as<Part>(), settings_, *this, remarks);
    if (recipe == nullptr || fits_stock(*recipe)) return recipe;
    const Length longest{std::ranges::max(*recipe->stock.lengths_mm)};
    remarks.error(
        "MaxPartLen", 0,
        {"takes ", Length{recipe->taken_mm()}, " with its cuts; the longest stock of ", name, ", ", longest,
         ", leaves ", Length{settings_.usable_mm(longest.mm)},
         " after trim and dead zone. Add a longer one to stock_lengths_mm, or list bars for all pieces in --stock."});
    return nullptr;
  }

  std::unique_ptr<Recipe> prepare_long(const Workpiece& workpiece, Remarks& remarks) const override {
    return plan_beam(workpiece.as<Part>(), settings_, *this, remarks);
  }

  [[nodiscard]] Description describe() const override { return Wiring(blank_description(), settings_).machine; }

  std::vector<StockUse> write_at(const JobPlace& place, std::span<const Lot> lots, JobWriter& job,
                                 PlanContext& context) const override {
    for (const Lot& lot : lots) recipe_of(lot).tour.add_to(context, name, lot.count);
    const SawLine line(lots, *recipe_of(lots.front()).stock.lengths_mm, settings_, rules_, *this);
    CuttingPlan plan = line.plan(place, context);
    const Wiring wiring(blank_description(), settings_);
    BarWriter writer(line, settings_, wiring, job);
    for (std::size_t bar = 0; bar < plan.bars.size(); ++bar) writer.write(plan.bars[bar], plan.names[bar]);
    return std::move(plan.used);
  }

 private:
  [[nodiscard]] std::uint32_t pieces_on(Length bar, const Recipe& recipe) const override {
    const auto& own = static_cast<const BeamRecipe&>(recipe);
    const std::int64_t spare_um = micrometres(settings_.usable_mm(bar.mm)) - micrometres(own.taken_mm());
    return spare_um < 0 ? 0 : static_cast<std::uint32_t>(1 + spare_um / joint_between(own, own).pitch_um);
  }

  std::vector<Setting> own_settings() override {
    std::vector<Setting> all;
    rules_.add_settings(all);
    std::ranges::move(settings_.settings(), std::back_inserter(all));
    return all;
  }

  Settings settings_;
  SawRules rules_;
};

}  // namespace
}  // namespace steelpost::drivers::beam

namespace steelpost::drivers {

std::unique_ptr<Driver> make_beam_line() { return std::make_unique<beam::BeamLine>(); }

}  // namespace steelpost::drivers
