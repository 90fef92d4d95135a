#include "drivers/mesh_welder/lot_writer.hpp"

#include "drivers/mesh_welder/weld_plan.hpp"
#include "kernel/mesh/crossings.hpp"

namespace steelpost::drivers::welder {
namespace {

using kernel::Pulse;

constexpr std::size_t kMainLane = 0;
constexpr std::size_t kSideLane = 1;
constexpr std::size_t kInstructionBytes = 16;
// A cross wire must be there before an electrode closes on it.
constexpr double kUnderElectrodeMm = kElectrodeRadiusMm + 1;

class LotWriter {
 public:
  LotWriter(const Lot& lot, const Settings& settings, const Wiring& wiring, JobWriter& job)
      : lot_(lot),
        recipe_(static_cast<const MeshRecipe&>(*lot.recipe)),
        sheets_(recipe_.arrangement.sheets),
        settings_(settings),
        wiring_(wiring),
        job_(job),
        program_(job.program()) {}

  void write() {
    const JobItem item = job_.add_item(lot_, recipe_.shape);
    const std::uint32_t piece = job_.add_piece(item, recipe_.arrangement.placement);
    operation_ = item.first_operation;
    program_.on_lane(kMainLane);
    get_ready();
    job_.end_run();

    program_.piece_started(piece);
    for (const SheetPlan& sheet : sheets_) {
      cut_wires(sheet);
      weld_rows(sheet);
      const bool is_last = &sheet == &sheets_.back();
      program_.rest_point();
      program_.meet();
      if (is_last) {
        program_.on_lane(kSideLane);
        get_ready();
        program_.on_lane(kMainLane);
      }
      program_.move({{wiring_.feed, recipe_.arrangement.size.x + kRunOutMm}});
      program_.dwell(sheet.rest_s);
      const Program::Stroke committed(program_);
      program_.strike(wiring_.eject);
      program_.zero(wiring_.feed);
      if (is_last) program_.piece_done(piece);
    }
    job_.end_run(lot_.count);
  }

 private:
  std::int32_t coil_for(const Laying& laying) {
    const Steel& steel = recipe_.coils[laying.coil];
    return job_.add_stock(coil_of(steel.diameter, steel.grade, steel.yield_mpa));
  }

  // The state in which each piece starts.
  void get_ready() {
    const SheetPlan& first = sheets_.front();
    std::vector<Target> homes;
    for (const auto& [cutter, layings] : {std::pair(&wiring_.line, &first.lines), {&wiring_.cross, &first.crosses}}) {
      program_.set(cutter->coil.output, layings->empty() ? 0 : coil_for(layings->front()));
      program_.set(cutter->level, 0);
      homes.push_back({cutter->placer, 0});
    }
    if (wiring_.swivel) homes.push_back({*wiring_.swivel, 0});
    for (const Head& head : wiring_.heads) {
      if (!settings_.has_fixed_press()) homes.push_back({head.axis, wiring_.machine.axes[index_of(head.axis)].home});
    }
    program_.move(homes);
    program_.wait(wiring_.line.coil.ready);
    program_.wait(wiring_.cross.coil.ready);
  }

  void add_heads(const Stroke& stroke, std::vector<Target>& targets) const {
    for (std::size_t head = 0; head < stroke.heads_mm.size(); ++head)
      targets.push_back({wiring_.heads[head].axis, stroke.heads_mm[head]});
  }

  void cut(const Cutter& cutter, const Laying& laying, std::vector<Target> targets, std::int32_t shear_value) {
    program_.select(cutter.coil, coil_for(laying));
    program_.set(cutter.level, laying.level);
    targets.insert(targets.end(), {{cutter.draw, laying.length.mm}, {cutter.placer, laying.from.y}});
    program_.move(targets);
    program_.strike(cutter.shear, shear_value);
    program_.zero(cutter.draw);
  }

  // Both cutters work at once. The one that is behind is written next, so that neither waits long at a block's end.
  void cut_wires(const SheetPlan& sheet) {
    program_.meet();
    double lines_lead_s = 0;
    auto line = sheet.lines.begin();
    auto cross = sheet.crosses.begin();
    while (line != sheet.lines.end() || cross != sheet.crosses.end()) {
      program_.rest_point();
      if (cross == sheet.crosses.end() || (line != sheet.lines.end() && lines_lead_s <= 0)) {
        program_.on_lane(kMainLane);
        std::vector<Target> targets{{wiring_.feed, line->from.x}};
        if (wiring_.swivel) targets.push_back({*wiring_.swivel, line->swivel.deg});
        add_heads(sheet.strokes.front(), targets);
        cut(wiring_.line, *line, std::move(targets), 1);
        program_.strike(wiring_.lay_line);
        lines_lead_s += cutting_s(wiring_, wiring_.line, *line, line == sheet.lines.begin() ? nullptr : &line[-1]);
        ++line;
      } else {
        program_.on_lane(kSideLane);
        const bool ends_row = cross + 1 == sheet.crosses.end() || cross[1].from.x != cross->from.x;
        cut(wiring_.cross, *cross, {}, ends_row ? kCutAndCloseRow : kCutIntoRow);
        lines_lead_s -=
            cutting_s(wiring_, wiring_.cross, *cross, cross == sheet.crosses.begin() ? nullptr : &cross[-1]);
        ++cross;
      }
    }
    program_.on_lane(kMainLane);
    const double first_cross_mm = sheet.crosses.empty() ? kernel::Box::kFar : sheet.crosses.front().from.x;
    program_.move({{wiring_.feed, std::min(first_cross_mm, sheet.strokes.front().x_mm)}});
    program_.meet();
  }

