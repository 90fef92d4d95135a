#include "app/station/floor/moving.hpp"

#include <utility>

#include "app/station/floor/places.hpp"
#include "app/station/floor/planner.hpp"
#include "drivers/workbench/workbench.hpp"
#include "postproc/plan/plant.hpp"

namespace steelpost::station::shop {
namespace {

constexpr std::int64_t kRowsAtOnce = 200;
constexpr std::int64_t kMostReasons = 20;

struct Choice {
  std::int64_t work_id;
  std::string machine;
  Offer offer;
};

class Mover {
 public:
  Mover(Site& site, StoredOrders& orders, const Move& move)
      : site_(site), orders_(orders), move_(move), plant_(site.plant()) {
    site.database.read([&](Sql& sql) {
      for (const std::string& name : move.to) {
        const auto load_ms = sql.integer("SELECT sum(guessed_ms + timed_ms) FROM queue_sums WHERE machine = ?", {name});
        loads_ms_.emplace_back(load_ms.value_or(0), name);
      }
    });
  }

  Moved run() {
    for (std::vector<Share> shares = next_shares(INT64_MIN); !shares.empty();) {
      std::vector<Choice> choices;
      for (const Share& share : shares) choose(share, choices);
      if (!choices.empty()) site_.database.write([&](Sql& sql) { commit(sql, choices); });
      if (!choices.empty()) site_.note(Topic::queue);
      shares = move_.work_id == 0 ? next_shares(shares.back().sequence) : std::vector<Share>{};
    }
    return moved_;
  }

 private:
  std::vector<Share> next_shares(std::int64_t after) {
    std::vector<Share> shares;
    site_.database.read([&](Sql& sql) {
      if (move_.work_id != 0) return shares.push_back(find_work(sql, move_.work_id).first);
      sql.each(
          "SELECT id, item_id, stage, sequence, material, wanted - done FROM work INDEXED BY work_open "
          "WHERE machine = ? AND done < wanted AND sequence > ? ORDER BY sequence LIMIT ?",
          {move_.from, after, kRowsAtOnce}, [&](const Row& row) { shares.push_back(share_in(row)); });
    });
    return shares;
  }

  [[nodiscard]] bool is_against_wish(const Share& share, const std::string& name) const {
    const postproc::Machine* from = find_machine(*plant_, move_.from);
    const postproc::Machine* to = find_machine(*plant_, name);
    if (!move_.keeps_wishes || from == nullptr || to == nullptr) return false;
    const StoredItem stored = orders_.item(share.item_id);
    const std::string& wish = stored.item().extras->machine;
    return from->answers_to(wish) && !to->answers_to(wish);
  }

  void choose(const Share& share, std::vector<Choice>& choices) {
    // Neighbours of one material stay together, and cost one change.
    if (std::exchange(material_, share.material) != share.material) std::ranges::sort(loads_ms_);
    std::string reason = "No other machine is there to take it.";
    for (auto& [load_ms, name] : loads_ms_) {
      try {
        if (is_against_wish(share, name)) {
          reason = "Its order asks for " + move_.from + ".";
          continue;
        }
        choices.push_back({share.work_id, name, Planner(site_, orders_).ask(name, share)});
        load_ms += choices.back().offer.piece_ms * share.pieces;
        return;
      } catch (const Refusal& refusal) {
        if (refusal.why >= Why::broken) throw;
        // A machine of another sort has nothing to say that would help.
        const bool is_other_sort = std::string_view(refusal.what()).ends_with("is no work for " + name + ".");
        if (!is_other_sort || loads_ms_.size() == 1) reason = refusal.what();
      }
    }
    if (moved_.left++ < kMostReasons)
      moved_.reasons.add(Json::object().set("work_id", share.work_id).set("message", reason));
  }

  void commit(Sql& sql, const std::vector<Choice>& choices) {
    std::int64_t count = 0;
    for (const Choice& choice : choices) {
      count += sql.run(
          "UPDATE work SET machine = ?, material = ?, piece_ms = ?, sequence = ?, is_timed = 0, fault = NULL "
          "WHERE id = ? AND machine = ? AND done < wanted",
          {choice.machine, choice.offer.material, choice.offer.piece_ms, end_of_queue(sql, choice.machine),
           choice.work_id, move_.from});
    }
    audit(sql, move_.user, "move", std::to_string(count) + " rows from " + move_.from);
    moved_.moved += count;
  }

  Site& site_;
  StoredOrders& orders_;
  const Move& move_;
  std::shared_ptr<const postproc::Plant> plant_;
  std::vector<std::pair<std::int64_t, std::string>> loads_ms_;
  std::optional<std::string> material_;
  Moved moved_;
};

}  // namespace

Moved move_work(Site& site, StoredOrders& orders, const Move& move) { return Mover(site, orders, move).run(); }

std::vector<std::string> stand_ins_for(const postproc::Plant& plant, const std::string& machine) {
  const postproc::Machine* own = find_machine(plant, machine);
  const auto is_linked = [](const postproc::Machine& each) { return !each.link.empty(); };
  const bool is_real =
      own != nullptr && !is_workbench(*own->driver) ? is_linked(*own) : std::ranges::any_of(plant.machines, is_linked);
  std::vector<std::string> names;
  for (const postproc::Machine& other : plant.machines) {
    if (&other != own && !is_workbench(*other.driver) && is_linked(other) == is_real)
      names.push_back(other.driver->name);
  }
  return names;
}

void set_aside(Site& site, StoredOrders& orders, std::int64_t work_id, const std::string& machine,
               const std::string& reason) {
  Share share;
  site.database.write([&](Sql& sql) {
    sql.run("UPDATE work SET fault = ? WHERE id = ? AND machine = ?", {reason, work_id, machine});
    share = find_work(sql, work_id).first;
  });
  site.note(Topic::queue);
  try {
    // Where the fault showed only in the job, two machines could hand the row to each other for ever.
    static_cast<void>(Planner(site, orders).ask(machine, share));
  } catch (const Refusal&) {
    move_work(site, orders, {.from = machine, .to = stand_ins_for(*site.plant(), machine), .work_id = work_id});
  }
}

}  // namespace steelpost::station::shop
