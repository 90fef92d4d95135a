#include <nlohmann/json.hpp>

#include "tests/support/bars.hpp"
#include "tests/support/checkers.hpp"

namespace steelpost::test {
namespace {

using Json = nlohmann::json;

TEST_CASE("a shop with only a torch gets every real part, and LinuxCNC and ezdxf read all its files") {
  const std::string parts = corpus_path("dstv");
  if (parts.empty() || !has_checkers()) return;
  const Scratch folder;
  folder.write("plant.toml", torch_plant());
  const Json report = Json::parse(
      folder.run("steelpost post --json --plant plant.toml --emit gcode,dxf '" + parts + "'/*/*.[nN][cC]*").out);
  const Finished gcode = folder.run("{ " + rs274_command("out/*.ngc") + "; } >/dev/null");
  CHECK_MESSAGE(gcode.status == 0, gcode.err);
  const Json drawings = Json::parse(folder.run(ezdxf_command("out/*.dxf")).out);
  CHECK(drawings.size() == 108);
  for (const Json& drawing : drawings) CHECK(drawing.at("faults") == 0);

  std::int64_t uncut = 0;
  for (const Json& item : report.at("items"))
    uncut += item.value("machine", "") == "torch" ? item.value("count", 0) : 0;
  CHECK(uncut > 0);
  for (const Json& file : report.at("files")) {
    if (!file.contains("machine")) continue;
    for (const Json& share : file.at("items")) uncut -= file.value("repeat", 0) * share.value("count", 0);
  }
  CHECK(uncut == 0);
}

}  // namespace
}  // namespace steelpost::test
