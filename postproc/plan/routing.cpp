#include "postproc/plan/routing.hpp"

#include <map>

#include "drivers/stock/bar_cutter.hpp"
#include "drivers/workbench/workbench.hpp"
#include "optimise/parallel.hpp"
#include "postproc/assembly/assemble.hpp"
#include "postproc/formats/text.hpp"
#include "postproc/order/cage.hpp"
#include "postproc/plan/later_stages.hpp"
#include "postproc/plan/stock_names.hpp"

namespace steelpost::postproc {
namespace {

// Hours on a shear line for minutes on a stirrup bender end the work sooner, and no shop would want it.
constexpr double kMostSlowdownOnOtherKind = 2;
// Asking a machine costs as much as planning. One that is of no use for so many items in a row is left alone.
constexpr std::size_t kMostVainOffers = 100;
// A core takes neighbouring items together, as two that write side by side slow each other down.
constexpr std::size_t kMostShares = 1024;

// How one machine would make one item. Without a recipe it cannot, and the remarks say why.
struct Offer {
  std::size_t machine = 0;
  std::unique_ptr<drivers::Recipe> recipe;
  Remarks remarks;
  double seconds = 0;  // for all the pieces

  [[nodiscard]] auto warnings() const {
    return std::ranges::count(remarks.list(), Severity::warning, &drivers::Remark::severity);
  }
};

bool is_for_size(const Remarks& refusal) {
  return std::ranges::any_of(refusal.list(), [](const drivers::Remark& remark) {
    return remark.code == std::string_view("MinDiameter") || remark.code == std::string_view("MaxDiameter");
  });
}

void judge_manual_work(const Plant& plant, const Item& item, Remarks& remarks) {
  for (const ManualWork& work : item.extras->manual_work) {
    if (std::ranges::find(plant.manual_work, name_of(work.kind)) == plant.manual_work.end()) {
      remarks.error("NoOneDoesIt", work.line,
                    {"needs work that no machine does: ", describe(work), ". If people do it here, add \"",
                     name_of(work.kind), "\" to manual_work in the plant file."});
      continue;
    }
    // Steel without its coupler, thread or anchor is of no use on site.
    const bool joins = work.kind == ManualWork::Kind::coupler || work.kind == ManualWork::Kind::thread ||
                       work.kind == ManualWork::Kind::anchor;
    remarks.add(joins ? Severity::warning : Severity::info, "ManualWork", work.line,
                {"needs manual work: ", describe(work), ". Its tag lists it."});
  }
}

class Router {
 public:
  Router(const Plant& plant, Order& order, drivers::Yard& yard)
      : plant_(plant),
        order_(order),
        yard_(yard),
        offers_(order.items.size()),
        loads_s_(plant.machines.size()),
        later_stages_(plant) {}

  std::vector<Assignment> run() {
    for (const bool by_hand : {false, true}) {
      for (std::size_t machine = 0; machine < plant_.machines.size(); ++machine) {
        if (drivers::is_workbench(driver(machine)) == by_hand) asking_order_.push_back(machine);
      }
    }
    std::vector<std::vector<Remarks>> refusals = ask_for_all();
    for (std::size_t item = 0; item < offers_.size(); ++item) {
      if (order_.items[item].is_to_be_made()) check_wishes(item);
      if (!needs_machine(item)) {
        offers_[item] = {};
      } else if (!offers_[item].recipe && !ask_for_long_bars(item)) {
        ask_for_less(item, std::move(refusals[item]));
      }
    }
    balance();
    std::vector<Assignment> assignments(offers_.size());
    for (std::size_t item = 0; item < offers_.size(); ++item) {
      Offer& offer = offers_[item];
      Remarks remarks;
      add_new(offer.remarks, remarks);
      if (offer.recipe) assignments[item] = {{&driver(offer.machine), std::move(offer.recipe)}};
      if (assignments[item].recipe) add_new(later_stages_.add_to(assignments[item], order_.items[item]), remarks);
      order_.attach(item, remarks);
    }
    judge_assemblies(order_);
    check_cages(order_);
    return assignments;
  }

 private:
  // Items that can share a job.
  struct Group {
    std::vector<std::size_t> items;
    std::vector<std::size_t> count_on;     // each machine
    std::vector<std::size_t> vain_offers;  // of each machine, since its last good one
    std::vector<std::size_t> takers;       // the machines for its sort of work
    double seconds = 0;
  };

