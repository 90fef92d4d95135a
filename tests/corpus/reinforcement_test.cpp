#include <filesystem>
#include <map>
#include <nlohmann/json.hpp>
#include <pugixml.hpp>
#include <regex>
#include <sstream>

#include "drivers/shapes/mesh.hpp"
#include "postproc/formats/convert/convert.hpp"
#include "tests/support/bars.hpp"
#include "tests/support/check.hpp"
#include "tests/support/orders.hpp"
#include "tests/support/process.hpp"

namespace steelpost::test {
namespace {

using Json = nlohmann::json;
using postproc::Target;

const std::string kPlant = "/Eli-Argon-Quantifyzor/";

std::string converted(const std::string& text, Target target) {
  postproc::Order order;
  return convert("order", text, target, {.accept_damaged = true}, order).value_or("");
}

// The text of each Unitechnik file, and of its PXML twin.
std::vector<std::array<std::string, 2>> twins() {
  const std::string folder = corpus_path("unitechnik" + kPlant);
  if (folder.empty()) return {};
  const std::string own_folder = folder + "pairs/";
  const std::string twin_folder = corpus_path("pxml" + kPlant + "pairs/");
  std::istringstream table(read_whole(folder + "pairs.tsv"));
  std::vector<std::array<std::string, 2>> pairs;
  std::string own;
  std::getline(table, own);
  for (std::string twin; std::getline(table, own, '\t') && std::getline(table, twin);)
    pairs.push_back({read_whole(own_folder + own), read_whole(twin_folder + twin)});
  CHECK(pairs.size() == 66);
  return pairs;
}

void check_same_piece(const postproc::Item& own, const postproc::Item& twin) {
  REQUIRE(own.workpiece.is_empty() == twin.workpiece.is_empty());
  if (const auto* bar = own.workpiece.find<drivers::Bar>()) {
    CHECK(bar->diameter == twin.workpiece.as<drivers::Bar>().diameter);
    CHECK(shape_difference_mm(*bar, twin.workpiece.as<drivers::Bar>()) < 1e-6);
  }
  if (const auto* mesh = own.workpiece.find<drivers::Mesh>()) {
    const auto same = [](const drivers::Wire& a, const drivers::Wire& b) {
      return distance(a.from, b.from) + distance(a.to, b.to) + std::abs(a.height.mm - b.height.mm) < 1e-6 &&
             a.diameter == b.diameter && a.grade == b.grade;
    };
    CHECK(std::ranges::equal(mesh->wires, twin.workpiece.as<drivers::Mesh>().wires, same));
  }
}

TEST_CASE("the 66 twins give the same items") {
  for (const auto& [own_text, twin_text] : twins()) {
    const Read own(own_text);
    Read twin(twin_text);
    CAPTURE(twin.item().element);
    // Unitechnik's contours are not read, so only the twin can know of a wire in a cut-out.
    std::erase_if(twin.order.findings, [](auto& finding) { return finding.code == std::string_view("WireInCutout"); });
    CHECK(own.codes() == twin.codes());
    REQUIRE(own.order.items.size() == twin.order.items.size());
    for (std::size_t index = 0; index < own.order.items.size(); ++index) {
      const auto names = [](const postproc::Item& item) {
        return drivers::sentence({item.id, "|", item.order, "|", item.element, "|", item.grade, "|", item.count});
      };
      CHECK(names(own.item(index)) == names(twin.item(index)));
      check_same_piece(own.item(index), twin.item(index));
    }
  }
}

// Each field of each Bar, Segment and Region, by its path. The hooked wires of bent meshes are among them.
std::vector<std::pair<std::string, std::string>> steel_fields(const std::string& text) {
  pugi::xml_document document;
  REQUIRE(document.load_string(text.c_str()));
  std::vector<std::pair<std::string, std::string>> fields;
  for (const pugi::xpath_node& found : document.select_nodes("//Bar/*|//Segment/*|//Region/*")) {
    const pugi::xml_node node = found.node();
    if (std::string_view(node.name()) == "Segment" || std::abs(node.text().as_double(1)) > 1e-6 ||
        std::isalpha(static_cast<unsigned char>(node.text().get()[0])) != 0) {
      fields.emplace_back(node.path(), node.text().get());
    }
  }
  return fields;
}

TEST_CASE("converted to PXML, each of the twins' 2,832 bars has the fields that the plant's own converter wrote") {
  std::size_t bars = 0;
  const auto pairs = twins();
  for (const auto& [own_text, twin_text] : pairs) {
    const auto own = steel_fields(converted(own_text, Target::pxml));
    const auto twin = steel_fields(twin_text);
    CHECK(own.size() == twin.size());
    for (std::size_t index = 0; index < std::min(own.size(), twin.size()); ++index) {
      const auto& [path, value] = own[index];
      const bool is_number = value.find_first_not_of("-.0123456789") == std::string::npos && !value.empty();
      const bool same =
          path == twin[index].first &&
          (is_number ? std::stod(value) == Near{std::stod(twin[index].second)} : value == twin[index].second);
      if (!same) FAIL(path, " is ", value, "; the twin has ", twin[index].first, " ", twin[index].second);
      bars += path.ends_with("Bar/Diameter") ? 1U : 0U;
    }
  }
  CHECK(bars == (pairs.empty() ? 0 : 2832));
}

TEST_CASE("the edited Unitechnik files hold the wire that their names state") {
  const std::string folder = corpus_path("unitechnik" + kPlant + "tally");
  if (folder.empty()) return;
  // In the other five, the edits left wires that are shorter than their own hooks.
  const std::map<std::string, std::map<int, double>> stated{
      {"P-26 (10-1,8-2)(8-10000,6-20)", {{10, 1}, {8, 10'002}, {6, 20}}},
      {"P-46 (6-123710mm, 8-125532mm)", {{6, 123'710}, {8, 125'532}}},
      {"PG-2 (0)(8-8,6-12)", {{8, 8}, {6, 12}}},
      {"PTKr-1 (0)(5-20, 4-1)", {{5, 20}, {4, 1}}}};
  for (const auto& [name, wire] : stated) {
    std::map<int, double> mm_by_diameter;
    pugi::xml_document document;
    document.load_string(converted(read_whole(std::filesystem::path(folder) / name), Target::pxml).c_str());
    for (const pugi::xpath_node& length : document.select_nodes("//Segment/L")) {
      const pugi::xml_node bar = length.node().parent().parent();
      mm_by_diameter[bar.child("Diameter").text().as_int()] +=
          length.node().text().as_double() * bar.child("PieceCount").text().as_double();
    }
    CHECK_MESSAGE(mm_by_diameter == wire, name);
  }
}

TEST_CASE("the Unitechnik files that were broken by hand say where") {
  const std::string folder = corpus_path("unitechnik" + kPlant + "broken-by-hand/");
  if (folder.empty()) return;
  for (const char* name : {"NOREFORCEM", "NOSTEELMAT"}) {
    const Read read(read_whole(folder + name));
    CHECK_MESSAGE((read.codes() == "BadBlock" && read.order.items.empty()), read.messages());
  }
  for (const char* name : {"SecondBlockNoWireInfo", "ThirdBlockNoWireInfo"})
    CHECK(has(Read(read_whole(folder + name)).messages(), "records and has 0"));
  for (const char* name : {"V-4-04.ext", "V-5-05.txt"})
    CHECK(!Read(read_whole(folder + name)).order.some_input_unreadable);
}

TEST_CASE("each real BVBS bar keeps its shape through PXML and back") {
  const std::string folder = corpus_path("bvbs");
  if (folder.empty()) return;
  std::size_t bars = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    if (!entry.is_regular_file() || entry.path().extension() == ".md") continue;
    const std::string text = read_whole(entry.path());
    const Read before(text);
    const Read after(converted(converted(text, Target::pxml), Target::bvbs));
    std::size_t next = 0;
    for (const postproc::Item& item : before.order.items) {
      if (!item.workpiece.is<drivers::Bar>()) continue;
      CAPTURE(item.line);
      CHECK((after.item(next).count == item.count && after.item(next).id == item.id));
      const auto& bar = item.workpiece.as<drivers::Bar>();
      CHECK(shape_difference_mm(bar, after.bar(next++)) < 0.05 * static_cast<double>(bar.segments.size()));
      ++bars;
    }
  }
  CHECK(bars == 53 + 16 + 3);
}

// The bars of a run over the folders of one corpus, each with the `text` of its line and the codes of its `errors`.
std::vector<Json> bars_of_run(const std::string& folders) {
  if (corpus_path("").empty()) return {};
  const Json report = Json::parse(Scratch().run("steelpost run --json '" + corpus_path("") + "'" + folders).out);
  std::vector<Json> bars;
  for (Json item : report.at("items")) {
    if (item.at("kind") != "bar") continue;
    std::istringstream file(read_whole(item.at("source")));
    std::string text;
    for (int line = 0; line < item.at("line"); ++line) std::getline(file, text);
    std::string errors;
    for (const Json& finding : report.at("findings")) {
      if (finding.at("line") == item.at("line") && finding.at("source") == item.at("source") &&
          finding.at("severity") == "error") {
        errors += finding.at("code").get<std::string>() + " ";
      }
    }
    if (errors.empty() && item.at("status") != "skipped") CHECK(item.at("deviation_mm") <= 0.5);
    item["text"] = text;
    item["errors"] = errors;
    bars.push_back(std::move(item));
  }
  return bars;
}

double field_in(const std::string& record, const std::string& letter) {
  return std::stod(record.substr(record.find("@" + letter) + 2));
}

// The sum of the outer legs, less the deduction of each bend.
double cut_length_mm(const std::string& record) {
  const double diameter = field_in(record, "d");
  const double inner = field_in(record, "s") / 2;
  const std::regex leg("l([0-9.]+)@w-?([0-9.]+)@");
  double length_mm = 0;
  for (std::sregex_iterator each(record.begin(), record.end(), leg), end; each != end; ++each) {
    const double bend = std::stod(each->str(2)) * std::numbers::pi / 180;
    length_mm += std::stod(each->str(1)) + (inner + diameter / 2) * bend -
                 2 * (inner + diameter) * std::tan(std::min(bend, std::numbers::pi / 2) / 2);
  }
  return length_mm;
}

TEST_CASE("each real BVBS bar is made, but for those longer than any bender takes") {
  std::map<std::string, int> outcomes;
  for (const Json& bar : bars_of_run("bvbs/*/")) {
    const std::string record = bar.at("text");
    CAPTURE(record);
    CHECK(bar.at("count") == field_in(record, "n"));
    CHECK((bar.at("status") == "skipped") == record.starts_with("BFAU"));
    CHECK(bar.at("errors") == (field_in(record, "l") > 18'000 ? "MaxBarLen MaxBarLen " : ""));
    const bool has_legs_alone = record.starts_with("BF2D") && has(record, "@G") && !has(record, "@r400");
    if (has_legs_alone && bar.contains("length_mm"))
      CHECK(bar.at("length_mm").get<double>() == Near{cut_length_mm(record), 0.01});
    ++outcomes[bar.contains("deviation_mm") ? "made" : bar.at("status").get<std::string>()];
  }
  if (!outcomes.empty()) CHECK(outcomes == std::map<std::string, int>{{"made", 69}, {"error", 3}, {"skipped", 2}});
}

TEST_CASE("each real Unitechnik bar is made, but for those that were edited too thin or too short") {
  const std::vector<Json> bars = bars_of_run("unitechnik/*/*/");
  for (const Json& bar : bars) {
    const std::string record = bar.at("text");
    CAPTURE(record);
    const std::string errors = bar.at("errors");
    const bool is_thin = std::stoi(record.substr(27, 3)) < 5;
    const int length_mm = std::stoi(record.substr(31, 5));
    CHECK(bar.at("count") == std::stoi(record.substr(21, 5)));
    CHECK(errors.empty() == (!is_thin && length_mm >= 30));
    if (errors.empty()) CHECK(bar.at("length_mm") == length_mm);
    if (!errors.empty()) CHECK(has(errors, is_thin ? "MinDiameter" : "MinBarLen"));
  }
  CHECK((bars.empty() || bars.size() > 223));
}

}  // namespace
}  // namespace steelpost::test
