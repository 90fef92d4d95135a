#include "postproc/plan/setups.hpp"

#include <map>
#include <numeric>

#include "drivers/girder_welder/girder_recipe.hpp"
#include "drivers/mesh_welder/weld_plan.hpp"

namespace steelpost::postproc {
namespace {

using optimise::changeovers::Outcome;
using optimise::changeovers::Problem;
using optimise::changeovers::Sequence;
using optimise::changeovers::Work;

constexpr double kMandrelChangeS = 5;  // assumed

// From 1, as they first appear.
template <typename Key>
class Numbers {
 public:
  std::uint32_t operator()(const Key& key) { return numbers_.try_emplace(key, numbers_.size() + 1).first->second; }

 private:
  std::map<Key, std::uint32_t> numbers_;
};

class Setups {
 public:
  Work of_bar(const drivers::Recipe& recipe) {
    if (recipe.material != last_bar_.first) last_bar_ = {recipe.material, coils_({0, recipe.material})};
    return {{last_bar_.second, static_cast<std::uint32_t>(kernel::nearest_integer(recipe.rank * 1000))}};
  }

  Work of_mesh(const drivers::welder::MeshRecipe& recipe) {
    Work work;
    for (const drivers::welder::SheetPlan& sheet : recipe.arrangement.sheets) {
      for (const std::size_t slot : {0U, 1U}) {
        const std::vector<drivers::welder::Laying>& wires = slot == 0 ? sheet.lines : sheet.crosses;
        if (wires.empty()) continue;
        if (work.first[slot] == 0) work.first[slot] = coil(recipe.coils[wires.front().coil]);
        work.last[slot] = coil(recipe.coils[wires.back().coil]);
      }
    }
    return work;
  }

  Work of_girder(const drivers::GirderRecipe& recipe) {
    const kernel::GirderProfile& profile = recipe.profile;
    return {{coil(recipe.top), coil(recipe.bottom), coil(recipe.diagonal),
             profiles_({profile.height.mm, profile.width.mm, profile.top_excess.mm, profile.bottom_excess.mm})}};
  }

 private:
  std::uint32_t coil(const drivers::Steel& steel) { return coils_({steel.diameter.mm, steel.grade}); }

  Numbers<std::pair<double, std::string_view>> coils_;
  Numbers<std::array<double, 4>> profiles_;
  std::pair<std::string_view, std::uint32_t> last_bar_;
};

Sequence in_turn(std::size_t count) {
  Sequence sequence(count);
  std::iota(sequence.begin(), sequence.end(), 0U);
  return sequence;
}

std::optional<Sequence> checked_sequence(const Problem& problem, optimise::Effort effort) {
  Sequence dated = by_dates(problem);
  if (effort == optimise::Effort::none) return dated;
  Sequence found = fewest_changes(problem, effort);
  const std::optional<Outcome> outcome = outcome_of(problem, found);
  const std::optional<Outcome> reference = outcome_of(problem, dated);
  const std::optional<Outcome> plain = outcome_of(problem, in_turn(problem.work.size()));
  if (!outcome || !reference || !plain || !keeps_dates(problem, *outcome, *reference)) return std::nullopt;
  // Only a date is worth more changes than the plain order has.
  if (outcome->changes > plain->changes && keeps_dates(problem, *plain, *reference)) return std::nullopt;
  return found;
}

}  // namespace

Problem changeovers_of(const std::vector<Group>& groups, const Machine& machine, const Order& order,
                       const std::vector<Assignment>& assignments) {
  const ItemKind kind = order.items[groups.front().front()].kind;
  Problem problem{.first_slot_clears_others = kind == ItemKind::bar};
  problem.change_s.fill(machine.material_change_s);
  if (kind == ItemKind::bar) problem.change_s[1] = kMandrelChangeS;
  std::size_t count = 0;
  for (const Group& group : groups) count += group.size();
  problem.work.reserve(count);
  Setups setups;
  for (const Group& group : groups) {
    for (const std::size_t item : group) {
      const drivers::Recipe& recipe = *assignments[item].recipe;
      Work& work = problem.work.emplace_back(
          kind == ItemKind::bar    ? setups.of_bar(recipe)
          : kind == ItemKind::mesh ? setups.of_mesh(dynamic_cast<const drivers::welder::MeshRecipe&>(recipe))
                                   : setups.of_girder(dynamic_cast<const drivers::GirderRecipe&>(recipe)));
      work.seconds = recipe.seconds_for(order.items[item].count);
    }
  }
  return problem;
}

std::optional<Sequence> checked_sequence(const Problem& problem, const Sequence& chain, optimise::Effort effort) {
  if (chain.empty()) return checked_sequence(problem, effort);
  Problem shorter{{}, problem.loaded, problem.change_s, problem.first_slot_clears_others};
  for (const std::uint32_t link : chain) shorter.work.push_back(problem.work[link]);
  const std::optional<Outcome> alone = outcome_of(shorter, in_turn(chain.size()));
  if (!alone) return std::nullopt;
  shorter.work = {{shorter.work.front().first, shorter.work.back().last, alone->ends_s.back(),
                   std::ranges::min(shorter.work, {}, &Work::due_s).due_s}};
  Sequence others;
  std::ranges::set_difference(in_turn(problem.work.size()), chain, std::back_inserter(others));
  for (const std::uint32_t other : others) shorter.work.push_back(problem.work[other]);
  const std::optional<Sequence> found = checked_sequence(shorter, effort);
  if (!found) return std::nullopt;
  Sequence sequence;
  for (const std::uint32_t index : *found) {
    if (index == 0) {
      sequence.insert(sequence.end(), chain.begin(), chain.end());
    } else {
      sequence.push_back(others[index - 1]);
    }
  }
  return sequence;
}

}  // namespace steelpost::postproc
