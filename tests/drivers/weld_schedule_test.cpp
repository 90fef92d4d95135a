#include <map>
#include <set>

#include "tests/support/meshes.hpp"
#include "tests/support/tamper.hpp"

namespace steelpost::test {
namespace {

using fb::OperationKind;

// What the welding outputs of a job did.
struct Watch {
  explicit Watch(const Shop& shop) {
    const sim::LoadedJob job(shop.job());
    const auto& outputs = *kernel::machine_of(job.job()).outputs();
    std::vector<std::uint32_t> current_outputs;
    std::vector<std::uint32_t> press_outputs;
    for (std::uint32_t index = 0; index < outputs.size(); ++index) {
      if (outputs.Get(index)->name()->string_view().ends_with("_current_a")) current_outputs.push_back(index);
      if (outputs.Get(index)->name()->string_view().ends_with("_press")) press_outputs.push_back(index);
    }
    sim::Simulation simulation(job);
    for (bool was_closed = false; !simulation.finished();) {
      const std::int32_t* signals = simulation.tick().signals.data();
      std::int32_t sum_a = 0;
      bool closed = false;
      for (const std::uint32_t output : current_outputs) {
        if (signals[output] == 0) continue;
        sum_a += signals[output];
        ++ticks_at[signals[output]];
      }
      for (const std::uint32_t output : press_outputs) {
        if (signals[output] == 0) continue;
        closed = true;
        forces_n.insert(signals[output]);
      }
      most_a = std::max(most_a, sum_a);
      if (closed && !was_closed) ++strokes;
      was_closed = closed;
    }
    const Simulated run = summary_of(simulation, job);
    CHECK((run.formed > 0 && run.out_of_tolerance == 0 && run.status.ticks == run.planned_ticks));
    seconds = static_cast<double>(run.planned_ticks) / 1000;
  }

