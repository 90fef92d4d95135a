#include <map>
#include <nlohmann/json.hpp>

#include "tests/support/bars.hpp"
#include "tests/support/check.hpp"
#include "tests/support/orders.hpp"
#include "tests/support/process.hpp"

namespace steelpost::test {
namespace {

using Json = nlohmann::json;

std::string file_of(const Json& entry) {
  const std::string source = entry.at("source");
  return source.substr(source.rfind('/') + 1);
}

TEST_CASE("the real parts are made within tolerance, and the unsound files say what is wrong with them") {
  const std::string parts = corpus_path("dstv");
  if (parts.empty()) return;
  const Json report = Json::parse(Scratch().run("steelpost run --json '" + parts + "'/*/*.[nN][cC]*").out);
  for (const Json& job : report.at("jobs")) CHECK(job.at("ticks") == job.at("planned_ticks"));

  // As the corpus's own notes give them.
  std::map<std::string, std::string> unsound{
      {"notch.nc1", "without EN"}, {"pp1027.nc1", "no area"}, {"RST37-2.nc", "another scale"}};
  for (const Json& finding : report.at("findings")) {
    const auto cause = unsound.find(file_of(finding));
    if (cause != unsound.end() && finding.at("severity") == "error" && has(finding.at("message"), cause->second))
      unsound.erase(cause);
  }
  CHECK(unsound.empty());

  int made = 0;
  int pipes = 0;
  for (const Json& item : report.at("items")) {
    const bool is_made = item.at("status") != "error" && item.at("deviation_mm").get<double>() <= 0.5;
    made += is_made ? 1 : 0;
    pipes += is_made && item.at("machine") == "beam-line" && has(read_whole(item.at("source")), "PIPE") ? 1 : 0;
  }
  CHECK(made == 108);
  // All 17 but the one without an area.
  CHECK(pipes == 16);
}

}  // namespace
}  // namespace steelpost::test
