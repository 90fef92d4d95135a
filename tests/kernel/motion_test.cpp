#include "tests/support/shop.hpp"

namespace steelpost::test {
namespace {

using drivers::AxisId;
using kernel::CommandKind;
using kernel::Edge;
using kernel::Point;
using kernel::State;

drivers::Description random_gantry() {
  drivers::Description machine{
      .name = "gantry", .kind = "test", .tick_us = static_cast<std::uint32_t>(pick(0, 3) == 0 ? 2000 : 1000)};
  for (const char* name : {"x", "y", "z"}) {
    machine.add(drivers::Axis{.name = name,
                              .least = -2000,
                              .most = 2000,
                              .speed = pick_scale(100, 3000),
                              .acceleration = pick_scale(500, 15'000),
                              .jerk = pick_scale(1e5, 1e6)});
  }
  return machine;
}

// Lines and arcs that join smoothly, with a slight kink, or at a corner.
std::vector<Edge> random_contour(Point at) {
  std::vector<Edge> edges;
  Point heading{1, 0};
  for (int count = pick(1, 10); count > 0; --count) {
    const int joint = pick(0, 3);
    heading = turned(heading, {joint == 0 ? pick_real(-170, 170) : joint == 1 ? pick_scale(1e-3, 5) : 0});
    const kernel::Angle sweep{pick(0, 1) == 0 ? 0 : pick_real(-180, 180)};
    edges.push_back({at, at + turned(heading, sweep * 0.5) * pick_scale(0.02, 30), sweep});
    at = edges.back().to;
    heading = turned(heading, sweep);
  }
  return edges;
}

// Runs one block on axes that follow perfectly.
struct Bench {
  Bench(const kernel::MachineSpec& spec, const kernel::Block& block) : controller(spec), watch(spec) {
    tick({CommandKind::reset});
    controller.blocks().push({.block = block, .ends_job = true});
    tick({CommandKind::start});
  }

  void tick(kernel::Command command = {}) {
    inputs.positions = controller.tick(inputs, command).setpoints;
    watch.see(inputs.positions);
  }
  [[nodiscard]] State state() const { return controller.status().state; }

  kernel::Controller controller;
  kernel::Inputs inputs;
  LimitWatch watch;
};

struct RandomBlock {
  RandomBlock() {
    drivers::Program program(machine, spec, [&](kernel::Bytes written, std::uint64_t ticks) {
      bytes.assign(written.begin(), written.end());
      planned_ticks = ticks;
    });
    const Point start{pick_real(-200, 200), pick_scale(1e-3, 200)};
    program.move({{AxisId{0}, start.x}, {AxisId{1}, start.y}, {AxisId{2}, pick_real(-9, 9)}});
    const std::vector<Edge> contour = random_contour(start);
    program.contour(AxisId{0}, AxisId{1}, contour, pick_scale(40, 3000));
    program.move({{AxisId{2}, 10}});
    program.end_block();
    end = {kernel::to_counts(contour.back().to.x), kernel::to_counts(contour.back().to.y), kernel::to_counts(10)};
    refusal = program.failure().empty() ? kernel::verify_block(bytes, spec, block).refusal : kernel::Refusal::too_large;
  }

  drivers::Description machine = random_gantry();
  kernel::MachineSpec spec = drivers::JobWriter(machine).spec();
  JobBytes bytes;
  kernel::Block block;
  kernel::Refusal refusal;
  std::uint64_t planned_ticks = 0;
  kernel::Positions end{};
};

TEST_CASE("planned motion keeps every limit, takes its planned ticks, and ends exactly on its target") {
  for_all("random lines and contours", []() -> std::string {
    const RandomBlock made;
    if (made.refusal != kernel::Refusal::none) return kernel::describe(made.refusal);
    Bench bench(made.spec, made.block);
    while (bench.state() == State::starting || bench.state() == State::execute) bench.tick();
    if (bench.controller.status().ticks != made.planned_ticks) return "other ticks than planned";
    return bench.inputs.positions == made.end ? bench.watch.broken() : "not on its target";
  });
}

TEST_CASE("holds, resumes and overrides at any tick keep every limit and the target") {
  for_all("random commands", []() -> std::string {
    const RandomBlock made;
    if (made.refusal != kernel::Refusal::none) return kernel::describe(made.refusal);
    Bench bench(made.spec, made.block);
    for (int count = pick(1, 12); count > 0; --count) {
      for (auto ticks = static_cast<int>(pick_scale(1, 900)); ticks > 0; --ticks) {
        const kernel::Positions before = bench.inputs.positions;
        bench.tick();
        if (bench.state() == State::held && bench.inputs.positions != before) return "it moved while held";
      }
      const CommandKind hold = bench.state() == State::held ? CommandKind::unhold : CommandKind::hold;
      bench.tick(pick(0, 1) == 0 ? kernel::Command{hold}
                                 : kernel::Command{CommandKind::set_override, std::clamp(pick(-20, 130), 0, 100)});
    }
    bench.tick({CommandKind::set_override, 100});
    while (bench.state() != State::complete && bench.state() != State::aborted) {
      bench.tick({bench.state() == State::held ? CommandKind::unhold : CommandKind::none});
    }
    return bench.inputs.positions == made.end ? bench.watch.broken() : "not on its target";
  });
}

TEST_CASE("a contour runs through tangent joints, and stops at a corner") {
  drivers::Description machine{.name = "gantry", .kind = "test"};
  for (const char* name : {"x", "y"})
    machine.add(drivers::Axis{.name = name, .most = 500, .speed = 500, .acceleration = 2500, .jerk = 120'000});
  const kernel::MachineSpec spec = drivers::JobWriter(machine).spec();
  JobBytes bytes;
  drivers::Program program(machine, spec,
                           [&](kernel::Bytes written, std::uint64_t) { bytes.assign(written.begin(), written.end()); });
  const std::array edges{Edge{{0, 0}, {0, 20}, {}}, Edge{{0, 20}, {50, 20}, {}}, Edge{{50, 20}, {100, 70}, {90}},
                         Edge{{100, 70}, {100, 120}, {}}};
  program.contour(AxisId{0}, AxisId{1}, edges, 20);
  program.end_block();
  kernel::Block block;
  REQUIRE(kernel::verify_block(bytes, spec, block).refusal == kernel::Refusal::none);

  Bench bench(spec, block);
  std::array slowest_mm_s{1e9, 1e9, 1e9};
  for (Point last; bench.state() != State::complete;) {
    bench.tick();
    const Point at{kernel::to_units(bench.inputs.positions[0]), kernel::to_units(bench.inputs.positions[1])};
    for (std::size_t joint = 0; joint < 3; ++joint) {
      if (distance(at, edges[joint].to) < 1)
        slowest_mm_s[joint] = std::min(slowest_mm_s[joint], distance(at, last) * 1000);
    }
    CHECK(kernel::distance_mm(edges, at) < 1e-5);
    last = at;
  }
  CHECK(slowest_mm_s[0] < 0.1);
  CHECK(slowest_mm_s[1] == Near{20, 0.1});
  CHECK(slowest_mm_s[2] == Near{20, 0.1});
}

}  // namespace
}  // namespace steelpost::test
