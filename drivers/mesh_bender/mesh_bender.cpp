#include "drivers/mesh_bender/mesh_bender.hpp"

#include "drivers/job/bent_mesh_shape.hpp"
#include "drivers/job/mesh_shape.hpp"
#include "drivers/job/output_value.hpp"
#include "drivers/mesh_bender/bend_plan.hpp"

namespace steelpost::drivers {
namespace {

using mesh_bender::BendRecipe;
using mesh_bender::Settings;

// The sheet lies still, and a carriage brings the tool to each bend.
struct Wiring {
  Wiring(Description blank, const Settings& settings) : machine(std::move(blank)) {
    sheet = machine.add_selector("sheet", 1'000'000, 0.1);
    tool = machine.add_selector("tool", 2, 3);
    mandrel = machine.add_selector("mandrel", 2'000'000, 2);
    load = machine.add_tool("load", {3, 1, 15});
    clamp = machine.add_tool("clamp", {0.4, 0.3, 0});
    eject = machine.add_tool("eject", {3, 1, 15});
    const auto carriage = [&](const char* name, bool rotary, double most) {
      const double speed = rotary ? 180 : settings.travel_mm_s;
      return machine.add(Axis{.name = name,
                              .rotary = rotary,
                              .least = rotary ? -most : -1,
                              .most = most,
                              .speed = speed,
                              .acceleration = 3 * speed,
                              .jerk = 60 * speed,
                              .homing_rank = 1,
                              .needs_inputs = bit_of(clamp.off) | bit_of(load.off) | bit_of(eject.off)});
    };
    x = carriage("x", false, settings.most_length_mm + 1);
    y = carriage("y", false, settings.most_width_mm + 1);
    turn = carriage("turn", true, 181);
    tilt = carriage("tilt", true, 181);
    span = carriage("span", false, settings.tooling.most_beam_mm + 1);
    const double back_deg_s = 3 * settings.bend_deg_s;
    fold = machine.add(Axis{.name = "fold",
                            .rotary = true,
                            .most = mesh_bender::kMostFoldDeg + 1,
                            .speed = back_deg_s,
                            .acceleration = 4 * back_deg_s,
                            .jerk = 80 * back_deg_s});
    machine.figures = {{"tool_diameter_mm", {settings.tooling.bar_diameter_mm}},
                       {"give_mm", {settings.tooling.give_mm}}};
  }

  Description machine;
  Selector sheet;    // the job's piece that is to be loaded, from 1
  Selector tool;     // 1 for the beam, 2 for the head
  Selector mandrel;  // its diameter in micrometres
  Tool load;
  Tool clamp;
  Tool eject;
  AxisId x{};
  AxisId y{};
  AxisId turn{};  // the direction in which the flap lies
  AxisId tilt{};
  AxisId span{};
  AxisId fold{};
};

void write_lot(const Lot& lot, const Settings& settings, const Wiring& wiring, JobWriter& job) {
  const auto& recipe = static_cast<const BendRecipe&>(*lot.recipe);
  const Mesh& mesh = lot.workpiece->as<Mesh>();
  Program& program = job.program();
  job.add_blank(lot, *lot.before->mesh_as_made());
  const JobItem item = job.add_item(lot, BentMeshShape{mesh, recipe.steel});
  const std::uint32_t piece = job.add_piece(item, recipe.placement);
  const auto fit_tool = [&](const mesh_bender::Stroke& stroke) {
    const Length mandrel = stroke.flap.radius * 2 - mesh.wires[stroke.wire].diameter;
    program.select(wiring.tool, stroke.tool == BendingTool::beam ? 1 : 2);
    program.select(wiring.mandrel, micrometres(mandrel));
  };
  program.select(wiring.sheet, static_cast<std::int32_t>(piece) + 1);
  fit_tool(recipe.strokes.front());
  job.end_run();

  program.piece_started(piece);
  program.strike(wiring.load);
  for (std::uint32_t index = 0; index < recipe.strokes.size(); ++index) {
    const mesh_bender::Stroke& stroke = recipe.strokes[index];
    const kernel::Placement& placement = recipe.placement;
    const Point at = placement.to_machine({stroke.flap.origin.x, stroke.flap.origin.y});
    const Point outward = placement.x_axis * stroke.flap.outward.x + placement.y_axis * stroke.flap.outward.y;
    program.rest_point();
    program.for_operation(item.first_operation + index);
    fit_tool(stroke);
    program.move({{wiring.x, at.x},
                  {wiring.y, at.y},
                  {wiring.turn, kernel::arc_tangent(outward.y, outward.x).deg},
                  {wiring.tilt, recipe.in_machine(stroke.tilt).deg},
                  {wiring.span, stroke.span.mm}});
    program.settle();
    program.engage(wiring.clamp);
    program.move({{wiring.fold, recipe.folds[index].deg}}, settings.bend_deg_s);
    program.settle();
    program.move({{wiring.fold, 0}});
    program.release(wiring.clamp);
  }
  program.rest_point();
  program.for_operation(kernel::kNoOperation);
  fit_tool(recipe.strokes.front());
  program.move({{wiring.x, 0}, {wiring.y, 0}, {wiring.turn, 0}, {wiring.tilt, 0}, {wiring.span, 0}});
  {
    const Program::Stroke committed(program);
    program.strike(wiring.eject);
    program.piece_done(piece);
  }
  job.end_run(lot.count);
}

class MeshBender final : public Driver {
 public:
  MeshBender() : Driver("mesh-bender") {}

