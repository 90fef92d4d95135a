#include "app/station/books/returns.hpp"

#include <algorithm>
#include <sstream>

#include "app/station/books/return_blocks.hpp"
#include "app/station/desk/stored_orders.hpp"
#include "drivers/workbench/workbench.hpp"
#include "postproc/formats/pxml/feedback_file.hpp"
#include "postproc/plan/plant.hpp"

namespace steelpost::station {
namespace {

constexpr int kGatherMs = 500;
constexpr std::size_t kMostItemsInFile = 1000;
constexpr std::streamoff kFullFileBytes = 4'000'000;
constexpr std::size_t kMostWeldedKept = 64;

// What people do is simulated only in a plant that has no real machine.
bool is_simulated(const postproc::Plant& plant, const std::string& name) {
  const postproc::Machine* machine = find_machine(plant, name);
  if (machine != nullptr && !drivers::is_workbench(*machine->driver)) return machine->link.empty();
  return std::ranges::all_of(plant.machines, [](auto& each) { return each.link.empty(); });
}

}  // namespace

Returns::Returns(Site& site, StoredOrders& orders, Routes& routes) : site_(site), orders_(orders), folder_(site) {
  routes.push_back({"GET",
                    "/api/returns",
                    Access::viewer,
                    "How many files of machine return were written, and why none can be, if that is so",
                    {},
                    [this](const Call&) { return status(); }});
  // An MES may look for the folder as soon as the station answers.
  std::error_code left_to_step;
  std::filesystem::create_directory(std::filesystem::path(site.options.data) / "return", left_to_step);
  worker_.emplace("Machine return", kGatherMs, [this] { return step(); });
}

Returns::~Returns() {
  worker_.reset();
  try {
    write_file();
  } catch (const std::exception& error) {
    Site::log(std::string("The rest of the machine return waits for the next start. ") + error.what());
  }
}

std::string Returns::problem() const {
  const std::scoped_lock lock(mutex_);
  return problem_;
}

bool Returns::step() {
  std::string problem;
  bool has_more = false;
  try {
    has_more = write_file();
  } catch (const std::exception& error) {
    problem = std::string("The machine return cannot be written, and is kept until it can. ") + error.what();
  }
  const std::scoped_lock lock(mutex_);
  if (problem.empty() != problem_.empty())
    Site::log(problem.empty() ? "The machine return is written again." : problem);
  problem_ = problem;
  return has_more;
}

// Returns whether the file was too small for all that is owed.
bool Returns::write_file() {
  const std::string id = folder_.catch_up();
  std::vector<Owed> all;
  site_.database.read([&](Sql& sql) { all = read_owed(sql, kMostItemsInFile); });
  if (all.empty()) return false;

  const std::shared_ptr<const postproc::Plant> plant = site_.plant();
  std::ostringstream text;
  postproc::pxml::FeedbackFile file(text, id,
                                    is_simulated(*plant, "") ? "machine return, simulated" : "machine return");
  std::size_t taken = 0;
  bool has_blocks = false;
  for (; taken < all.size() && text.tellp() < kFullFileBytes; ++taken) {
    const Owed& owed = all[taken];
    write_return(owed, makeup_of(owed, *plant), is_simulated(*plant, owed.first_machine), file);
    has_blocks = has_blocks || !owed.is_empty();
  }
  file.finish();

  const Transaction settle_taken = [&](Sql& sql) {
    for (std::size_t index = 0; index < taken; ++index) settle(sql, all[index]);
  };
  if (has_blocks) {
    folder_.send(text.view(), settle_taken);
  } else {
    site_.database.write(settle_taken);
  }
  return taken < all.size() || taken == kMostItemsInFile;
}

Makeup Returns::makeup_of(const Owed& owed, const postproc::Plant& plant) {
  const postproc::Machine* machine = find_machine(plant, owed.first_machine);
  if ((owed.kind != "mesh" && owed.kind != "girder") || machine == nullptr ||
      (owed.produced.empty() && owed.remade.empty()))
    return plain_makeup(owed.material, owed.length_mm, owed.kind == "bar");

  const std::uint64_t version = site_.version(Topic::plant);
  if (std::exchange(plant_version_, version) != version || welded_.size() >= kMostWeldedKept) welded_.clear();
  const auto [place, is_new] = welded_.try_emplace(owed.item_id);
  try {
    if (is_new) place->second = welded_makeup(*machine->driver, orders_.item(owed.item_id).item().workpiece);
  } catch (const Refusal& refusal) {
    // The count must go out all the same.
    Site::log("The return of item " + std::to_string(owed.item_id) + " has no wires and welds. " + refusal.what());
  }
  return place->second;
}

Json Returns::status() const {
  Json answer = Json::object();
  site_.database.read([&](Sql& sql) {
    sql.each("SELECT written, last_file, EXISTS (SELECT 1 FROM returns WHERE changes > 0) FROM return_files", {},
             [&](const Row& row) {
               answer.set("files", row.integer(0))
                   .set("last_file", row.is_null(1) ? Json() : Json(row.text(1)))
                   .set("behind", row.integer(2) != 0);
             });
  });
  const std::string sentence = problem();
  return answer.set("problem", sentence.empty() ? Json() : Json(sentence));
}

}  // namespace steelpost::station
