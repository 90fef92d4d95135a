#include "app/station/base/site.hpp"

#include <chrono>
#include <cstdio>
#include <ctime>

#include "app/cli/plant_file.hpp"
#include "app/cli/terminal.hpp"
#include "drivers/rules/shop_rules.hpp"
#include "drivers/workbench/workbench.hpp"
#include "postproc/formats/inputs.hpp"

namespace steelpost::station {
namespace {

namespace fs = std::filesystem;
using postproc::Plant;

void refuse_mixed(const Plant& plant) {
  std::string simulated;
  std::string linked;
  for (const postproc::Machine& machine : plant.machines) {
    if (!drivers::is_workbench(*machine.driver)) (machine.link.empty() ? simulated : linked) = machine.driver->name;
  }
  if (simulated.empty() || linked.empty()) return;
  throw Refusal(Why::unusable, "MixedPlant",
                linked + " has a link and " + simulated +
                    " is simulated, so orders could be booked that no machine has made. Give each machine a link, or "
                    "start with --allow-mixed.");
}

std::unique_ptr<Plant> plant_from(const std::string& text, const Options& options) {
  postproc::Order faults;
  auto plant =
      std::make_unique<Plant>(options.plant.empty() ? postproc::built_in_plant()
                                                    : read_plant(postproc::source_name(options.plant), text, faults));
  if (plant->empty()) {
    std::string sentences;
    for (const postproc::Finding& fault : faults.findings)
      sentences +=
          (sentences.empty() ? "" : " ") + postproc::place_text(fault.source, fault.line) + ": " + fault.message;
    throw Refusal(Why::unusable, "BadPlant", sentences);
  }
  if (!options.allows_mixed) refuse_mixed(*plant);
  plant->rules->effort = options.effort;
  return plant;
}

template <typename Clock>
std::int64_t milliseconds_of() {
  return std::chrono::duration_cast<std::chrono::milliseconds>(Clock::now().time_since_epoch()).count();
}

}  // namespace

Site::Site(Options settings) : options(std::move(settings)), database(fs::path(options.data) / kDatabaseFile) {
  take_plant(read_plant_file());
}

std::shared_ptr<const Plant> Site::plant() const {
  const std::scoped_lock lock(mutex_);
  return plant_;
}

std::string Site::read_plant_file() const {
  if (options.plant.empty()) return "";
  absl::StatusOr<std::string> text = postproc::read_file(options.plant, app::kMostPlantBytes);
  if (text.ok()) return std::move(*text);
  throw Refusal(Why::unusable, "BadPlant",
                options.plant + ": The plant file cannot be read: " + std::string(text.status().message()) + ".");
}

bool Site::take_plant(const std::string& text) {
  std::shared_ptr<const Plant> plant = plant_from(text, options);
  {
    const std::scoped_lock lock(mutex_);
    if (plant_ && text == plant_text_) return false;
    plant_.swap(plant);
    plant_text_ = text;
  }
  note(Topic::plant);
  return true;
}

std::unique_ptr<Plant> Site::copy_of_plant() const {
  std::unique_lock lock(mutex_);
  const std::string text = plant_text_;
  lock.unlock();
  return plant_from(text, options);
}

fs::path Site::folder(std::string_view name) const {
  fs::path path = fs::path(options.data) / name;
  std::error_code error;
  fs::create_directories(path, error);
  if (error) throw Refusal(Why::broken, "CannotWrite", path.string() + " cannot be made: " + error.message() + ".");
  return path;
}

void Site::need_room(std::uint64_t bytes) const {
  std::error_code error;
  const std::uintmax_t free = fs::space(options.data, error).available;
  // What is stored stands in the log and in the database at once.
  if (error || free >= 2 * bytes + (static_cast<std::uint64_t>(options.reserve_mb) << 20)) return;
  throw Refusal(Why::disk_full, "DiskFull",
                "The disk has " + std::to_string(free >> 20) + " MB free, and " + std::to_string(options.reserve_mb) +
                    " MB are kept for work that is already taken. Make room, and the order can be taken.");
}

void Site::note(Topic topic) { ++versions_[static_cast<std::size_t>(topic)]; }

void Site::log(const std::string& sentence) { std::fputs((app::printable(sentence) + '\n').c_str(), stderr); }

const postproc::Machine* find_machine(const Plant& plant, std::string_view name) {
  const auto found = std::ranges::find_if(plant.machines, [&](auto& machine) { return machine.driver->name == name; });
  return found == plant.machines.end() ? nullptr : &*found;
}

void audit(Sql& sql, std::string_view user, std::string_view action, std::string_view subject) {
  sql.run("INSERT INTO audit (at_ms, user, action, subject) VALUES (?, ?, ?, ?)", {now_ms(), user, action, subject});
}

std::int64_t now_ms() { return milliseconds_of<std::chrono::system_clock>(); }

std::int64_t steady_ms() { return milliseconds_of<std::chrono::steady_clock>(); }

std::string iso_time(std::int64_t ms) {
  const std::time_t seconds = std::max<std::int64_t>(ms, 0) / 1000;
  std::tm parts{};
  gmtime_r(&seconds, &parts);
  std::array<char, 40> text{};
  std::strftime(text.data(), text.size(), "%FT%T.", &parts);
  return text.data() + std::to_string(1000 + std::max<std::int64_t>(ms, 0) % 1000).substr(1) + 'Z';
}

}  // namespace steelpost::station
