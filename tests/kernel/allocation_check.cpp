#include "kernel/bar/frame.hpp"
#include "kernel/bar/search.hpp"
#include "kernel/bar/springback.hpp"
#include "kernel/fold/fold_order.hpp"
#include "kernel/girder/pattern.hpp"
#include "kernel/mesh/cascade.hpp"
#include "kernel/mesh/flap.hpp"
#include "kernel/mesh/strokes.hpp"
#include "kernel/mesh/unroll.hpp"
#include "kernel/mesh/weld_choice.hpp"
#include "kernel/motion/look_ahead.hpp"
#include "kernel/part/end_cut.hpp"
#include "kernel/part/hole.hpp"
#include "kernel/part/kerf.hpp"
#include "tests/support/process.hpp"
#include "tests/support/shop.hpp"

// This program has its own malloc, which counts. Every form of new ends there.
namespace {
std::size_t allocations = 0;
}

extern "C" {
void* __libc_malloc(std::size_t size);
void* __libc_calloc(std::size_t count, std::size_t size);
void* __libc_realloc(void* memory, std::size_t size);
void* __libc_memalign(std::size_t alignment, std::size_t size);
// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
void* malloc(std::size_t size) noexcept { return ++allocations, __libc_malloc(size); }
void* calloc(std::size_t count, std::size_t size) noexcept { return ++allocations, __libc_calloc(count, size); }
void* realloc(void* memory, std::size_t size) noexcept { return ++allocations, __libc_realloc(memory, size); }
void* aligned_alloc(std::size_t alignment, std::size_t size) noexcept {
  return ++allocations, __libc_memalign(alignment, size);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
}

namespace steelpost::test {
namespace {

using namespace kernel;

template <typename Work>
std::size_t allocations_in(Work work) {
  const std::size_t before = allocations;
  work();
  return allocations - before;
}

TEST_CASE("the counter sees an allocation") {
  std::string text;
  CHECK(allocations_in([&] { text.resize(1000); }) == 1);
}

TEST_CASE("the kernel's library needs nothing from outside but a few functions on memory") {
  const std::string library = "'" + build_path("kernel/libsteelpost_kernel.a") + "'";
  const Finished listed = Scratch().run("nm -uj " + library + " | sort -u >wanted; nm -j --defined-only " + library +
                                        " | sort -u >own; grep -q steelpost own && comm -23 wanted own | "
                                        "grep -vxE "
                                        "'|.*\\.o:|mem(cpy|move|set|cmp)|strncmp|sqrt|__popcountdi2|__stack_chk_.*|__"
                                        "cxa_pure_virtual|_GLOBAL_OFFSET_TABLE_'; wc "
                                        "-l <wanted >&2");
  CHECK(listed.out == "");
  CHECK(std::stoi(listed.err) > 20);
}

TEST_CASE("unrolling a wire and sweeping its flap allocate nothing") {
  const std::array legs{BarLeg{{480}, {90}, {20}}, BarLeg{{180}}};
  bool hits = false;
  CHECK(allocations_in([&] {
          std::array<WireLeg, 2> laid;
          std::array<WireBend, 1> bends;
          const WireBend bend = unroll_wire(lay_out_wire(legs, {}, {1, 0, 0}, {0, 0, 1}, laid), 0, {0, 0, 1}, bends)[0];
          std::uint64_t looks = 1000;
          hits = sweeps_into({{bend.at.mm, 0, 0}, {1, 0, 0}, {0, 0, 1}, bend.radius, bend.angle},
                             {{512, 0, 0}, {690, 0, 0}, 4}, {{560, -50, 60}, {560, 50, 60}, 4}, 0, looks);
        }) == 0);
  CHECK(hits);
}

TEST_CASE("the searches for a way to bend allocate nothing") {
  const std::array legs{BarLeg{{200}, {90}, {20}}, BarLeg{{900}, {135}, {20}}, BarLeg{{200}}};
  const std::array loads{BendLoad{{92}, {21}}, BendLoad{{138}, {21}}, BendLoad{}};
  const Head head{.diameter = {8},
                  .pin = {{20}, {6}},
                  .tool_height = {30},
                  .boundary = {Obstacle::floor, Solid::Shape::half_space, {}, {}, 500, 0, 0, {0, 1, 0}},
                  .feed = {1000, 5000},
                  .bend = {1000, 10'000},
                  .twist = {180, 1000},
                  .swing_mm_s = 6000};
  std::size_t steps_found = 0;
  CHECK(allocations_in([&] {
          std::array<Link, 6> links;
          std::array<BendStep, 3> steps;
          steps_found = search_from_coil({legs, loads}, head, {{150}, {20}}, {links, steps}).steps.size();
          steps_found += search_clamped({legs, loads}, head, {{50}, {700}}, {links, steps}).steps.size();
        }) == 0);
  CHECK(steps_found == 4);
}

TEST_CASE("choosing and scheduling welds allocates nothing") {
  std::array lines{FlatWire{{0, 300}, {500, 300}, 0}, FlatWire{{0, 100}, {500, 100}, 1}};
  const std::array crosses{FlatWire{{50, 0}, {50, 400}, 2}};
  const std::array row_mm{100.0, 300.0};
  std::uint32_t ticks = 0;
  CHECK(allocations_in([&] {
          std::array<Crossing, 2> crossings;
          find_crossings(lines, {1, 0}, crosses, crossings);
          std::array candidates{Candidate{crossings[0]}, Candidate{crossings[1]}};
          std::array<std::uint32_t, 4> scratch{};
          std::array<Hold, 3> holds;
          weld_pattern(candidates, {50, 0}, scratch);
          brace(candidates, holds);
          std::array<std::size_t, 4> table{};
          std::array heads_mm{0.0, 250.0};
          share_row(row_mm, {2, {250}}, {false, {500}}, table);
          move_heads(row_mm, {2, {250}}, table, {}, heads_mm);
          vary_row(row_mm, {2, {250}}, 6, table);
          std::array pulses{Pulse{8000, 200, 0, 0}, Pulse{8000, 200, 1, 1}};
          ticks = cascade(pulses, 10'000, false);
        }) == 0);
  CHECK(ticks == 400);
}

TEST_CASE("the expansions allocate nothing") {
  const std::array segments{BarSegment{{}, {}, {}, {200}}, BarSegment{{}, {90}, {20}, {200}}};
  double sum = 0;
  CHECK(allocations_in([&] {
          std::array<BarLeg, 2> legs;
          sum += expand_bar(segments, legs).cut_length.mm + frame_of({30}, segments).along.x +
                 kept_share({8}, {20}, 0.003);
          HoleEdges edges;
          std::array<TorchEdge, 24> path;
          const std::span slot = outline_of({{50, 50}, {20}, {30, 10}, {}}, edges);
          const TorchEdge first = offset_by_kerf(slot, {2}, {0.4}, path).path.front();
          sum += lead_in_radius(slot, first.edge.from, first.edge.direction_at(0), {2}, {5}).mm;
          const std::array outlines{WallOutline{Face::v, slot}};
          sum += best_end_cut({SectionKind::angle, {90}, {90}, {9}, {9}}, outlines, End::start, {}, {{60}, {60}})
                     .x_at_origin.mm;
          std::array stretches{Stretch{1e7, {3e4, 1600, 60}, 2e4}, Stretch{1e7, {3e4, 1600, 60}}};
          sum += plan_contour(stretches) ? 1 : 0;
        }) == 0);
  CHECK(sum > 400);
}

TEST_CASE("girders and the order of folds allocate nothing") {
  const GirderProfile profile{{130}, {80}, {}, {}, {10}, {6}, {6}, {15}};
  const std::array sections{LatticeSection{{200}, {-100}, {40}}};
  const std::array jumps{PhaseJump{{300}, {40}}};
  const std::array<FlatSegment, 4> edges{
      {{{0, 0}, {200, 0}}, {{200, 0}, {200, 90}}, {{200, 90}, {0, 90}}, {{0, 90}, {0, 0}}}};
  const std::array folds{FoldLine{{60, 0}, {60, 90}, {60, 45}, {-1, 0}, {90}, {4}, {4.4}}};
  const std::array gauge_edges{Edge{{0, 90}, {0, 0}}};
  const std::array tools{FoldTools{{25}, {91}}};
  const PressShape press{{28}, {20}, {300}, {60}, {100}, {15}, {150}, {160}, {1000}, {3}, {2000}, {400}};
  double sum = 0;
  CHECK(allocations_in([&] {
          std::array<LaidSection, 4> laid;
          lay_sections({sections, {}, jumps}, {600}, laid);
          FoldStrokes strokes;
          sum += strokes_of(laid[0], profile, strokes).front().wire.mm + diagonal_wire(laid[1], profile, {}, {250}).mm;
          sum += find_fold_order({{4}, edges, gauge_edges, edges, folds, tools}, press).steps[0].fingers[0].y;
        }) == 0);
  CHECK(sum > 500);
}

TEST_CASE("verifying and running each machine's job allocates nothing") {
  for (const std::string& text : {zigzag_bar(3), small_mesh(), read_whole(project_path("examples/steel/P2.nc1")),
                                  read_whole(project_path("examples/steel/B1.nc1"))}) {
    const Shop shop(text);
    MachineSpec spec;
    CHECK(allocations_in([&] { static_cast<void>(verify_job(shop.job(), spec)); }) == 0);
    const sim::LoadedJob job(shop.job());
    const std::unique_ptr<sim::Model> model = job.new_model();
    sim::Machine machine(job.job(), spec, *model);
    std::optional<Controller> controller;
    std::size_t counted = allocations_in([&] {
      controller.emplace(spec).tick(machine.inputs(), {CommandKind::reset});
      controller->tick(machine.inputs(), {CommandKind::grant, 100});
    });
    BlockSequence sequence(job.job());
    for (std::uint64_t tick = 0; controller->status().state != State::complete && !controller->status().fault; ++tick) {
      const Outputs* outputs = nullptr;
      counted += allocations_in([&] {
        Block block;
        if (!sequence.finished() && !controller->blocks().full() &&
            verify_block(block_bytes(job.job(), sequence.block()), spec, block).refusal == Refusal::none) {
          sequence.advance();
          controller->blocks().push({.block = block, .ends_job = sequence.finished()});
        }
        const CommandKind kind = tick % 5000 == 4000  ? CommandKind::hold
                                 : tick % 1000 == 999 ? CommandKind::unhold
                                                      : CommandKind::none;
        outputs = &controller->tick(machine.inputs(), {tick == 0 ? CommandKind::start : kind});
      });
      machine.step(*outputs);
    }
    CHECK(controller->status().pieces_done == shop.item().count);
    CHECK(counted == 0);
  }
}

}  // namespace
}  // namespace steelpost::test
