#include <cstdlib>
#include <random>

#include "tests/support/bent.hpp"

namespace steelpost::test {
namespace {

// The standard's distributions differ between libraries, and its generator does not.
class Dice {
 public:
  explicit Dice(std::uint32_t seed) : random_(seed) {}

  double between(double least, double most) { return least + (most - least) * static_cast<double>(random_()) / 0x1p32; }
  double one_of(const std::vector<double>& values) { return values[random_() % values.size()]; }

 private:
  std::mt19937 random_;
};

// `STEELPOST_RANDOM_BARS=10000` runs each of these tests in full.
int bars_to_try(int everyday) {
  const char* asked = std::getenv("STEELPOST_RANDOM_BARS");
  return asked != nullptr ? std::stoi(asked) : everyday;
}

std::string text_of(const drivers::Bar& bar) {
  std::string text = "d " + std::to_string(bar.diameter.mm);
  for (const kernel::BarSegment& each : bar.segments) {
    text += "; twist " + std::to_string(each.twist.deg) + " bend " + std::to_string(each.bend.deg) + " R " +
            std::to_string(each.radius.mm) + " L " + std::to_string(each.length.mm) +
            (each.rolled ? " pitch " + std::to_string(each.pitch.mm) : "");
  }
  return text;
}

TEST_CASE("nine in ten random bars in space are formed on the built-in plant, and the others have a cause") {
  Dice dice(4);
  const int bars = bars_to_try(120);
  int formed = 0;
  std::map<std::string, int> causes;
  std::array<std::array<int, 2>, 5> by_bends{};
  double worst_mm = 0;
  for (int count = 0; count < bars; ++count) {
    const double diameter_mm = dice.one_of({6, 8, 10, 12, 14, 16});
    const auto bends = static_cast<std::size_t>(dice.one_of({1, 2, 3, 4}));
    std::vector<Segment> segments{{0, dice.between(10 * diameter_mm, 700)}};
    while (segments.size() <= bends) {
      segments.push_back({dice.between(-180, 180), dice.between(10 * diameter_mm, 700), 0, dice.between(-180, 180)});
    }
    const std::string order = bar(diameter_mm, segments);
    CAPTURE(order);
    const Shop shop(pxml(order));
    ++by_bends[bends][0];
    if (shop.jobs.empty()) {
      const std::string& message = shop.finding("Collision").message;
      REQUIRE(has(message, "at the bend before segment"));
      const std::size_t cause = message.find(' ', std::string("Bar ").size());
      ++causes[message.substr(cause, message.find(" at the") - cause)];
      continue;
    }
    const Simulated run = simulate(shop.job());
    CHECK(run.defects == "");
    CHECK(run.status.ticks == run.planned_ticks);
    CHECK(run.formed - run.out_of_tolerance == 1);
    worst_mm = std::max(worst_mm, run.deviation_mm);
    ++formed;
    ++by_bends[bends][1];
  }
  CHECK(formed * 10 >= bars * 9);
  if (bars <= 120) return;
  MESSAGE(formed, " of ", bars, " formed, the worst ", worst_mm, " mm off");
  for (const auto& [cause, count] : causes) MESSAGE(count, cause);
  for (std::size_t bends = 1; bends <= 4; ++bends)
    MESSAGE(bends, " bends: ", by_bends[bends][1], " of ", by_bends[bends][0]);
}

// Short legs, hooks, loops, arcs and long legs, so that every obstacle is near.
drivers::Bar awkward_bar(Dice& dice, double diameter_mm, bool in_space) {
  const double longest_mm = dice.one_of({12 * diameter_mm, 25 * diameter_mm, 2500});
  const double hand = dice.one_of({1, -1, 0});
  drivers::Bar bar = bar_of(diameter_mm, {{0, dice.between(7 * diameter_mm, longest_mm)}});
  for (auto count = static_cast<int>(dice.one_of({1, 2, 3, 4, 5, 6})); count > 0; --count) {
    const double angle_deg = dice.one_of({90, 135, 180, dice.between(2, 180), dice.between(2, 180)});
    kernel::BarSegment segment{.bend = {angle_deg * (hand != 0 ? hand : dice.one_of({1, -1}))},
                               .length = {dice.between(9 * diameter_mm, longest_mm)}};
    if (in_space) segment.twist.deg = dice.one_of({0, 90, dice.between(-5, 5), dice.between(-180, 180)});
    if (dice.between(0, 1) < 0.12) {
      segment.rolled = true;
      segment.bend = segment.bend * dice.one_of({0.5, 1, 3});
      segment.radius.mm = dice.between(160, 500);
      segment.pitch.mm = in_space ? dice.one_of({0, dice.between(-200, 200)}) : 0;
      segment.length.mm *= dice.one_of({0, 1});
    }
    bar.segments.push_back(segment);
  }
  return bar;
}

// Each of these keys is also a figure of the job's machine.
Keys tight_machine(Dice& dice, bool from_coil, bool cramped) {
  Keys keys{{"lift_mm", dice.one_of({0, 20, 60})}, {"ramp_percent", dice.one_of({3, 8, 15})}};
  if (!cramped) return keys;
  keys.merge(from_coil ? Keys{{"work_height_mm", 700}, {"table_ahead_mm", 300}, {"housing_width_mm", 120}}
                       : Keys{{"guard_mm", 900}});
  return keys;
}

TEST_CASE("no bar that the search accepts collides in the simulator, and those that it refuses do") {
  Dice dice(44);
  const int bars = bars_to_try(240);
  std::map<std::string, int> outcomes;
  int forced = 0;
  int collided = 0;
  for (int count = 0; count < bars; ++count) {
    const bool from_coil = count % 4 != 0;
    const std::string kind = from_coil ? "stirrup-bender" : "bar-bender";
    const drivers::Bar bar = from_coil ? awkward_bar(dice, dice.one_of({5, 6, 8, 12, 16}), count % 4 != 1)
                                       : awkward_bar(dice, dice.one_of({8, 12, 20, 32}), false);
    const Keys roomy = from_coil ? Keys{} : Keys{{"head_gap_mm", dice.one_of({200, 700})}};
    const Keys tight = count % 3 == 0 ? Keys{} : tight_machine(dice, from_coil, count % 3 == 2);
    Keys keys = tight;
    keys.insert(roomy.begin(), roomy.end());
    const Bent bent(kind, bar, keys, 2);
    const std::string message = bent.message();
    const std::string outcome = bent.codes() == "Collision" ? message.substr(0, message.find(" at the")) : bent.codes();
    ++outcomes[outcome.empty() ? "made" : outcome];
    if (bent.recipe != nullptr) CHECK_MESSAGE(bent.fault(0.5) == "", "bar ", count, ": ", text_of(bar));
    if (bent.codes() != "Collision") continue;
    // Where no way is free, neither is the one that a roomier machine takes.
    const Bent anyway(kind, bar, roomy);
    if (anyway.recipe == nullptr) continue;
    ++forced;
    collided += simulate(with_figures(anyway.job, tight)).defects.empty() ? 0 : 1;
  }
  CHECK(outcomes["made"] > bars / 3);
  for (const char* obstacle : {"hits the floor", "hits the table", "hits the cutter housing", "runs into itself"}) {
    CHECK_MESSAGE(outcomes[obstacle] > 0, obstacle);
  }
  // Not all: the search refuses from a depth of 0.25 mm, and the simulator objects from 1 mm.
  CHECK(forced > bars / 10);
  CHECK(collided >= forced * 0.95);
  if (bars <= 240) return;
  for (const auto& [outcome, count] : outcomes) MESSAGE(count, " ", outcome);
  MESSAGE(collided, " of ", forced, " refused bars collide when they are made anyway");
}

}  // namespace
}  // namespace steelpost::test