  [[nodiscard]] const drivers::Driver& driver(std::size_t machine) const { return *plant_.machines[machine].driver; }

  [[nodiscard]] bool is_in_plant(const std::string& wanted) const {
    return std::ranges::any_of(plant_.machines, [&](const Machine& machine) { return machine.answers_to(wanted); });
  }

  // A wish for one of the item's later machines leaves the first one open.
  [[nodiscard]] bool wants_first_machine(const Item& item) const {
    return !item.extras->machine.empty() && is_in_plant(item.extras->machine) && !later_stages_.is_wanted_by(item);
  }

  [[nodiscard]] bool may_take(std::size_t machine, std::size_t index) const {
    const Item& item = order_.items[index];
    return driver(machine).takes(item.workpiece) &&
           (!wants_first_machine(item) || plant_.machines[machine].answers_to(item.extras->machine));
  }

  [[nodiscard]] Offer ask(std::size_t machine, std::size_t item) const {
    Offer offer{machine};
    offer.recipe = driver(machine).prepare(order_.items[item].workpiece, offer.remarks);
    if (offer.recipe) offer.seconds = offer.recipe->seconds_for(order_.items[item].count);
    return offer;
  }

  void check_wishes(std::size_t index) {
    const Item& item = order_.items[index];
    if (!item.extras.is_set()) return;
    Remarks remarks;
    judge_manual_work(plant_, item, remarks);
    if (const std::string_view wanted = item.extras->machine; !wanted.empty() && !is_in_plant(item.extras->machine)) {
      remarks.warning("UnknownMachine", 0,
                      {"asks for the machine ", quoted(wanted),
                       ", which this plant does not have, and goes to any that can make it. Add that name to a "
                       "machine's aliases in the plant file."});
    }
    order_.attach(index, remarks);
  }

  // Planning is most of the time that an order takes, so no machine is asked once one has nothing to warn of.
  // Keeps the best offer, and gives the refusals.
  std::vector<Remarks> ask_in_turn(std::size_t item) {
    Offer& best = offers_[item];
    std::vector<Remarks> refusals;
    for (const std::size_t machine : asking_order_) {
      if (!may_take(machine, item) || (best.recipe && drivers::is_workbench(driver(machine)))) continue;
      Offer offer = ask(machine, item);
      if (!offer.recipe) {
        refusals.push_back(std::move(offer.remarks));
      } else if (!best.recipe || offer.warnings() < best.warnings()) {
        best = std::move(offer);
        if (best.warnings() == 0) break;
      }
    }
    return refusals;
  }

  // People put a cage or an assembly together, from pieces that are items of their own.
  [[nodiscard]] bool needs_machine(std::size_t index) const {
    const Item& item = order_.items[index];
    return item.is_to_be_made() && item.kind != ItemKind::cage && item.kind != ItemKind::assembly;
  }

  // On all cores. Gives the refusals of each item that has no offer.
  std::vector<std::vector<Remarks>> ask_for_all() {
    const std::size_t count = offers_.size();
    std::vector<std::vector<Remarks>> refusals(count);
    const std::size_t shares = std::min(count, kMostShares);
    optimise::for_each_index(shares, [&](std::size_t share) {
      for (std::size_t item = count * share / shares; item < count * (share + 1) / shares; ++item) {
        if (!needs_machine(item)) continue;
        std::vector<Remarks> own = ask_in_turn(item);
        if (!offers_[item].recipe) refusals[item] = std::move(own);
      }
    });
    return refusals;
  }

  // An item that is too long for every machine's own lengths is made where the yard has bars for all its pieces.
  bool ask_for_long_bars(std::size_t index) {
    if (yard_.rows.empty()) return false;
    const Item& item = order_.items[index];
    for (const std::size_t machine : asking_order_) {
      const auto* cutter = dynamic_cast<const drivers::BarCutter*>(&driver(machine));
      if (cutter == nullptr || !may_take(machine, index)) continue;
      Offer offer{machine};
      offer.recipe = cutter->prepare_long(item.workpiece, offer.remarks);
      if (!offer.recipe) continue;
      const drivers::Lot lot{.recipe = offer.recipe.get(), .count = static_cast<std::uint32_t>(item.count)};
      const StockSpelling spelling({&lot, 1}, *cutter, yard_);
      if (!cutter->keep_bars(lot, index, yard_)) continue;
      offer.seconds = offer.recipe->seconds_for(item.count);
      offers_[index] = std::move(offer);
      return true;
    }
    return false;
  }

