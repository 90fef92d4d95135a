#pragma once

#include "drivers/job/job_writer.hpp"

namespace steelpost::drivers::bending {

// One bend or roll in a head's own terms, with springback and tool offsets.
struct Bend {
  Length past;   // the steel beyond the mandrel: to the end of a bend's arc, or to the start of a roll
  Length rolls;  // how much is then fed through the roller; 0 for a bend
  Length side;   // of the mandrel's centre or of the roller from the bar, with the sign of the hand
  Length stretch_per_radian;
  Angle twist;         // before it
  Angle spiral_twist;  // while it is rolled
  Angle pin_parked;    // clear of the bar
  Angle pin_pushed;    // free travel, angle and springback
  float twist_pace = 1;
  float pace = 1;  // the share of the pin's speed; for a roll, its speed in mm/s
  // Among the recipe's operations.
  std::uint32_t feed_operation = 0;
  std::uint32_t twist_operation = 0;
  std::uint32_t operation = 0;
  bool from_last_leg = false;
  bool tool_stays_up = false;
  bool with_next = false;  // the other head makes the next bend at the same time

  [[nodiscard]] bool is_roll() const { return rolls.mm > 0; }
};

struct BarRecipe : Recipe {
  Bar bar;  // with the radii that it gets
  double yield_mpa = 0;
  Angle springback_positive;
  Angle springback_negative;
  std::vector<Bend> bends;  // in the order of making
  // The one straight that no bend's feed measures out: it is fed to the cutter, or clamped.
  std::uint32_t last_feed_operation = 0;
  // On a shear line: one stroke of the shear, which `seconds` leaves out, and how many a stock bar takes.
  double cut_seconds = 0;
  std::uint32_t cuts_per_bar = 1;

  // Stock bars are cut together only where the count uses them up.
  [[nodiscard]] double seconds_for(std::uint64_t count) const override {
    const std::uint64_t layers = (count / cuts_per_bar + pieces_at_once - 1) / pieces_at_once;
    return Recipe::seconds_for(count) + cut_seconds * static_cast<double>(layers * cuts_per_bar + count % cuts_per_bar);
  }
  [[nodiscard]] const Bar* bar_as_made() const override { return &bar; }
  [[nodiscard]] Length mandrel_of(const Bend& bend) const { return Length{2 * std::abs(bend.side.mm)} - bar.diameter; }
  // `stock_length` is 0 for a coil.
  [[nodiscard]] Stock stock(Length stock_length) const {
    return {material,
            {.kind = kernel::SectionKind::round, .height = bar.diameter},
            stock_length,
            yield_mpa,
            springback_positive,
            springback_negative};
  }
};

}  // namespace steelpost::drivers::bending
