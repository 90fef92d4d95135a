#include "app/station/floor/planner.hpp"

#include "app/station/floor/stock.hpp"
#include "drivers/rules/shop_rules.hpp"
#include "drivers/stock/plan_context.hpp"
#include "drivers/workbench/workbench.hpp"
#include "postproc/assembly/assemble.hpp"
#include "postproc/plan/plan.hpp"
#include "postproc/plan/stock_names.hpp"

namespace steelpost::station::shop {
namespace {

using drivers::Driver;
using drivers::Recipe;
using drivers::Setting;
using postproc::Assignment;
using postproc::Item;
using postproc::Plant;

constexpr std::size_t kMostOperations = 50'000;

[[noreturn]] void cannot_make(const std::string& sentence) { throw Refusal(Why::unusable, "CannotMake", sentence); }

const postproc::Machine& named(const Plant& plant, const std::string& name) {
  const postproc::Machine* machine = find_machine(plant, name);
  if (machine == nullptr) cannot_make("The plant has no machine " + name + ".");
  return *machine;
}

template <typename Field>
Field& field_of(const std::vector<Setting>& settings, std::string_view key) {
  return *std::get<Field*>(std::ranges::find(settings, key, &Setting::key)->field);
}

// The job is of one steel. So whichever of the plant file's rows holds for it must get the angle, as must no row.
void correct(Driver& bender, Correction correction) {
  const std::vector<Setting> settings = bender.settings();
  auto& slip_percent = field_of<double>(settings, "feed_slip_percent");
  slip_percent = compound_percent(slip_percent, correction.length_percent);
  auto& rows = field_of<drivers::Rows>(settings, "springback");
  bool has_general_row = false;
  for (std::size_t index = 0; index < rows.size(); ++index) {
    const std::vector<Setting> row = rows.settings_of(index);
    has_general_row |= field_of<double>(row, "diameter_mm") == 0 && field_of<std::string>(row, "grade").empty() &&
                       field_of<std::string>(row, "direction") == "both";
  }
  if (!has_general_row) rows.resize(rows.size() + 1);
  for (std::size_t index = 0; index < rows.size(); ++index)
    field_of<double>(rows.settings_of(index), "extra_deg") += correction.angle_deg;
}

// As the router does it. The item may lose outlines that the machine cannot scribe.
std::unique_ptr<Recipe> prepare_on(const Driver& driver, Item& item, const Recipe* before, drivers::Remarks& remarks) {
  if (before != nullptr) {
    auto recipe = driver.finishes(item.workpiece) ? driver.prepare_after(item.workpiece, *before, remarks) : nullptr;
    if (recipe) recipe->length = before->length;
    if (recipe) recipe->weight_kg = before->weight_kg;
    return recipe;
  }
  if (!driver.takes(item.workpiece)) return nullptr;
  if (auto recipe = driver.prepare(item.workpiece, remarks)) return recipe;
  for (postproc::LessScribed& choice : postproc::with_fewer_outlines(item.workpiece)) {
    drivers::Remarks said_already;
    auto recipe = driver.prepare(choice.workpiece, said_already);
    if (!recipe) continue;
    item.workpiece = std::move(choice.workpiece);
    return recipe;
  }
  return nullptr;
}

std::string why_not(const Driver& driver, const Item& item, const drivers::Remarks& remarks) {
  const auto error = std::ranges::find(remarks.list(), drivers::Severity::error, &drivers::Remark::severity);
  return title_of(item) + " " + (error != remarks.list().end() ? error->text : "is no work for " + driver.name + ".");
}

// The rows of one job, as an order of their own.
class Draft {
 public:
  Draft(Site& site, StoredOrders& orders, const Plant& plant, const Driver& driver)
      : site_(site), orders_(orders), plant_(plant), driver_(driver) {}

