#include "drivers/mesh_welder/weld_plan.hpp"
#include "kernel/mesh/crossings.hpp"

namespace steelpost::drivers::welder {
namespace {

using kernel::kSkewMm;

// A directive is rounded, and means the wires' direction where it is this near to one: the sine of half a degree.
constexpr double kSameDirection = 0.009;

// Places that differ by float noise are one.
double snapped(double mm) { return static_cast<double>(kernel::nearest_integer(mm * 100)) / 100; }

struct Lie {
  Point feed;  // in the mesh's coordinates
  bool upside_down = false;
  Length from_stop;
};

// Lays a mesh into the machine in one way. Where that cannot be, its remarks say why.
class Attempt {
 public:
  Attempt(const Task& task, const Wiring& wiring, const Layers& layers, const MeshRecipe& recipe, Lie lie)
      : task_(task), settings_(task.settings), wiring_(wiring), layers_(layers), recipe_(recipe), lie_(lie) {
    place();
    fits_ = !remarks.failed();
    for (std::size_t sheet = 0; sheet < layers.level_counts.size() && !remarks.failed(); ++sheet)
      plan_sheet(static_cast<std::uint8_t>(sheet));
  }

  [[nodiscard]] bool fits() const { return fits_; }

  Arrangement result;
  Remarks remarks;

 private:
  void place() {
    kernel::Placement& placement = result.placement;
    const double side = lie_.upside_down ? -1 : 1;
    placement.x_axis = {lie_.feed.x, -lie_.feed.y * side};
    placement.y_axis = {lie_.feed.y, lie_.feed.x * side};
    kernel::Box box;
    for (const Wire& wire : task_.mesh.wires) {
      box.include(placement.to_machine(wire.from));
      box.include(placement.to_machine(wire.to));
    }
    placement.origin = Point{0, lie_.from_stop.mm} - box.low;
    result.size = box.size();
    if (result.size.x > settings_.most_length_mm + kSkewMm ||
        result.size.y + lie_.from_stop.mm > settings_.most_width_mm + kSkewMm) {
      remarks.error("MaxMeshSize", 0,
                    {"is ", result.size.x, " × ", Length{result.size.y}, "; ", task_.machine.name, " takes at most ",
                     settings_.most_length_mm, " × ", Length{settings_.most_width_mm}, ". Split it."});
    } else if (settings_.has_fixed_press() && !recipe_.spots.empty()) {
      const double first_mm = placement.to_machine(recipe_.spots.front().at).y;
      const double pitches = std::ceil((first_mm - kSkewMm) / settings_.press_pitch_mm);
      placement.origin.y += std::max(0.0, pitches * settings_.press_pitch_mm - first_mm);
    }
  }

  void lay_wire(std::uint32_t index, SheetPlan& sheet) {
    const Wire& wire = task_.mesh.wires[index];
    const Seat& seat = layers_.seats[index];
    Point from = result.placement.to_machine(wire.from);
    Point to = result.placement.to_machine(wire.to);
    const bool is_cross = std::abs(to.x - from.x) <= kSkewMm;
    const bool is_skew = !is_cross && std::abs(to.y - from.y) > kSkewMm;
    if (is_cross ? to.y < from.y : to.x < from.x) std::swap(from, to);
    const int level = lie_.upside_down ? layers_.level_counts[seat.sheet] - 1 - seat.level : seat.level;
    (is_cross ? sheet.crosses : sheet.lines)
        .push_back({{snapped(from.x), snapped(from.y)},
                    wire.length(),
                    is_skew ? kernel::arc_tangent(to.y - from.y, to.x - from.x) : Angle{},
                    level,
                    recipe_.coil_of_wire[index]});
    if (is_skew && !settings_.lays_skew) {
      remarks.error("SkewWire", wire.line,
                    {"has ", words_for(wire), " that is skew; ", task_.machine.name,
                     " lays wires only along and across its feed. Order that wire loose."});
    } else if (is_cross && level == 0 && !settings_.lays_cross_below) {
      remarks.error("CrossWireBelow", wire.line,
                    {"has ", words_for(wire), " that would be a cross wire in the lowest layer; ", task_.machine.name,
                     " lays none there. Swap its layers, or weld it on another machine."});
    }
    if (remarks.failed()) remarks.at_point((wire.from + wire.to) * 0.5);
  }

