#include "app/station/floor/hall.hpp"

#include "app/station/floor/moving.hpp"
#include "app/station/floor/stock.hpp"
#include "postproc/formats/text.hpp"
#include "postproc/plan/plant.hpp"

namespace steelpost::station::shop {
namespace {

constexpr std::size_t kMostTypedBytes = 120;

}  // namespace

Hall::Hall(Site& its_site, StoredOrders& its_orders) : site(its_site), orders(its_orders) {
  import_stock(site);
  open_machines();
}

std::vector<std::shared_ptr<Machine>> Hall::machines() const {
  const std::scoped_lock lock(mutex_);
  return machines_;
}

std::shared_ptr<Machine> Hall::find(std::string_view name) const {
  const std::scoped_lock lock(mutex_);
  const auto found = std::ranges::find_if(machines_, [&](auto& machine) { return machine->identity.name == name; });
  return found == machines_.end() ? nullptr : *found;
}

std::shared_ptr<Machine> Hall::machine(const Call& call) const {
  const std::string name = call.text("name");
  if (std::shared_ptr<Machine> found = find(name)) return found;
  throw Refusal(Why::not_found, "NotFound", "The plant has no machine " + name.substr(0, kMostTypedBytes) + ".");
}

std::string Hall::known_name(const Call& call) const {
  std::optional<std::string> name;
  site.database.read(
      [&](Sql& sql) { name = sql.text("SELECT name FROM machines WHERE name = ?", {call.text("name")}); });
  return name ? *name : machine(call)->identity.name;
}

Tempos Hall::tempos() const {
  Tempos tempos;
  for (const std::shared_ptr<Machine>& machine : machines()) {
    const Situation now = machine->now();
    Tempo& tempo = tempos[machine->identity.name] = {now.override_percent};
    if (!now.run || !now.run->job) continue;
    // The time of the pieces that are started, and no more, can have passed.
    const Run& run = *now.run;
    double started_s = 0;
    for (std::uint32_t place = run.booked; place < std::min(run.started, run.job->size()); ++place)
      started_s += run.job->pieces[place].seconds;
    tempo.under_way_s = std::min(started_s, run.piece_paced_s);
  }
  return tempos;
}

void Hall::replan(std::string_view name, Ending ending) const {
  if (const std::shared_ptr<Machine> found = find(name)) found->change(ending);
}

void Hall::open_machines() {
  const std::uint64_t version = site.version(Topic::plant);
  const std::shared_ptr<const postproc::Plant> plant = site.plant();
  std::vector<Identity> identities;
  for (const postproc::Machine& machine : plant->machines)
    identities.push_back({machine.driver->name, machine.driver->kind(), machine.link, machine.link_key_file});
  std::vector<std::shared_ptr<Machine>> kept = machines();
  std::erase_if(kept, [&](const std::shared_ptr<Machine>& machine) {
    const bool is_gone = std::ranges::count(identities, machine->identity) == 0;
    if (is_gone) machine->close();
    return is_gone;
  });
  {
    const std::scoped_lock lock(mutex_);
    machines_ = kept;
  }
  const auto find_kept = [&](const Identity& identity) {
    return std::ranges::find_if(kept, [&](auto& machine) { return machine->identity == identity; });
  };
  site.database.write([&](Sql& sql) {
    for (const Identity& identity : identities) {
      if (find_kept(identity) != kept.end()) continue;
      sql.run("INSERT OR IGNORE INTO machines (name) VALUES (?)", {identity.name});
      // Only a real controller can still say what became of the last run.
      if (identity.link.empty()) close_run(sql, identity.name, Run::kUnknown, false);
      if (site.options.is_auto && identity.is_simulated() && has_free_work(sql, identity.name))
        sql.run("UPDATE machines SET vain_starts = vain_starts + 1 WHERE name = ?", {identity.name});
    }
  });
  std::vector<std::shared_ptr<Machine>> all;
  for (const Identity& identity : identities) {
    const auto known = find_kept(identity);
    all.push_back(known != kept.end() ? *known : std::make_shared<Machine>(site, orders, identity));
  }
  const std::scoped_lock lock(mutex_);
  machines_.swap(all);
  opened_version_ = version;
  site.note(Topic::machines);
  site.note(Topic::queue);
}

bool Hall::follow_plant() {
  if (opened_version_ != site.version(Topic::plant)) open_machines();
  if (settled_version_ == opened_version_) return false;
  std::vector<std::string> gone;
  site.database.read([&](Sql& sql) {
    sql.each("SELECT machine FROM queue_sums UNION SELECT machine FROM grants", {}, [&](const Row& row) {
      if (!find(row.text(0))) gone.push_back(row.text(0));
    });
  });
  for (const std::string& name : gone) {
    site.database.write([&](Sql& sql) { close_run(sql, name, Run::kUnknown, false); });
    const Moved moved = move_work(site, orders, {.from = name, .to = stand_ins_for(*site.plant(), name)});
    Site::log(name + " has left the plant. Of its rows of work, " + std::to_string(moved.moved) +
              " have moved to other machines, and " + std::to_string(moved.left) + " wait for one that can make them.");
    site.note(Topic::machines);
  }
  settled_version_ = opened_version_;
  return false;
}

void add_route(Hall& hall, Routes& routes, const char* method, const char* path, Answer (*answer)(Hall&, const Call&),
               const char* summary, std::vector<Parameter> parameters) {
  routes.push_back({method, path, method == std::string_view("GET") ? Access::viewer : Access::operator_only, summary,
                    std::move(parameters), [&hall, answer](const Call& call) { return answer(hall, call); }});
}

std::string typed_text(const Call& call, const char* name, std::optional<std::string> otherwise) {
  std::string text = call.text(name, std::move(otherwise));
  text.erase(text.find_last_not_of(" \t\r\n") + 1);
  text.erase(0, text.find_first_not_of(" \t\r\n"));
  const auto is_control = [](char character) { return static_cast<unsigned char>(character) < ' '; };
  if (text.size() <= kMostTypedBytes && std::ranges::none_of(text, is_control) && postproc::as_valid_utf8(text) == text)
    return text;
  throw Refusal(Why::bad_request, "BadField",
                '"' + std::string(name) + "\" must be one line of text, of at most 120 bytes.");
}

}  // namespace steelpost::station::shop
