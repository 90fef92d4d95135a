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

int print_plant(const Options& options, const Console& console) {
  postproc::Report report;
  postproc::Plant plant = load_plant(options.plant, report.order);
  if (plant.empty()) return show(report, false, "", console);
  console.out << postproc::plant_as_toml(std::move(plant));
  return 0;
}

}  // namespace steelpost::app
