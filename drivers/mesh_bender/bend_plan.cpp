#include "drivers/mesh_bender/bend_plan.hpp"

#include <set>

#include "drivers/mesh_bender/bend_order.hpp"
#include "drivers/rules/shop_rules.hpp"

namespace steelpost::drivers::mesh_bender {
namespace {

constexpr double kNoiseMm = 0.05;
constexpr double kNoiseDeg = 1e-3;
constexpr double kHandlingS = 5;

bool bends_down(Angle tilt) { return tilt.magnitude().deg > 90 + kNoiseDeg; }

class Planner {
 public:
  Planner(const Mesh& mesh, const Settings& settings, const Driver& machine, Remarks& remarks, BendRecipe& recipe)
      : mesh_(mesh), settings_(settings), machine_(machine), remarks_(remarks), recipe_(recipe) {}

  void run(std::span<const Point> welds) {
    place();
    for (std::size_t wire = 0; wire < mesh_.wires.size() && !remarks_.failed(); ++wire) check_wire(wire);
    if (remarks_.failed()) return;
    const Sheet sheet = find_hinges(mesh_, welds, remarks_);
    std::vector<BendingTool> tools;
    for (const Hinge& hinge : sheet.hinges) {
      if (!remarks_.failed()) tools.push_back(tool_for(hinge));
    }
    if (remarks_.failed()) return;
    recipe_.strokes = order_bends(mesh_, sheet, tools, settings_.tooling, machine_.name, remarks_);
    recipe_.seconds = 2 * kHandlingS;
    for (const Stroke& stroke : recipe_.strokes) {
      const Angle angle = stroke.flap.angle * (bends_down(stroke.tilt) ? -1 : 1);
      recipe_.operations.push_back(kernel::Operation::bend_wires(angle, stroke.flap.radius, stroke.wires));
      recipe_.folds.push_back(loaded(stroke.wire, stroke.flap.angle, stroke.tilt, stroke.flap.radius));
      recipe_.seconds += kHandlingS + recipe_.folds.back().deg / settings_.bend_deg_s;
    }
  }

 private:
  void place() {
    const kernel::Box box = bounds_of(mesh_);
    const Point size = box.size();
    const auto fits = [&](double length_mm, double width_mm) {
      return length_mm <= settings_.most_length_mm + kNoiseMm && width_mm <= settings_.most_width_mm + kNoiseMm;
    };
    if (fits(size.x, size.y) || fits(size.y, size.x)) {
      kernel::Placement& placement = recipe_.placement;
      placement.x_axis = fits(size.x, size.y) ? Point{1, 0} : Point{0, 1};
      // A mesh that is to be delivered turned is bent so.
      placement.y_axis = left_of(placement.x_axis) * (mesh_.turning.upside_down ? -1 : 1);
      kernel::Box placed;
      for (const Point corner : {box.low, box.high}) placed.include(placement.to_machine(corner));
      placement.origin = Point{} - placed.low;
    } else {
      remarks_.error("MaxMeshSize", 0,
                     {"is ", size.x, " × ", Length{size.y}, " when flat; ", machine_.name, " takes at most ",
                      settings_.most_length_mm, " × ", Length{settings_.most_width_mm}, ". Split it."});
    }
  }

  // The welder has found the steel, and said what there is to say about its grade.
  [[nodiscard]] Steel steel_of(const Wire& wire) const {
    return steel_named(wire.diameter, wire.grade, *machine_.shop, settings_.yield_mpa);
  }

  [[nodiscard]] Angle loaded(std::size_t wire, Angle angle, Angle tilt, Length radius) const {
    const Springback springback = settings_.springback.of(steel_of(mesh_.wires[wire]), machine_);
    const double kept = springback.kept_share(radius);
    return kept > 0 ? springback.loaded(bends_down(recipe_.in_machine(tilt)) ? -angle : angle, kept)
                    : Angle{kernel::Box::kFar};
  }