  void ask_for_less(std::size_t item, std::vector<Remarks> refusals) {
    for (LessScribed& choice : with_fewer_outlines(order_.items[item].workpiece)) {
      order_.items[item].workpiece = std::move(choice.workpiece);
      refusals = ask_in_turn(item);
      if (offers_[item].recipe) return order_.attach(item, choice.remarks);
    }
    refuse(item, refusals);
  }

  void refuse(std::size_t item, const std::vector<Remarks>& refusals) {
    // That a thick bar is nothing for the coil machine does not help, where the bar bender has a reason of its own.
    const bool some_takes_size = !std::ranges::all_of(refusals, is_for_size);
    Remarks all;
    for (const Remarks& refusal : refusals) {
      if (!some_takes_size || !is_for_size(refusal)) add_new(refusal, all);
    }
    const std::string& wanted = order_.items[item].extras->machine;
    if (wants_first_machine(order_.items[item])) {
      all.error(
          "WantedMachine", 0,
          {"asks for the machine ", quoted(std::string_view(wanted)), ", which cannot make it. ", other_way(item)});
    } else if (refusals.empty()) {
      all.error("NoMachine", 0, {"has no machine of its kind in this plant. Add one to the plant file."});
    }
    order_.attach(item, all);
  }

  [[nodiscard]] std::string other_way(std::size_t item) const {
    for (std::size_t machine = 0; machine < plant_.machines.size(); ++machine) {
      if (driver(machine).takes(order_.items[item].workpiece) && ask(machine, item).recipe)
        return driver(machine).name + " can: change or remove the order's Machine.";
    }
    return "Nor can any other.";
  }

  // Whole groups move first, since they cost no change of material. Then single items even out the rest.
  void balance() {
    if (plant_.machines.size() < 2) return;
    std::vector<Group> groups = find_groups();
    const std::vector<double> first_loads_s = loads_s_;
    std::ranges::stable_sort(groups, std::greater{}, &Group::seconds);
    for (Group& group : groups) {
      const std::size_t from = offers_[group.items.front()].machine;
      if (group.count_on[from] != group.items.size()) continue;
      for (const std::size_t to : idlest_first(group)) {
        if (is_same_kind(from, to) && try_move(group, group.items, to)) break;
      }
    }
    for (Group& group : groups) {
      for (const std::size_t& item : group.items) {
        const std::size_t from = offers_[item].machine;
        const bool may_change_kind = first_loads_s[from] >= plant_.share_from_s;
        for (const std::size_t to : idlest_first(group)) {
          if ((may_change_kind || is_same_kind(from, to)) && try_move(group, {&item, 1}, to)) break;
        }
      }
    }
  }

  std::vector<Group> find_groups() {
    std::map<GroupKey, std::size_t> places;
    const std::vector<std::size_t> none(plant_.machines.size());
    std::vector<Group> groups;
    for (std::size_t item = 0; item < offers_.size(); ++item) {
      const Offer& offer = offers_[item];
      if (!offer.recipe || offer.recipe->seconds <= 0) continue;
      const auto [place, is_new] =
          places.try_emplace(group_key(plant_, order_.items[item], *offer.recipe), groups.size());
      if (is_new) groups.push_back({{}, none, none});
      Group& group = groups[place->second];
      loads_s_[offer.machine] = load_with_change_s(group, offer.machine) + offer.seconds;
      group.items.push_back(item);
      group.seconds += offer.seconds;
      ++group.count_on[offer.machine];
    }
    // The long items go first, and leave the short ones to fill the gaps.
    for (Group& group : groups) {
      std::vector<std::pair<double, std::size_t>> by_time;
      by_time.reserve(group.items.size());
      for (const std::size_t item : group.items) by_time.emplace_back(-offers_[item].seconds, item);
      std::ranges::sort(by_time);
      std::ranges::transform(by_time, group.items.begin(), [](auto& entry) { return entry.second; });
      group.takers = takers_of(group.items.front());
    }
    return groups;
  }

