#include <map>
#include <nlohmann/json.hpp>

#include "tests/support/check.hpp"
#include "tests/support/orders.hpp"
#include "tests/support/process.hpp"

namespace steelpost::test {
namespace {

using Json = nlohmann::json;

// Null, and a skip, without the shared files.
Json run_corpus(const std::string& pattern) {
  const char* shared = std::getenv("STEELPOST_SHARED");
  if (shared == nullptr) {
    MESSAGE("SKIPPED: STEELPOST_SHARED is not set");
    return {};
  }
  Json report = Json::parse(Scratch().run("steelpost run --json '" + std::string(shared) + "'/corpus/" + pattern).out);
  for (const Json& job : report.at("jobs")) CHECK(job.at("ticks") == job.at("planned_ticks"));
  return report;
}

std::map<std::string, int> made_by_kind(const Json& report) {
  std::map<std::string, int> made;
  for (const Json& item : report.at("items")) {
    if (item.at("status") != "error" && item.at("deviation_mm").get<double>() <= 0.5) ++made[item.at("kind")];
  }
  return made;
}

TEST_CASE("the wall panels' loose bars and flat meshes are made, and the bent meshes say why not") {
  const Json report = run_corpus("pxml/*/pairs");
  if (report.is_null()) return;
  CHECK(made_by_kind(report) == std::map<std::string, int>{{"bar", 223}, {"mesh", 66}});
  CHECK(report.at("findings").size() == 97 - 66);
  for (const Json& finding : report.at("findings")) CHECK(has(finding.at("message"), "has bent wires"));
}

TEST_CASE("the real parts are made, but for those with work that this version does not do") {
  const Json report = run_corpus("dstv/*/*.[nN][cC]*");
  if (report.is_null()) return;
  // What each of these files holds, by its header and its blocks.
  const std::map<std::string, std::string> causes{{"notch.nc1", "without EN"},  {"RST37-2.nc", "code SO"},
                                                  {"CHS88.9x5.nc1", "code RO"}, {"Pr1527_14_LIGGER_D20.nc1", "code RU"},
                                                  {"h1001.nc1", "block KO"},    {"pc25.nc1", "block KO"},
                                                  {"pt56.nc1", "block KO"},     {"P1.nc", "block KO"},
                                                  {"f5001.nc1", "block KA"},    {"3025.nc", "countersink"},
                                                  {"3027.nc", "countersink"},   {"P1.nc1", "bevel"},
                                                  {"product2.NC1", "bevel"}};
  int pipes = 0;
  for (const Json& finding : report.at("findings")) {
    if (finding.at("severity") != "error") continue;
    const std::string source = finding.at("source");
    CAPTURE(source);
    const bool is_pipe = has(read_whole(source), "PIPE");
    pipes += is_pipe ? 1 : 0;
    CHECK(
        has(finding.at("message"), is_pipe ? "must not be cut flat" : causes.at(source.substr(source.rfind('/') + 1))));
  }
  CHECK(pipes == 17);
  CHECK(made_by_kind(report).at("part") == 111 - 17 - std::ssize(causes));
}

}  // namespace
}  // namespace steelpost::test