  void weld_rows(const SheetPlan& sheet) {
    auto cross = sheet.crosses.begin();
    for (const Stroke& stroke : sheet.strokes) {
      // The fingers that lay a row go back while it is welded.
      bool has_laid = false;
      const auto move_to = [&](double x_mm) {
        std::vector<Target> targets{{wiring_.feed, x_mm}};
        add_heads(stroke, targets);
        if (std::exchange(has_laid, false)) program_.wait(wiring_.lay_cross.off);
        program_.move(targets);
      };
      const std::size_t groups = stroke.pulses.back().group - stroke.pulses.front().group + 1;
      const std::size_t bytes = Program::kUsualStepBytes + (stroke.pulses.size() * 2 + groups * 2) * kInstructionBytes;
      program_.for_operation(operation_);
      double laid_mm = -1;
      while (cross != sheet.crosses.end() && cross->from.x <= stroke.x_mm + kUnderElectrodeMm) {
        if (std::exchange(has_laid, false)) program_.wait(wiring_.lay_cross.off);
        program_.rest_point(bytes);
        laid_mm = cross->from.x;
        move_to(laid_mm);
        const Program::Stroke committed(program_);
        program_.engage(wiring_.lay_cross);
        program_.set(wiring_.lay_cross.output, 0);
        has_laid = true;
        while (cross != sheet.crosses.end() && cross->from.x == laid_mm) ++cross;
      }
      if (!has_laid) program_.rest_point(bytes);
      if (!has_laid || std::abs(laid_mm - stroke.x_mm) > 2 * kernel::kSkewMm) move_to(stroke.x_mm);
      program_.dwell(stroke.rest_s);
      weld(stroke);
      if (has_laid) program_.wait(wiring_.lay_cross.off);
    }
    program_.for_operation(kernel::kNoOperation);
  }

  void weld(const Stroke& stroke) {
    operations_.clear();
    std::int32_t most_force_n = 0;
    for (const Pulse& pulse : stroke.pulses) {
      operations_.push_back(operation_);
      operation_ += static_cast<std::uint32_t>(recipe_.spots[pulse.weld].crossings.size());
      most_force_n = std::max(most_force_n, recipe_.spots[pulse.weld].force_n);
    }
    const bool is_fixed = settings_.has_fixed_press();
    const auto each_press = [&](auto act) {
      for (const Pulse& pulse : std::span(stroke.pulses).first(is_fixed ? 1 : stroke.pulses.size())) {
        serve(stroke, pulse);
        act(wiring_.heads[is_fixed ? 0 : pulse.head].press,
            is_fixed ? most_force_n : recipe_.spots[pulse.weld].force_n);
      }
    };
    const Program::Stroke committed(program_);
    each_press([&](const Tool& press, std::int32_t force_n) { program_.set(press.output, force_n); });
    each_press([&](const Tool& press, std::int32_t) { program_.wait(press.on); });
    program_.dwell(settings_.squeeze_s);
    for (auto first = stroke.pulses.begin(); first != stroke.pulses.end();) {
      const auto end = std::find_if(first, stroke.pulses.end(), [&](auto& each) { return each.group != first->group; });
      is_fixed ? fire_electrodes(stroke, {first, end}) : fire_heads(stroke, {first, end});
      first = end;
    }
    if (is_fixed) program_.set(wiring_.heads.front().current, 0);
    for (const OutputId bank : wiring_.banks) program_.set(bank, 0);
    program_.dwell(settings_.hold_s);
    each_press([&](const Tool& press, std::int32_t) { program_.set(press.output, 0); });
    each_press([&](const Tool& press, std::int32_t) { program_.wait(press.off); });
  }

  void serve(const Stroke& stroke, const Pulse& pulse) {
    program_.for_operation(operations_[static_cast<std::size_t>(&pulse - stroke.pulses.data())]);
  }

  // They start together, and the shortest is the last.
  void fire_heads(const Stroke& stroke, std::span<const Pulse> group) {
    for (const Pulse& pulse : group) {
      serve(stroke, pulse);
      program_.set(wiring_.heads[pulse.head].current, pulse.current_a);
    }
    std::uint32_t fired_ticks = 0;
    for (auto pulse = group.rbegin(); pulse != group.rend(); ++pulse) {
      serve(stroke, *pulse);
      program_.dwell((pulse->ticks - std::exchange(fired_ticks, pulse->ticks)) * wiring_.tick_s());
      program_.set(wiring_.heads[pulse->head].current, 0);
    }
  }

  void fire_electrodes(const Stroke& stroke, std::span<const Pulse> group) {
    std::vector<std::int32_t> bits(wiring_.banks.size());
    for (const Pulse& pulse : group) bits[pulse.head / kElectrodesInBank] |= 1 << (pulse.head % kElectrodesInBank);
    serve(stroke, group.front());
    for (std::size_t bank = 0; bank < bits.size(); ++bank) program_.set(wiring_.banks[bank], bits[bank]);
    program_.set(wiring_.heads.front().current, group.front().current_a);
    program_.dwell(group.front().ticks * wiring_.tick_s());
  }

  const Lot& lot_;
  const MeshRecipe& recipe_;
  const std::vector<SheetPlan>& sheets_;
  const Settings& settings_;
  const Wiring& wiring_;
  JobWriter& job_;
  Program& program_;
  std::uint32_t operation_ = 0;
  std::vector<std::uint32_t> operations_;  // the first of each pulse of the stroke
};

}  // namespace

void write_lot(const Lot& lot, const Settings& settings, const Wiring& wiring, JobWriter& job) {
  LotWriter(lot, settings, wiring, job).write();
}

}  // namespace steelpost::drivers::welder