  void add(const Share& share) {
    Item item = stored_item(share);
    item.count = static_cast<std::uint64_t>(share.pieces);
    std::vector<postproc::Stage> stages;
    const auto add_stage = [&](const Driver& driver, drivers::Remarks& remarks) {
      auto recipe = prepare_on(driver, item, stages.empty() ? nullptr : stages.back().recipe.get(), remarks);
      const bool can = recipe != nullptr;
      if (can) stages.push_back({&driver, std::move(recipe)});
      return can;
    };
    for (const std::string& name : machines_before(share)) {
      // That machine may have left the plant since. Any other gives the same nominal piece.
      drivers::Remarks unheard;
      const auto makes_it = [&](const postproc::Machine& machine) { return add_stage(*machine.driver, unheard = {}); };
      const postproc::Machine* own = find_machine(plant_, name);
      if ((own == nullptr || !makes_it(*own)) && std::ranges::none_of(plant_.machines, makes_it))
        cannot_make(title_of(item) + " comes from " + name + ", and this plant has no machine that could make it.");
    }
    if (drivers::Remarks remarks; !add_stage(driver_, remarks)) cannot_make(why_not(driver_, item, remarks));
    Assignment& assignment = assignments.emplace_back(Assignment{std::move(stages.front())});
    std::move(stages.begin() + 1, stages.end(), std::back_inserter(assignment.later));
    order.items.push_back(std::move(item));
  }

  [[nodiscard]] const Recipe& recipe(std::size_t index) const {
    return *assignments[index].stage(assignments[index].later.size()).recipe;
  }

  // Adds it where it can share the job.
  bool try_add(const Share& share) {
    try {
      add(share);
    } catch (const Refusal&) {
      return false;
    }
    const Recipe& last = recipe(assignments.size() - 1);
    const bool fits =
        group_key(plant_, order.items.back(), last) == group_key(plant_, order.items.front(), recipe(0)) ||
        (!plant_.groups_by_element() && last.takes_stock_of(recipe(0)));
    if (!fits) assignments.pop_back();
    if (!fits) order.items.pop_back();
    return fits;
  }

  postproc::Order order;
  std::vector<Assignment> assignments;

 private:
  [[nodiscard]] Item stored_item(const Share& share) const {
    try {
      return orders_.item(share.item_id).item();
    } catch (const Refusal& refusal) {
      if (refusal.why >= Why::broken) throw;
      cannot_make(refusal.what());
    }
  }

  [[nodiscard]] std::vector<std::string> machines_before(const Share& share) const {
    std::vector<std::string> names;
    if (share.stage == 0) return names;
    site_.database.read([&](Sql& sql) {
      sql.each("SELECT machine FROM work WHERE item_id = ? AND stage < ? ORDER BY stage", {share.item_id, share.stage},
               [&](const Row& row) { names.push_back(row.text(0)); });
    });
    return names;
  }