  [[nodiscard]] bool takes(const Workpiece& /*workpiece*/) const override { return false; }
  [[nodiscard]] bool finishes(const Workpiece& workpiece) const override {
    return workpiece.is<Mesh>() && workpiece.as<Mesh>().bent != nullptr;
  }

  std::unique_ptr<Recipe> prepare(const Workpiece& /*workpiece*/, Remarks& remarks) const override {
    remarks.error("NoMachine", 0, {"must be welded before ", name, " can bend it."});
    return nullptr;
  }

  std::unique_ptr<Recipe> prepare_after(const Workpiece& workpiece, const Recipe& before,
                                        Remarks& remarks) const override {
    if (before.mesh_as_made() == nullptr) return prepare(workpiece, remarks);
    std::vector<Point> welds;
    for (const kernel::Operation& operation : before.operations) {
      if (operation.kind == kernel::OperationKind::weld) welds.push_back({operation.figures[0], operation.figures[1]});
    }
    return mesh_bender::plan_bends(workpiece.as<Mesh>(), welds, settings_, *this, remarks);
  }

  [[nodiscard]] Description describe() const override { return Wiring(blank_description(), settings_).machine; }

  std::vector<StockUse> write(std::span<const Lot> lots, JobWriter& job, PlanContext& /*context*/) const override {
    const Wiring wiring(blank_description(), settings_);
    // Whatever was left on the table goes out first.
    job.program().strike(wiring.eject);
    job.end_run();
    for (const Lot& lot : lots) write_lot(lot, settings_, wiring, job);
    return {};
  }

 private:
  std::vector<Setting> own_settings() override {
    Settings& s = settings_;
    std::vector<Setting> all;
    s.wire.add_settings(all);
    s.mandrels.add_settings(all);
    all.insert(all.end(),
               {{"tools",
                 "A beam for the wires on one line, a head for one wire in any plane",
                 &s.tools,
                 0,
                 0,
                 {"beam", "head"}},
                {"max_length_mm", "The longest flat sheet", &s.most_length_mm, 500, 30'000},
                {"max_width_mm", "The widest flat sheet", &s.most_width_mm, 500, 10'000},
                {"max_beam_mm", "The longest line that the beam bends at once", &s.tooling.most_beam_mm, 100, 30'000},
                {"max_flap_mm", "How far raised steel may reach from its bend", &s.tooling.most_flap_mm, 50, 15'000},
                {"max_bend_deg", "The largest bend", &s.most_bend_deg, 10, 180},
                {"min_leg_mm", "The shortest straight after the last bend", &s.least_leg_mm, 0, 1000},
                {"tool_diameter_mm", "Of the clamp, and of the bar that folds", &s.tooling.bar_diameter_mm, 5, 300},
                {"give_mm", "By how much two wires spring past each other", &s.tooling.give_mm, 0, 4},
                {"bend_speed_deg_s", "While it bends", &s.bend_deg_s, 5, 300},
                {"travel_speed_mm_s", "The tool's top speed between bends", &s.travel_mm_s, 50, 3000},
                {"yield_mpa", "The steel's real yield stress, where its grade gives none", &s.yield_mpa, 200, 1000}});
    s.springback.add_settings(all);
    return all;
  }

  Settings settings_;
};

}  // namespace

std::unique_ptr<Driver> make_mesh_bender() { return std::make_unique<MeshBender>(); }

}  // namespace steelpost::drivers