  std::map<std::int32_t, int> ticks_at;  // each current
  std::set<std::int32_t> forces_n;
  std::int32_t most_a = 0;
  int strokes = 0;
  double seconds = 0;
};

const fb::Piece& piece_of(const Shop& shop) { return *sim::LoadedJob(shop.job()).job().pieces()->Get(0); }

// The machine's directions of the mesh's x and y.
std::array<double, 4> axes_of(const Shop& shop) {
  const fb::Piece& piece = piece_of(shop);
  return {piece.x_axis().x_mm(), piece.x_axis().y_mm(), piece.y_axis().x_mm(), piece.y_axis().y_mm()};
}

// The shop's plan, for a machine that is weaker than its driver believes.
JobBytes with_figure(const Shop& shop, const std::string& name, double value) {
  const drivers::Driver* welder = shop.assignments.at(0).machine;
  drivers::Description machine = welder->describe();
  std::ranges::find(machine.figures, name, &drivers::Figure::name)->values = {value};
  drivers::JobWriter job(machine);
  postproc::write_job({"", welder, {0}}, shop.order, shop.assignments, job);
  const kernel::Bytes bytes = job.finish();
  return {bytes.begin(), bytes.end()};
}

constexpr const char* kAlongX = "<ProdRotZ>360</ProdRotZ>";
constexpr const char* kTable =
    "[[machine.welds]]\nthinner_mm = 8\nthicker_mm = 8\ncurrent_a = 7000\ntime_s = 0.25\nforce_n = 3000\n"
    "[[machine.welds]]\nthinner_mm = 8\nthicker_mm = 12\ncurrent_a = 9000\ntime_s = 0.3\nforce_n = 4000\n"
    "[[machine.welds]]\nthinner_mm = 8\ncurrent_a = 6000\ntime_s = 0.5\nforce_n = 2000\nprogram = 7\n";

TEST_CASE("current, time and force come from the plant's row for the pair of diameters") {
  std::vector<TestWire> wires = grid(2, 2, 300);
  wires[0].diameter_mm = 10;
  const Watch watch(Shop(mesh_text(wires), welder_with(kTable)));
  CHECK(watch.ticks_at == std::map<std::int32_t, int>{{7000, 2 * 250}, {9000, 2 * 300}});
  CHECK(watch.forces_n == std::set{3000, 4000});
  wires[0].diameter_mm = 13;
  CHECK(Shop(mesh_text(wires), welder_with(kTable)).codes() == "NoWeldProgram");
}

TEST_CASE("a point's output scales the heat, and its program picks a row") {
  const auto shop = [](const std::string& fields) {
    std::vector<TestWire> wires = grid(2, 2, 300);
    wires[0].more = tag("WeldingPoint", tag("Position", 50) + tag("WeldingPointType", 1) + fields);
    return Shop(mesh_text(wires), welder_with(kTable));
  };
  CHECK(Watch(shop(tag("WeldingOutput", 81))).ticks_at == std::map<std::int32_t, int>{{6300, 250}, {7000, 750}});
  CHECK(Watch(shop(tag("WeldingPrgNo", 7))).ticks_at == std::map<std::int32_t, int>{{6000, 500}, {7000, 750}});
  CHECK(shop(tag("WeldingPrgNo", 3)).codes() == "NotHonoured");
  const Shop tacked = shop(tag("WeldingOutput", 25));
  CHECK(tacked.codes() == "WeakWeld");
  tacked.check_made();
  CHECK(shop(tag("WeldingOutput", 1)).jobs.empty());
}

TEST_CASE("a mesh is turned to run fastest, unless the order directs it") {
  // Six heads weld six wires in one stroke, so two long rows beat six short ones.
  const std::vector<TestWire> wires = grid(6, 2, 300);
  const Shop free(mesh_text(wires));
  CHECK(axes_of(free) == std::array<double, 4>{0, -1, 1, 0});
  CHECK(Watch(free).strokes == 2);
  const Shop directed(mesh_text(wires, tag("ProdRotZ", 180)));
  CHECK(axes_of(directed) == std::array<double, 4>{-1, 0, 0, -1});
  CHECK(Watch(directed).strokes == 6);
  CHECK(Watch(directed).seconds > Watch(free).seconds);
  CHECK(axes_of(Shop(mesh_text(wires, tag("ProdRotZ", 90)))) == std::array<double, 4>{0, 1, -1, 0});
  CHECK(axes_of(Shop(mesh_text(wires, tag("ProdRotX", 180)))) == std::array<double, 4>{1, 0, 0, -1});
  CHECK(piece_of(Shop(mesh_text(wires, tag("ProdY", 500)))).origin().y_mm() == 500);
  CHECK(Shop(mesh_text(wires, tag("ProdRotX", 90))).codes() == "NotHonoured");
  const Shop too_wide(mesh_text(wires, tag("ProdRotZ", 90)), welder_with("max_width_mm = 1000"));
  CHECK((too_wide.codes() == "NotHonoured" && axes_of(too_wide)[0] == 1));
}

TEST_CASE("ToTurn puts the other side up") {
  const Shop shop(mesh_text(grid(2, 3), tag("ToTurn", "true") + kAlongX));
  CHECK((shop.codes().empty() && axes_of(shop) == std::array<double, 4>{1, 0, 0, -1}));
  CHECK(welds_of(shop) == welds_of(Shop(mesh_text(grid(2, 3)))));
  shop.check_made();
  // Where line wires must lie underneath, the upper ones then run along the feed.
  const Shop plain(mesh_text(grid(2, 3), tag("ToTurn", "true")), welder_with("cross_wires_below = false"));
  CHECK((plain.codes().empty() && axes_of(plain) == std::array<double, 4>{0, 1, 1, 0}));
  plain.check_made();
}

TEST_CASE("the heads take the fewest strokes, and cascade within the supply") {
  const std::string text = mesh_text(grid(2, 12, 150), kAlongX);
  const Watch ample{Shop(text)};
  CHECK((ample.strokes == 2 * 2 && ample.most_a == 6 * 8000));
  const Watch weak(Shop(text, welder_with("supply_a = 17000")));
  CHECK((weak.strokes == 2 * 2 && weak.most_a == 2 * 8000));
  CHECK(weak.seconds - ample.seconds == Near{4 * 2 * 0.2});
  CHECK(Watch(Shop(text, welder_with("head_gap_mm = 500"))).strokes == 2 * 4);
  CHECK(Watch(Shop(text, welder_with("heads = 2\nstroke_order = 'left-to-right'"))).strokes == 2 * 6);
  CHECK(Shop(text, welder_with("supply_a = 7999")).codes() == "MaxWeldCurrent");
}

TEST_CASE("a transformer's duty sets the pace, from piece to piece too") {
  // At 8 kA and 5 %, each weld of 0.2 s takes 4 s to shed, and a transformer holds two and a half.
  const std::string keys = "heads = 1\ntransformer_a = 8000\nduty_percent = 5\nduty_time_s = ";
  const std::string text = mesh_text(grid(3, 3), "", 2);
  const double seconds = Watch(Shop(text, welder_with(keys + "10"))).seconds;
  CHECK(seconds > 2 * 9 * 4);
  CHECK(seconds < 2 * 9 * 4 + 20);
  CHECK(Shop(text, welder_with(keys + "3")).codes() == "MaxWeldCurrent");
}

TEST_CASE("a fixed press welds a row in one stroke, on its grid") {
  const std::string press = "press = 'fixed'\n";
  std::vector<TestWire> wires = grid(3, 35);
  for (TestWire& wire : wires) wire.from.y += wire.type == 1 ? 13 : 0;
  wires[4].diameter_mm = 6;
  const Shop shop(mesh_text(wires, kAlongX), welder_with(press));
  const Watch watch(shop);
  CHECK(watch.strokes == 3);
  // 34 welds of 8 kA are six groups of at most 50 kA.
  CHECK(watch.ticks_at == std::map<std::int32_t, int>{{5500, 3 * 120}, {8000, 3 * 6 * 200}});
  CHECK(simulate(shop.job(), {{sim::FaultKind::dead_electrode, 0, 0}}).defects == "3 welds are missing; ");
  wires[7].from.y += 10;
  CHECK(Shop(mesh_text(wires), welder_with(press + "max_width_mm = 3600")).codes() == "");
  wires.back().from.x += 10;
  CHECK(Shop(mesh_text(wires), welder_with(press)).codes() == "OffGrid");
  // One at a time, 70 welds are more groups than a stroke has.
  CHECK(Watch(Shop(mesh_text(grid(2, 70, 50, 5), kAlongX), welder_with(press + "supply_a = 5000\ntick_us = 4000")))
            .strokes == 4);
}

TEST_CASE("the simulator catches what a wrong schedule would do") {
  const Shop shop(mesh_text(grid(3, 4, 150), kAlongX), welder_with("heads = 2"));
  Tamper job(shop.job());
  SUBCASE("a skipped weld") {
    Tamper::set_value(job.sets("head2_current_a", OperationKind::weld).at(0), 0);
    CHECK(simulate(job.sealed()).defects == "1 weld is missing; ");
  }
  SUBCASE("a weld on no crossing") {
    // The last move of the heads alone is before the last stroke.
    fb::Instruction* move = job.moves("head1", OperationKind::weld).back();
    job.targets(move)[0] -= kernel::to_counts(40);
    job.retime(move);
    CHECK(simulate(job.sealed()).defects == "a head fired on no crossing; 1 weld is missing; ");
  }
  SUBCASE("two heads that meet") {
    CHECK(simulate(with_figure(shop, "head_gap_mm", 250)).defects == "");
    CHECK(simulate(with_figure(shop, "head_gap_mm", 301)).defects == "two heads met; ");
  }
  SUBCASE("too many heads at once") {
    CHECK(has(simulate(with_figure(shop, "supply_a", 15'000)).defects, "more current than the supply gives"));
  }
  SUBCASE("no rest for a transformer") {
    CHECK(has(simulate(with_figure(shop, "transformer_ka2", 2)).defects, "past its duty"));
  }
}

}  // namespace
}  // namespace steelpost::test