  [[nodiscard]] bool is_same_kind(std::size_t a, std::size_t b) const {
    return std::string_view(driver(a).kind()) == driver(b).kind();
  }

  [[nodiscard]] double load_with_change_s(const Group& group, std::size_t machine) const {
    return loads_s_[machine] + (group.count_on[machine] == 0 ? plant_.machines[machine].material_change_s : 0);
  }

  [[nodiscard]] std::vector<std::size_t> takers_of(std::size_t item) const {
    std::vector<std::size_t> takers;
    for (std::size_t machine = 0; machine < loads_s_.size(); ++machine) {
      if (!drivers::is_workbench(driver(machine)) && driver(machine).takes(order_.items[item].workpiece))
        takers.push_back(machine);
    }
    return takers;
  }

  const std::vector<std::size_t>& idlest_first(Group& group) const {
    std::ranges::sort(group.takers, {},
                      [&](std::size_t machine) { return std::pair(load_with_change_s(group, machine), machine); });
    return group.takers;
  }

  [[nodiscard]] bool is_as_good(const Offer& offer, std::size_t item) const {
    const Offer& now = offers_[item];
    return offer.recipe && offer.warnings() <= now.warnings() &&
           (is_same_kind(offer.machine, now.machine) || offer.seconds <= kMostSlowdownOnOtherKind * now.seconds);
  }

  // `items` are on one machine. They move if `to` is as good for each, and then ends sooner than that one does now.
  bool try_move(Group& group, std::span<const std::size_t> items, std::size_t to) {
    const std::size_t from = offers_[items.front()].machine;
    double freed_s = 0;
    for (const std::size_t item : items) freed_s += offers_[item].seconds;
    double load_s = load_with_change_s(group, to);
    // Before it is asked, the other machine is taken to be as fast.
    if (to == from || load_s + freed_s >= loads_s_[from] || group.vain_offers[to] >= kMostVainOffers) return false;
    std::vector<Offer> offers;
    for (const std::size_t item : items) {
      if (!may_take(to, item)) return false;
      const Offer& offer = offers.emplace_back(ask(to, item));
      const bool is_good = is_as_good(offer, item);
      group.vain_offers[to] = is_good ? 0 : group.vain_offers[to] + 1;
      if (!is_good) return false;
      load_s += offer.seconds;
      if (load_s >= loads_s_[from]) return false;
    }
    for (std::size_t index = 0; index < items.size(); ++index) offers_[items[index]] = std::move(offers[index]);
    group.count_on[to] += items.size();
    group.count_on[from] -= items.size();
    loads_s_[to] = load_s;
    loads_s_[from] -= freed_s + (group.count_on[from] == 0 ? plant_.machines[from].material_change_s : 0);
    return true;
  }

  const Plant& plant_;
  Order& order_;
  drivers::Yard& yard_;
  std::vector<Offer> offers_;  // the one that each item has now
  std::vector<double> loads_s_;
  std::vector<std::size_t> asking_order_;  // people get only what no machine can make
  LaterStages later_stages_;
};

}  // namespace

void add_new(const Remarks& from, Remarks& to) {
  for (const drivers::Remark& remark : from.list()) {
    const auto is_same = [&](const drivers::Remark& other) { return other.text == remark.text; };
    if (std::ranges::any_of(to.list(), is_same)) continue;
    to.add(remark.severity, remark.code, remark.line, {remark.text});
    if (remark.segment) to.at_segment(*remark.segment);
    if (remark.at) to.at_point(*remark.at);
  }
}

std::vector<Assignment> assign_machines(const Plant& plant, Order& order, drivers::Yard& yard) {
  return Router(plant, order, yard).run();
}

std::vector<Assignment> assign_machines(const Plant& plant, Order& order) {
  drivers::Yard none;
  return assign_machines(plant, order, none);
}

GroupKey group_key(const Plant& plant, const Item& item, const drivers::Recipe& recipe) {
  if (!plant.groups_by_element()) return {{}, {}, recipe.material, recipe.material_detail};
  return {item.order, item.element, recipe.material, recipe.material_detail};
}

}  // namespace steelpost::postproc
