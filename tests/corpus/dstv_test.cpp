#include <filesystem>
#include <map>

#include "postproc/formats/dstv/write_part.hpp"
#include "tests/support/nc_parts.hpp"

// The standard's worked examples, cut from its text and mended as its errata say, and the real files.
namespace steelpost::test {
namespace {

using drivers::Part;
using postproc::Target;
using std::numbers::pi;

// Empty, and a skip, without the shared files.
std::string shared_path(const std::string& relative) {
  const char* shared = std::getenv("STEELPOST_SHARED");
  if (shared == nullptr) MESSAGE("SKIPPED: STEELPOST_SHARED is not set");
  return shared == nullptr ? "" : std::string(shared) + "/" + relative;
}

class Standard {
 public:
  Standard() : path_(shared_path("spec/dstv-nc.txt")), text_(path_.empty() ? "" : read_whole(path_)) {}

  [[nodiscard]] bool is_missing() const { return path_.empty(); }

  // The next stretch that starts with `from`, up to and without `to`.
  std::string next(const std::string& from, const std::string& to) {
    const std::size_t start = text_.find(from, at_);
    REQUIRE_MESSAGE(start != std::string::npos, from);
    at_ = text_.find(to, start + 1);
    const std::string stretch = text_.substr(start, at_ - start) + "\n";
    return has(stretch, "...") ? replaced(stretch, "...", "") : stretch;
  }
  void go_to(const std::string& heading) {
    at_ = text_.rfind(heading);
    REQUIRE_MESSAGE(at_ != std::string::npos, heading);
  }

