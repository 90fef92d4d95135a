#pragma once

#include "drivers/bending/bar_recipe.hpp"
#include "drivers/bending/bender_settings.hpp"
#include "kernel/bar/search.hpp"

namespace steelpost::drivers::bending {

// Takes one bar from its order to a recipe. Between `expand` and `finish` the driver runs its machine's search.
class BarPlanner {
 public:
  enum class Cut : std::uint8_t { first, last };

  BarPlanner(const BenderSettings& settings, const Driver& machine, Remarks& remarks);

  // Chooses steel, mandrels and rolls. False, with an error among the remarks, where the machine has none that fit.
  bool expand(const Bar& ordered);
  [[nodiscard]] Length cut_length() const { return recipe_->length; }
  [[nodiscard]] std::span<kernel::BarLeg> legs() { return legs_; }
  [[nodiscard]] kernel::BarWork work() const;
  [[nodiscard]] kernel::SearchStorage storage();
  // Null, with an error among the remarks, for a way that is blocked.
  std::unique_ptr<BarRecipe> finish(const kernel::Way& way, Cut cut);

  // `segment` counts those of `legs()`.
  void error_at(std::size_t segment, const char* code, Words words);
  // How a sentence names that segment: from 1, as in the order.
  [[nodiscard]] std::size_t number_of(std::size_t segment) const;

 private:
  struct Tooling {
    Length radius{-1};
    kernel::PinPath path;
    double kept = 0;
  };
  struct Scratch;

  void check_length();
  void load_bend(std::size_t index);
  void check_roll(const kernel::BarLeg& leg);
  void report(const kernel::Blockage& blockage);
  void list_operations();
  [[nodiscard]] Bend bend_for(const kernel::BendStep& step, bool from_last_leg, Length& past);
  void number_steps(Cut cut);
  const Tooling& tooling_for(Length radius);

  const BenderSettings& settings_;
  const Driver& machine_;
  Remarks& remarks_;
  Scratch& scratch_;
  std::unique_ptr<BarRecipe> recipe_;
  std::span<kernel::BarLeg> legs_;
  std::vector<std::size_t> added_segments_;
  Springback springback_;
  Tooling tooling_;
};

}  // namespace steelpost::drivers::bending