  Site& site_;
  StoredOrders& orders_;
  const Plant& plant_;
  const Driver& driver_;
};

// Where a nest or a cutting plan is refused, the plain one makes the same pieces from more steel, so the job goes on.
std::vector<Job::Warning> warnings_about(const drivers::PlanContext& context) {
  postproc::Order said;
  postproc::note_cutting(context, said);
  std::vector<Job::Warning> warnings;
  for (const postproc::Finding& finding : said.findings) {
    if (finding.severity == postproc::Severity::warning) warnings.push_back({finding.code, finding.message});
  }
  return warnings;
}

std::unique_ptr<Job> write(const Draft& draft, const Driver& driver, std::vector<Share> shares,
                           drivers::PlanContext context) {
  postproc::JobPlan plan{.machine = &driver, .stage = static_cast<std::size_t>(shares.front().stage)};
  for (std::size_t index = 0; index < shares.size(); ++index) plan.items.push_back(index);
  shares.front().material = draft.recipe(0).material;
  drivers::JobWriter writer(driver.describe());
  write_job(plan, draft.order, draft.assignments, writer, context);
  const kernel::Bytes bytes = writer.finish();
  if (bytes.empty()) cannot_make(title_of(draft.order.items.front()) + " gives no job: " + writer.failure() + ".");
  auto job = std::make_unique<Job>(bytes, std::move(shares), Feed(driver.kind()));
  job->blanks = blanks_of(*job, context);
  job->warnings = warnings_about(context);
  return job;
}

}  // namespace

std::unique_ptr<Job> Planner::plan(const std::string& machine, std::vector<Share> shares, Purpose purpose) const {
  const std::uint64_t plant_version = site_.version(Topic::plant);
  std::shared_ptr<const Plant> plant = site_.plant();
  const Feed feed(named(*plant, machine).driver->kind());
  drivers::PlanContext context;
  std::vector<Steel> loaded;
  Correction correction;
  site_.database.read([&](Sql& sql) {
    loaded = Coils(sql, machine, *plant->rules).steel_for({shares.front().material});
    if (feed.takes_corrections) correction = correction_of(sql, machine, loaded.front());
    if (feed.cuts_stock && purpose == Purpose::to_run) context.yard.rows = stock_on_hand(sql);
  });
  if (purpose == Purpose::to_time || !correction.is_none()) {
    std::unique_ptr<Plant> own = site_.copy_of_plant();
    if (purpose == Purpose::to_time) own->rules->effort = optimise::Effort::none;
    Driver& bender = *named(*own, machine).driver;
    if (!correction.is_none() && Feed(bender.kind()).takes_corrections) correct(bender, correction);
    plant = std::move(own);
  }
  const Driver& driver = *named(*plant, machine).driver;
  if (is_workbench(driver)) throw Refusal(Why::conflict, "CannotMake", machine + " is a workbench, and gets no job.");

  Draft draft(site_, orders_, *plant, driver);
  draft.add(shares.front());
  // Each mesh has coils of its own, and so a job of its own.
  const bool is_alone = std::string_view(driver.kind()) == "mesh-welder";
  std::size_t count = 1;
  for (std::size_t operations = 0; !is_alone && count < shares.size() && operations < kMostOperations; ++count) {
    if (shares[count].stage != shares.front().stage || !draft.try_add(shares[count])) break;
    operations += draft.recipe(count).operations.size();
  }
  shares.resize(count);
  std::unique_ptr<Job> job;
  try {
    job = write(draft, driver, shares, context);
  } catch (const Refusal&) {
    // The fault may be a later row's, which will come to the head in its turn.
    if (count == 1) throw;
    job = write(draft, driver, {shares.front()}, context);
  }
  job->correction = correction;
  job->plant_version = plant_version;
  if (feed.cuts_stock) job->bundles = std::move(loaded);
  return job;
}

Offer Planner::ask(const std::string& machine, const Share& share) const {
  const std::shared_ptr<const Plant> plant = site_.plant();
  Draft draft(site_, orders_, *plant, *named(*plant, machine).driver);
  draft.add(share);
  const auto count = static_cast<std::uint64_t>(std::max<std::int64_t>(share.pieces, 1));
  const Recipe& recipe = draft.recipe(0);
  return {recipe.material, std::llround(recipe.seconds_for(count) * 1000 / static_cast<double>(count))};
}

std::unique_ptr<Job> Planner::plan_ahead(std::int64_t work_id, std::int64_t pieces) const {
  std::pair<Share, std::string> work;
  site_.database.read([&](Sql& sql) { work = find_work(sql, work_id); });
  work.first.pieces = std::clamp<std::int64_t>(pieces, 1, kMostPiecesInJob);
  return plan(work.second, {work.first}, Purpose::to_show);
}

std::vector<std::string> Planner::needs_of(const std::string& machine, Feed feed, Share share) const {
  if (feed.cuts_stock || feed.holds_one_size) return {share.material};
  if (!feed.uses_coils) return {};
  share.pieces = 1;
  try {
    return plan(machine, {std::move(share)}, Purpose::to_time)->needs;
  } catch (const Refusal& refusal) {
    if (refusal.why >= Why::broken) throw;
    return {};
  }
}

Share share_in(const Row& row) {
  return {row.integer(0), row.integer(1), row.integer(2), row.integer(3), row.text(4), row.integer(5)};
}

std::pair<Share, std::string> find_work(Sql& sql, std::int64_t work_id) {
  std::pair<Share, std::string> found;
  sql.each("SELECT id, item_id, stage, sequence, material, wanted - done, machine FROM work WHERE id = ?", {work_id},
           [&](const Row& row) { found = {share_in(row), row.text(6)}; });
  if (found.first.work_id == 0)
    throw Refusal(Why::not_found, "NotFound", "No work has the id " + std::to_string(work_id) + ".");
  return found;
}

std::vector<Share> ready_shares(Sql& sql, std::string_view machine, std::int64_t most_rows) {
  std::vector<Share> shares;
  sql.each(
      "SELECT id, item_id, stage, sequence, material, room FROM work INDEXED BY work_ready "
      "WHERE machine = ? AND hold IS NULL AND fault IS NULL AND room > 0 ORDER BY sequence LIMIT ?",
      {machine, most_rows}, [&](const Row& row) { shares.push_back(share_in(row)); });
  return shares;
}

}  // namespace steelpost::station::shop
