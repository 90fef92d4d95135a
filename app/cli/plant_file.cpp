#include "app/cli/plant_file.hpp"

#include <ostream>

#include "app/cli/terminal.hpp"
#include "postproc/formats/inputs.hpp"

namespace steelpost::app {

postproc::Plant load_plant(const std::string& path, postproc::Order& order) {
  if (path.empty()) return postproc::built_in_plant();
  const std::string name = postproc::source_name(path);
  absl::StatusOr<std::string> bytes = postproc::read_file(path, kMostPlantBytes);
  if (bytes.ok()) return postproc::read_plant(name, std::move(*bytes), order);
  order.refuse("CannotRead", name, 0, {"The plant file cannot be read: ", std::string(bytes.status().message()), "."});
  return {};
}

postproc::ReadSettings read_settings(const postproc::Plant& plant, const Options& options) {
  postproc::ReadSettings settings = plant.read_settings();
  settings.accept_damaged = options.accept_damaged;
  settings.accept_unknown = options.accept_unknown;
  settings.code_page = options.code_page;
  // A production test is what an order that is not yet released is sent for.
  settings.accept_unreleased = options.accept_unreleased || !options.feedback.empty();
  return settings;
}

int print_plant(const Options& options, const Console& console) {
  postproc::Order order;
  postproc::Plant plant = load_plant(options.plant, order);
  show_findings(order, "", console.err);
  if (plant.empty()) return kExitUnusable;
  console.out << postproc::plant_as_toml(std::move(plant));
  return 0;
}

}  // namespace steelpost::app
