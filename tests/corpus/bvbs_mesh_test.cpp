#include <filesystem>
#include <sstream>

#include "tests/support/bars.hpp"
#include "tests/support/meshes.hpp"

namespace steelpost::test {
namespace {

std::vector<std::string> mesh_records() {
  const std::string folder = corpus_path("bvbs");
  std::vector<std::string> records;
  if (folder.empty()) return records;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    if (!entry.is_regular_file() || entry.path().extension() == ".md") continue;
    std::istringstream lines(read_whole(entry.path()));
    for (std::string line; std::getline(lines, line);) {
      if (line.starts_with("BFMA")) records.push_back(closed(line.substr(0, line.rfind("@C") + 1)));
    }
  }
  CHECK(records.size() == 11 + 3);
  return records;
}

TEST_CASE("each real BVBS mesh is welded, and weighs what its header says") {
  for (const std::string& record : mesh_records()) {
    CAPTURE(record);
    const Shop shop(record);
    REQUIRE(shop.item().is_to_be_made());
    const double stated_kg = std::stod(record.substr(record.find("@e") + 2));
    // A stock mesh's mass is stated by area, and a cut may keep a wire more or less.
    const bool is_drawn = has(record, "@Y");
    CHECK(shop.recipe().weight_kg == Near{stated_kg, is_drawn ? 0.02 : 0.05 * stated_kg + 0.5});
    if (!is_drawn) continue;
    // 13 double wires cross 17 long cross wires, and 10 of them the 2 short ones too.
    CHECK(welds_of(shop).size() == 2 * (13 * 17 + 10 * 2));
    CHECK(shop.jobs.size() == (has(record, "@Gy") ? 2 : 1));
  }
}

}  // namespace
}  // namespace steelpost::test