  std::vector<Row> rows_of(std::uint8_t sheet) {
    std::vector<std::tuple<double, double, std::uint32_t>> places;
    for (std::uint32_t index = 0; index < recipe_.spots.size(); ++index) {
      const Point at = result.placement.to_machine(recipe_.spots[index].at);
      if (recipe_.spots[index].sheet == sheet) places.emplace_back(std::max(0.0, snapped(at.x)), snapped(at.y), index);
    }
    std::ranges::sort(places);
    double row_mm = -1;
    for (auto& place : places) {
      if (std::get<0>(place) > row_mm + 2 * kSkewMm) row_mm = std::get<0>(place);
      std::get<0>(place) = row_mm;
    }
    std::ranges::sort(places);
    std::vector<Row> rows;
    for (const auto& [x_mm, y_mm, spot] : places) {
      if (rows.empty() || rows.back().x_mm != x_mm) rows.push_back({x_mm});
      if (settings_.has_fixed_press() && !remarks.failed()) check_on_grid(rows.back(), y_mm, recipe_.spots[spot].at);
      rows.back().welds_mm.push_back(y_mm);
      rows.back().spots.push_back(spot);
    }
    return rows;
  }

  void check_on_grid(const Row& row, double y_mm, Point at) {
    const double pitch_mm = settings_.press_pitch_mm;
    const double off_mm = std::abs(y_mm - pitch_mm * static_cast<double>(kernel::nearest_integer(y_mm / pitch_mm)));
    if (off_mm <= kOffGridMm && (row.welds_mm.empty() || y_mm - row.welds_mm.back() > pitch_mm / 2)) return;
    remarks.error("OffGrid", 0,
                  {"has a weld at ", at, " that is ", Length{off_mm}, " beside an electrode of its own; those of ",
                   task_.machine.name, " are fixed ", Length{pitch_mm},
                   " apart. Put the line wires on that grid, or weld it with travelling heads."});
    remarks.at_point(at);
  }

  void plan_sheet(std::uint8_t number) {
    SheetPlan& sheet = result.sheets.emplace_back();
    for (std::uint32_t wire = 0; wire < layers_.seats.size() && !remarks.failed(); ++wire) {
      if (layers_.seats[wire].sheet == number) lay_wire(wire, sheet);
    }
    const std::vector<Row> rows = remarks.failed() ? std::vector<Row>{} : rows_of(number);
    if (remarks.failed()) return;
    // Each coil is threaded once, and the feed ends near the first row.
    const auto foremost = std::ranges::min_element(sheet.lines, {}, [](auto& line) { return line.from.x; });
    const std::uint32_t last_coil = foremost != sheet.lines.end() ? foremost->coil : 0;
    std::ranges::stable_sort(sheet.lines, {}, [&](auto& line) {
      return std::tuple(line.coil == last_coil, line.coil, -line.from.x, line.from.y);
    });
    std::ranges::stable_sort(sheet.crosses, {},
                             [](auto& cross) { return std::tuple(cross.from.x, cross.coil, cross.from.y); });
    const auto all_cut_s = [&](const Cutter& cutter, const std::vector<Laying>& layings) {
      double sum_s = 0;
      const Laying* before = nullptr;
      for (const Laying& laying : layings) sum_s += cutting_s(wiring_, cutter, laying, std::exchange(before, &laying));
      return sum_s;
    };
    sheet.seconds = std::max(all_cut_s(wiring_.line, sheet.lines), all_cut_s(wiring_.cross, sheet.crosses)) +
                    wiring_.move_s({{wiring_.feed, result.size.x + kRunOutMm - rows.back().x_mm}}) +
                    wiring_.delay_s(wiring_.eject.on) + wiring_.delay_s(wiring_.eject.off);
    schedule(settings_, wiring_, recipe_.spots, rows, sheet);
  }