 private:
  std::string path_;
  std::string text_;
  std::size_t at_ = 0;
};

// Both forms give one part, and so does each when it is converted.
Part same_part(const std::string& as_nc, const std::string& as_xnc) {
  Part part = read_part(as_nc);
  CHECK(described(read_part(as_xnc)) == described(part));
  CHECK(described(read_part(converted(as_nc, Target::xnc))) == described(part));
  CHECK(described(read_part(converted(as_xnc, Target::nc))) == described(part));
  return part;
}

TEST_CASE("the standard's HEB400") {
  Standard standard;
  if (standard.is_missing()) return;
  std::string as_nc = standard.next("ST\n\n**DSTV-NC-VERSION-8-SENDER-SYSTEM=xyz", "---\t") + "EN\n";
  as_nc = replaced(replaced_everywhere(as_nc, "0.001", "0.00l"), "TRAEGER", "0.000\n\n0.000\n\nTRAEGER");
  standard.go_to("Referenzbeispiel");
  std::string as_xnc = standard.next("<?xml", "      </hl>\n    </profile>");
  as_xnc += standard.next("</hl>\n<ol level=\"b\">", "```");
  const Part part = same_part(as_nc, replaced(replaced(as_xnc, "\"30\"", "\"24\""), "S235JRG3", "RST37-2"));
  CHECK(part.holes.size() == 11);
  CHECK(std::ranges::count(part.holes, drivers::HoleProcess::drill, &drivers::PartHole::process) == 3);
  const std::string all = described(part);
  CHECK(has(all, "hole v 1512 144 24 100 60 10 "));
  CHECK(has(all, "bevel v 1952 0 1952 175 1952 350 -18.43 13.5\n"));
  CHECK(has(all, "bevel o 159.5 0 159.5 150 159.5 300 10 0\n"));
  CHECK(has(all, "mark u 1/1/1 200 225 0 5 "));
  // Three copes, and three quarters of a relief hole.
  CHECK(kernel::area_mm2(part.walls[0].outline) ==
        Near{1952 * 400 - 200 * 100 - 202 * 50 - 156.75 * 75 - 75 * pi, 1e-3});
  CHECK(kernel::area_mm2(part.walls[2].outline) == Near{1750 * 300});
}

TEST_CASE("the standard's purlin, whose section is true only in XNC") {
  Standard standard;
  if (standard.is_missing()) return;
  const std::string as_nc = replaced(standard.next("ST\n **NC-DSTV", "\nEN") + "EN\n", " 0.000\n", "");
  const postproc::Order order = read_text(as_nc);
  CHECK(has(order.findings.at(0).message, "175 mm high by its header, but 350 mm"));
  CHECK(order.items.at(0).status == postproc::ItemStatus::error);

  const std::string as_xnc = replaced(standard.next("<?xml", "```"), "47.409", "47.709");
  const Part part = same_part(converted(as_xnc, Target::nc), as_xnc);
  // The header's weight is that of a section of steel.
  CHECK(kernel::area_mm2(part.section_contours.at(0)) * 7.85e-3 == Near{4.416, 0.2});
  REQUIRE(part.planes.size() == 1);
  CHECK(part.planes[0].y_axis == At{{0, 0.9512, -0.3087}, 1e-3});
  CHECK(part.planes[0].holes.size() == 2);
  CHECK(part.planes[0].marks.at(0).text == "1/1/14");
  // With that section, the two forms differ only in how far along the plane's axis its third point lies.
  const std::string true_nc = converted(as_xnc, Target::nc);
  const auto section_of = [](const std::string& text) {
    return text.substr(text.find("\nPR"), text.find("\nE1") - text.find("\nPR"));
  };
  const Part mended = read_part(replaced(as_nc, section_of(as_nc), section_of(true_nc)));
  CHECK(mended.planes.at(0).y_axis == At{part.planes[0].y_axis, 1e-3});
  CHECK(mended.planes[0].holes.at(1).hole.at == part.planes[0].holes[1].hole.at);
  CHECK(mended.planes[0].marks.at(0).text == "1/1/14");
}

TEST_CASE("the standard's three notches") {
  Standard standard;
  if (standard.is_missing()) return;
  std::vector<std::string> blocks(3);
  for (std::string& block : blocks) block = replaced(standard.next("AK\t\t\t", "\n\n"), "→", "");
  // The examples show one corner of a contour. The rest is the web's.
  const std::string rest = R"(<vertex x="1000" y="0"/><vertex x="1000" y="200"/><vertex x="100" y="200"/></cojob>)";
  const std::array notched_mm2{8000 + 300 * pi, 8000 - 400 + 100 * pi, 8000.0};
  for (std::size_t index = 0; index < blocks.size(); ++index) {
    const std::string as_xnc = xnc(replaced(standard.next("<ol level=\"f\">", "```"), "</cojob>", rest));
    const Part part = same_part(nc({}, blocks[index] + "  1000 0 0\n  1000 200 0\n  100 200 0\n"), as_xnc);
    CHECK(kernel::area_mm2(part.walls[0].outline) == Near{200'000 - notched_mm2[index], 1e-3});
  }
}

TEST_CASE("the standard's folds, section, info and holes") {
  Standard standard;
  if (standard.is_missing()) return;
  const std::string folds = standard.next("KA\n25.0", "```");
  const std::string section = "PR\n" + standard.next("+ 0.0 0.0 0.0", "```");
  const std::string info = "IN\n" + standard.next("BESTELLER", "Beispiel:");
  // The example in XNC has taken the sign of the hollow for its numbers'.
  const std::string pr = replaced_everywhere(standard.next("<pr>", "```"), "\"-", "\"");
  const Part special =
      same_part(nc({.code = "SO"}, section), replaced(xnc("<global>" + pr + "</global>"), "\"I\"", "\"SO\""));
  CHECK(kernel::area_mm2(special.section_contours.at(0)) == Near{200 * 100 - 50 * 80});
  CHECK(kernel::area_mm2(special.section_contours.at(1)) == Near{-90 * 60});
  const Part folded = same_part(nc({}, folds), xnc("<global>" + standard.next("<ca>", "```") + "</global>"));
  CHECK(has(described(folded), "fold 225 0 225 100 90 0\nfold 25 0 25 100 -90 15\n"));
  CHECK(folded.folds.size() == 4);
  CHECK(read_part(nc({}, info)).info.size() == 13);
  CHECK(read_part(converted(nc({}, info), Target::xnc)).info.size() == 13);

  standard.go_to("Beispiel 1, siehe Block Bohrungsliste");
  const std::vector<std::pair<std::string, drivers::HoleKind>> holes{
      {"v 100u 100 18", drivers::HoleKind::through},
      {"v 100u 100 18 12", drivers::HoleKind::blind},
      {"v 100u 100 18 12\n v 100 100 12", drivers::HoleKind::blind},
      {"v 100u 100s 18 8 0 0 90\n v 100 100 12", drivers::HoleKind::countersink}};
  for (const auto& row : holes) {
    const Part part = same_part(nc({.web_mm = 20}, "BO\n " + row.first + "\n"),
                                replaced(xnc(standard.next("<hl level", "```")), "5.6", "20"));
    CHECK(part.holes.at(0).kind == row.second);
  }
}

TEST_CASE("the 108 sound parts are read, and survive both forms; the three others have true findings") {
  const std::string folder = shared_path("corpus/dstv");
  if (folder.empty()) return;
  const std::map<std::string, std::vector<std::string>> unsound{
      {"notch.nc1", {"without EN"}},
      {"pp1027.nc1", {"encloses no area"}},
      {"RST37-2.nc", {"another scale", "lacks its height and its text"}}};
  int sound = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    const std::string name = entry.path().filename();
    if (!has(name, ".nc") && !has(name, ".NC")) continue;
    CAPTURE(name);
    const std::string text = read_whole(entry.path());
    if (unsound.contains(name)) {
      std::string errors;
      for (const postproc::Finding& finding : read_text(text).findings) {
        if (finding.severity == postproc::Severity::error) errors += finding.message;
      }
      for (const std::string& cause : unsound.at(name)) CHECK(has(errors, cause));
      continue;
    }
    const Part part = same_part(text, converted(text, Target::xnc));
    CHECK(described(read_part(postproc::dstv::nc_text_of(part, {}))) == described(part));
    ++sound;
  }
  CHECK(sound == 108);
}

}  // namespace
}  // namespace steelpost::test