  void check_wire(std::size_t index) {
    const Wire& wire = mesh_.wires[index];
    const Steel steel = steel_of(wire);
    const Springback springback = settings_.springback.of(steel, machine_);
    Stock& stock = recipe_.steel.emplace_back(coil_of(steel.diameter, steel.grade, steel.yield_mpa));
    stock.springback_positive = springback.measured_positive;
    stock.springback_negative = springback.measured_negative;
    if (wire.bends.empty()) return;
    settings_.wire.check(wire.diameter, machine_.name, wire.line, remarks_);
    const std::vector<kernel::WireBend>& bends = mesh_.bent->wires[index].bends;
    for (const kernel::WireBend& bend : bends) {
      if (!remarks_.failed() && mandrels_seen_.emplace(wire.diameter.mm, bend.radius.mm).second)
        check_mandrel(wire, bend);
      if (remarks_.failed()) return;
      const Angle fold = loaded(index, bend.angle, bend.tilt, bend.radius);
      if (bend.angle.deg > settings_.most_bend_deg + kNoiseDeg || fold.deg > kMostFoldDeg) {
        return remarks_.error("MaxBendAngle", wire.line,
                              {"has a bend of ", bend.angle, " in ", name_of(wire), "; ", machine_.name,
                               " bends at most ", Angle{settings_.most_bend_deg}, ", and with springback ",
                               Angle{kMostFoldDeg}, ". Order that wire loose."});
      }
      const Length beyond = (bend.raises_start ? bend.at : wire.length() - bend.at) - bend.arc();
      if (beyond.mm < settings_.least_leg_mm - kNoiseMm) {
        return remarks_.error("MinSegLen", wire.line,
                              {"has a straight of ", beyond, " at the end of ", name_of(wire), "; ", machine_.name,
                               " needs ", Length{settings_.least_leg_mm}, " to fold it. Make that leg longer."});
      }
    }
  }

  // Another mandrel would need other cut lengths and another sheet.
  void check_mandrel(const Wire& wire, const kernel::WireBend& bend) {
    Bar bar{wire.diameter, wire.grade, {{}, {.bend = bend.angle, .radius = bend.radius}}};
    Remarks said;
    settings_.mandrels.choose(bar, machine_, said);
    const Length had = bar.segments[1].radius * 2 - wire.diameter;
    if (!said.failed() && std::abs((bar.segments[1].radius - bend.radius).mm) > 0.01) {
      return remarks_.error("NoMandrel", wire.line,
                            {"needs a mandrel of ", bend.radius * 2 - wire.diameter, " for its wires of ",
                             wire.diameter, "; the next that ", machine_.name, " has is ", had,
                             ". Name that one in the order, as the wires are cut for it."});
    }
    for (const Remark& remark : said.list()) remarks_.add(remark.severity, remark.code, wire.line, {remark.text});
  }

  BendingTool tool_for(const Hinge& hinge) {
    const auto has = [&](const char* tool) {
      return std::ranges::find(settings_.tools, tool) != settings_.tools.end();
    };
    const Bend& bend = hinge.bends.front();
    const Wire& wire = mesh_.wires[bend.wire];
    const bool is_upright = std::abs(kernel::sine_cosine(bend.shape.tilt).sine) < 1e-4;
    const bool beam_can = has("beam") && is_upright;
    const bool head_can = has("head") && hinge.bends.size() == 1;
    if (!beam_can && !head_can) {
      remarks_.error(
          "NoBendingTool", wire.line,
          {"has a bend in ", name_of(wire), " that ", machine_.name, " has no tool for. A beam bends up or ",
           "down, and this one is ", is_upright ? "so" : "tilted", "; a head bends one wire, and this one takes ",
           hinge.bends.size(), ". Add the tool to its tools in the plant file, or order that wire loose."});
      return BendingTool::any;
    }
    const BendingTool wanted = mesh_.bent->wanted_tool;
    const BendingTool tool =
        head_can && (wanted == BendingTool::head || !beam_can) ? BendingTool::head : BendingTool::beam;
    if (wanted != BendingTool::any && tool != wanted && !std::exchange(has_warned_, true)) {
      remarks_.warning("NotHonoured", wire.line,
                       {"asks by its MeshType for a ", wanted == BendingTool::head ? "single head" : "beam", ", but ",
                        machine_.name, " can bend ", name_of(wire), " only with its other tool."});
    }
    return tool;
  }

  const Mesh& mesh_;
  const Settings& settings_;
  const Driver& machine_;
  Remarks& remarks_;
  BendRecipe& recipe_;
  std::set<std::pair<double, double>> mandrels_seen_;
  bool has_warned_ = false;
};

}  // namespace

std::unique_ptr<BendRecipe> plan_bends(const Mesh& mesh, std::span<const Point> welds, const Settings& settings,
                                       const Driver& machine, Remarks& remarks) {
  auto recipe = std::make_unique<BendRecipe>();
  recipe->material = "mesh";
  Planner(mesh, settings, machine, remarks, *recipe).run(welds);
  return remarks.failed() ? nullptr : std::move(recipe);
}

}  // namespace steelpost::drivers::mesh_bender