  const Task& task_;
  const Settings& settings_;
  const Wiring& wiring_;
  const Layers& layers_;
  const MeshRecipe& recipe_;
  Lie lie_;
  bool fits_ = false;
};

// Half a turn more takes the same time. A mesh of diagonals may fit only by its outline.
std::vector<Lie> free_lies(const Layers& layers, bool upside_down) {
  std::vector<Lie> lies{{layers.direction, upside_down}, {left_of(layers.direction), upside_down}};
  if (layers.direction != Point{1, 0}) lies.insert(lies.end(), {{{1, 0}, upside_down}, {{0, 1}, upside_down}});
  return lies;
}

Point directed_feed(Point wanted, Point direction) {
  for (int turn = 0; turn < 4; ++turn, direction = left_of(direction)) {
    if (dot(wanted, direction) > 0 && std::abs(cross(wanted, direction)) < kSameDirection) return direction;
  }
  return wanted;
}

}  // namespace

double cutting_s(const Wiring& wiring, const Cutter& cutter, const Laying& laying, const Laying* before) {
  const bool is_line = &cutter == &wiring.line;
  const Point way = laying.from - (before != nullptr ? before->from : Point{});
  return (before != nullptr && before->coil != laying.coil ? wiring.delay_s(cutter.coil.ready) : 0) +
         wiring.move_s({{cutter.draw, laying.length.mm}, {cutter.placer, way.y}, {wiring.feed, is_line ? way.x : 0}}) +
         wiring.delay_s(cutter.shear.on) + wiring.delay_s(cutter.shear.off) +
         (is_line ? wiring.delay_s(wiring.lay_line.on) + wiring.delay_s(wiring.lay_line.off) : 0);
}

Arrangement arrange(const Task& task, const Wiring& wiring, const Layers& layers, const MeshRecipe& recipe) {
  const Turning& turning = task.mesh.turning;
  std::optional<Arrangement> best;
  // The reason of a way that fits says more than that another is too large.
  Remarks reason;
  bool reason_fits = false;
  const auto try_lies = [&](const std::vector<Lie>& lies) {
    for (const Lie& lie : lies) {
      Attempt attempt(task, wiring, layers, recipe, lie);
      if (!attempt.remarks.failed()) {
        if (!best || attempt.result.seconds() < best->seconds()) best = std::move(attempt.result);
      } else if (!reason.failed() || (attempt.fits() && !reason_fits)) {
        reason = attempt.remarks;
        reason_fits = attempt.fits();
      }
    }
    return best.has_value();
  };

  std::vector<Lie> lies = free_lies(layers, turning.upside_down);
  std::vector<Lie> directed = lies;
  if (turning.feed) directed = {{directed_feed(*turning.feed, layers.direction), turning.upside_down}};
  if (turning.from_stop) {
    std::vector<Lie> shifted = directed;
    for (Lie& lie : shifted) lie.from_stop = *turning.from_stop;
    if (turning.from_stop->mm >= 0 && try_lies(shifted)) return std::move(*best);
  }
  if (try_lies(directed) && turning.from_stop) {
    task.remarks.info("NotHonoured", 0,
                      {"is directed to lie ", *turning.from_stop, " from the stop, where ", task.machine.name,
                       " cannot weld it. It lies at the stop."});
  }
  if (best) return std::move(*best);
  if (turning.feed && try_lies(lies)) {
    task.remarks.warning(
        "NotHonoured", 0,
        {"cannot be welded on ", task.machine.name,
         " as its production directives turn it, and is turned another way. Turn it back before it is placed."});
  } else if (!task.settings.lays_cross_below && try_lies(free_lies(layers, !turning.upside_down))) {
    task.remarks.add(
        turning.upside_down || turning.feed ? Severity::warning : Severity::info, "UpsideDown", 0,
        {"fits ", task.machine.name, " only with its other side up. Turn it over before it is delivered."});
  }
  if (best) return std::move(*best);
  const Remark& remark = reason.list().front();
  task.remarks.error(remark.code, remark.line, {remark.text});
  if (remark.at) task.remarks.at_point(*remark.at);
  return {};
}

}  // namespace steelpost::drivers::welder
