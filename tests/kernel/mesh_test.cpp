#include <numeric>

#include "kernel/mesh/cascade.hpp"
#include "kernel/mesh/strokes.hpp"
#include "kernel/mesh/weld_choice.hpp"
#include "tests/support/check.hpp"

namespace steelpost::test {
namespace {

using namespace kernel;
using Pair = std::array<std::uint32_t, 2>;

// In whole numbers, so that a wire which ends on another is no matter of rounding.
bool meet(const FlatWire& a, const FlatWire& b) {
  const auto side = [](const FlatWire& wire, Point point) { return cross(wire.to - wire.from, point - wire.from); };
  return cross(a.to - a.from, b.to - b.from) != 0 && side(a, b.from) * side(a, b.to) <= 0 &&
         side(b, a.from) * side(b, a.to) <= 0;
}

TEST_CASE("crossings are those that a count of every pair finds") {
  for_all("ragged meshes with skew wires", [] {
    std::array<std::vector<FlatWire>, 2> sets;
    for (std::size_t set = 0; set < 2; ++set) {
      for (int count = pick(0, 15); count > 0; --count) {
        const Point from{50.0 * pick(0, 12), 50.0 * pick(0, 12)};
        const Point run{50.0 * pick(1, 10) * (pick(0, 1) * 2 - 1), pick(0, 3) == 0 ? 50.0 * pick(-8, 8) : 0};
        sets[set].push_back(
            {from, from + (set == 0 ? run : left_of(run)), static_cast<std::uint32_t>(sets[set].size())});
      }
    }
    std::vector<Pair> wanted;
    for (const FlatWire& a : sets[0]) {
      for (const FlatWire& b : sets[1]) {
        if (meet(a, b)) wanted.push_back({a.wire, b.wire});
      }
    }
    std::vector<Crossing> crossings(find_crossings(sets[0], {1, 0}, sets[1], {}));
    find_crossings(sets[0], {1, 0}, sets[1], crossings);
    std::vector<Pair> found;
    for (const Crossing& crossing : crossings) {
      const FlatWire& second = sets[1][crossing.wires[1]];
      if (distance(second.from + unit(second.to - second.from) * crossing.along_mm[1], crossing.at) > 1e-6)
        return "off its wire";
      found.push_back(crossing.wires);
    }
    std::ranges::sort(found);
    return found == wanted ? "" : "other crossings";
  });
}

// How many bodies the wires form without the candidate `left_out`.
std::size_t bodies(const std::vector<Candidate>& candidates, std::size_t wires, bool only_welded,
                   std::size_t left_out) {
  std::vector<std::size_t> body(wires);
  std::iota(body.begin(), body.end(), 0);
  for (std::size_t index = 0; index < candidates.size(); ++index) {
    if (index == left_out || (only_welded && !candidates[index].welded)) continue;
    const std::size_t from = body[candidates[index].crossing.wires[0]];
    const std::size_t to = body[candidates[index].crossing.wires[1]];
    wires -= from == to ? 0 : 1;
    std::ranges::replace(body, from, to);
  }
  return wires;
}

TEST_CASE("braced welds hold as well as all crossings would, and each hinge is named") {
  for_all("random crossings", [] {
    const auto wires = static_cast<std::uint32_t>(2 * pick(1, 7));
    std::vector<Candidate> candidates;
    const int sparseness = pick(1, 4);
    for (std::uint32_t a = 0; a < wires; a += 2) {
      for (std::uint32_t b = 1; b < wires; b += 2) {
        if (pick(1, sparseness) == 1) candidates.push_back({{{a, b}}, pick(0, 5) == 0, pick(0, 3) == 0});
      }
    }
    std::vector<Hold> holds(wires);
    brace(candidates, holds);
    const std::size_t all = bodies(candidates, wires, false, candidates.size());
    if (bodies(candidates, wires, true, candidates.size()) != all) return "more bodies";
    for (std::uint32_t index = 0; index < candidates.size(); ++index) {
      const bool is_hinge = bodies(candidates, wires, true, index) > all;
      if (is_hinge != (bodies(candidates, wires, false, index) > all)) return "a needless hinge";
      if (is_hinge != (std::ranges::find(holds, index, &Hold::hinge) != holds.end())) return "a hinge is not named";
    }
    return "";
  });
}

std::string fault_of(const std::vector<double>& welds, const HeadBeam& beam, std::span<const std::size_t> table) {
  std::vector<double> heads;
  for (std::size_t head = 0; head < beam.head_count; ++head)
    heads.push_back(beam.least_gap.mm * static_cast<double>(head));
  std::vector<int> made(welds.size());
  for (; !table.empty(); table = table.subspan(beam.head_count)) {
    move_heads(welds, beam, table, {pick_real(0, 300)}, heads);
    for (std::size_t head = 0; head < heads.size(); ++head) {
      if (head > 0 && heads[head] - heads[head - 1] < beam.least_gap.mm - 1e-6) return "heads meet";
      if (table[head] != kIdleHead && heads[head] == welds[table[head]]) ++made[table[head]];
    }
  }
  return std::ranges::all_of(made, [](int count) { return count == 1; }) ? "" : "a weld is not made once";
}

TEST_CASE("each weld of a row gets one head, and heads keep their gap") {
  CHECK(strokes_needed(std::array{0.0, 100.0, 200.0, 300.0, 400.0}, {4, {250}}) == 3);
  CHECK(strokes_needed(std::array{0.0, 250.0, 500.0, 750.0, 1000.0}, {4, {250}}) == 2);
  for_all("random rows", []() -> std::string {
    const HeadBeam beam{static_cast<std::size_t>(pick(1, 8)), {pick_real(25, 600)}};
    std::vector<double> welds{pick_real(0, 500)};
    for (int count = pick(0, 40); count > 0; --count) welds.push_back(welds.back() + pick_scale(25, 900));
    std::vector<std::size_t> table(strokes_needed(welds, beam) * beam.head_count);
    const bool from_top = pick(0, 1) == 1;
    if (share_row(welds, beam, {from_top, {1e9}}, table).mm < 0) return "the fewest strokes are too few";
    std::string fault = fault_of(welds, beam, table);
    for (int count = 0; count < 40; ++count) {
      std::vector<std::size_t> varied = table;
      if (vary_row(welds, beam, static_cast<std::uint64_t>(pick(0, 1 << 30)), varied)) table = varied;
    }
    fault += fault_of(welds, beam, table);
    if (share_row(welds, beam, {from_top, {pick_scale(100, 900)}}, table).mm >= 0)
      fault += fault_of(welds, beam, table);
    table.resize(welds.size() * beam.head_count);
    std::vector<std::uint8_t> scratch(welds.size());
    table.resize(share_left_to_right(welds, beam, table, scratch) * beam.head_count);
    return fault + fault_of(welds, beam, table);
  });
}

TEST_CASE("no head crosses an opening where another can take the far side") {
  const std::array welds{0.0, 300.0, 600.0, 2000.0, 2300.0};
  std::array<std::size_t, 6> table{};
  CHECK(share_row(welds, {3, {250}}, {false, {1e9}}, table).mm == 1400);
  CHECK(share_row(welds, {3, {250}}, {false, {1399}}, table).mm == 300);
  CHECK(table == std::array<std::size_t, 6>{0, 2, 3, 1, kIdleHead, 4});
  CHECK(share_row(welds, {3, {250}}, {false, {299}}, table).mm < 0);
}

TEST_CASE("pulses fire in groups that the supply bears") {
  std::array pulses{Pulse{5500, 120, 0, 0}, Pulse{8000, 200, 1, 1}, Pulse{5500, 120, 2, 2}, Pulse{8000, 200, 3, 3}};
  CHECK(cascade(pulses, 27'000, false) == 200);
  CHECK(cascade(pulses, 26'999, false) == 200 + 120);
  CHECK(cascade(pulses, 27'000, true) == 200 + 120);
  CHECK(cascade(pulses, 8000, false) == 2 * (200 + 120));
}

TEST_CASE("a transformer rests until it has shed enough") {
  const Transformer transformer{.sheds_a2 = 10, .holds_a2s = 100};
  Warmth warmth;
  warmth.add(transformer, 5, 80);
  CHECK(warmth.rest_s(transformer, 5, 20) == 0);
  CHECK(warmth.rest_s(transformer, 6, 60) == 3);
  CHECK(warmth.rest_s(transformer, 60, 100) == 0);
}

}  // namespace
}  // namespace steelpost::test
