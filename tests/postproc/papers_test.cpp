#include "postproc/report/papers.hpp"

#include <absl/strings/str_split.h>

#include <map>
#include <sstream>

#include "postproc/formats/bvbs/writer.hpp"
#include "postproc/order/layout.hpp"
#include "postproc/report/bar_view.hpp"
#include "postproc/report/barcode.hpp"
#include "tests/support/shop.hpp"

namespace steelpost::test {
namespace {

using postproc::BarFigure;
using postproc::Vector;

// The files' names and contents.
std::map<std::string, std::string> papers_of(Shop shop, double bundle_kg = 1000) {
  postproc::Report report{std::move(shop.order)};
  report.take_outcomes(shop.assignments);
  std::map<std::string, std::string> files;
  const postproc::PaperSink sink = [&](const std::string& name, const auto& fill) {
    std::ostringstream text;
    fill(text);
    files[name] = text.str();
  };
  postproc::write_schedule(report, sink);
  postproc::write_tags(report, bundle_kg, sink);
  return files;
}

std::size_t count_of(const std::string& text, const std::string& part) {
  return std::vector<std::string>(absl::StrSplit(text, part)).size() - 1;
}

// Legs of 400 and 600 outside, on a mandrel of 48: 975.1 long and 0.866 kg.
std::string angle_bar(int count = 1, const std::string& more = "") {
  return bar(12, {{0, 394}, {90, 594}}, more, count);
}

drivers::Bar ten_mm_bar(std::vector<kernel::BarSegment> segments) { return {{10}, "B500B", std::move(segments)}; }

// Along x, then z, then -y for a twist of 90 degrees: the fingers of a right hand.
drivers::Bar twisted_bar(double twist_deg, double last_bend_deg = 90) {
  return ten_mm_bar({{.length = {295}}, {{}, {90}, {25}, {390}}, {{twist_deg}, {last_bend_deg}, {25}, {195}}});
}

TEST_CASE("the schedule names the sum of legs and the cut length apart") {
  const std::string hairpins = bar(12, {{0, 94}, {180, 588}, {180, 94}});
  const auto files = papers_of(Shop(pxml(angle_bar(10) + hairpins + bar(8, {{0, 19'200}}))));
  const std::string& csv = files.at("schedule.csv");
  CHECK(has(csv, ",shape,mandrel_mm,sum_of_legs_mm,cut_length_mm,weight_kg,total_weight_kg,"));
  CHECK(has(csv, ",bar,ok,B500B,12,10,400 | +90° | 600,48,1000,975.1,0.866,8.7,"));
  CHECK(has(csv, ",100 | +180° | 600 | +180° | 100,48,800,844.5,"));
  CHECK(has(csv, ",bar,error,B500B,8,1,19200,,19200,,,,,,\"Bar "));
  const std::string& page = files.at("schedule.html");
  CHECK(has(page, "1000<td class=\"n\"><b>975.1"));
  CHECK(count_of(page, "NOT MADE") == 1);
  // 10 × 975.1 + 844.5 mm, at 0.888 kg a metre.
  CHECK(has(page, "In all<td class=\"n\">11<td class=\"n\">10.6<td class=\"n\">9.4"));
  CHECK(count_of(files.at("tags.html"), "<article>") == 2);
}

TEST_CASE("an order's text stays text in the papers") {
  const std::vector<std::pair<std::string, std::string>> rows{{"=1+1", "'=1+1"},
                                                              {"-2", "'-2"},
                                                              {"@A1", "'@A1"},
                                                              {"a;+1", "\"a;'+1\""},
                                                              {"a; \"=1", "\"a; \"\"'=1\""},
                                                              {"a\n=1,2", "\"a =1,2\""},
                                                              {"<script>", "<script>"},
                                                              {"Ü-1", "Ü-1"}};
  for (const auto& [mark, cell] : rows) {
    CAPTURE(mark);
    Shop shop(pxml(angle_bar()));
    postproc::Item& item = shop.order.items.at(0);
    item.mark = item.element = item.grade = mark;
    item.extras = postproc::Shared(postproc::Extras{.note = mark, .bin = mark, .manual_work = {{.type = mark}}});
    const auto files = papers_of(std::move(shop));
    CHECK(has(files.at("schedule.csv"), "\r\nA1," + cell + ","));
    CHECK(count_of(files.at("schedule.csv"), "\n") == 2);
    CHECK(!has(files.at("schedule.html"), "<script"));
    CHECK(!has(files.at("tags.html"), "<script"));
    CHECK(has(files.at("tags.html"), "By hand:</b> coupler"));
  }
}

TEST_CASE("bundles hold every piece once, within their weight") {
  for_all("the fewest bundles, evenly filled", []() -> std::string {
    const auto pieces = static_cast<std::uint64_t>(pick(1, 3000));
    const double piece_kg = pick_scale(0.05, 300);
    const double most_kg = pick_scale(20, 2000);
    const postproc::Bundles bundles(pieces, piece_kg, most_kg);
    std::uint64_t sum = 0;
    for (std::uint64_t bundle = 0; bundle < bundles.count; ++bundle) sum += bundles.pieces_in(bundle);
    const auto is_too_heavy = [&](std::uint64_t count) {
      return static_cast<double>(count) * piece_kg > most_kg + 1e-6;
    };
    if (sum != pieces || bundles.pieces_in(bundles.count - 1) == 0) return "a piece is lost, or a bundle is empty";
    if (bundles.pieces_in(0) > 1 && is_too_heavy(bundles.pieces_in(0))) return "too heavy";
    if (bundles.count > 1 && !is_too_heavy((pieces + bundles.count - 2) / (bundles.count - 1))) return "one too many";
    return "";
  });
}

TEST_CASE("each tag has its own count, in words and in its barcode") {
  // 1,155 pieces weigh 1,000 kg.
  const Shop shop(pxml(angle_bar(2500)));
  const std::string tags = papers_of(Shop(pxml(angle_bar(2500)))).at("tags.html");
  const std::vector<std::string> each = absl::StrSplit(tags, "<article>");
  REQUIRE(each.size() == 4);
  postproc::Item item = shop.item();
  drivers::Bar wider = item.workpiece.as<drivers::Bar>();
  wider.segments.at(1).radius = {30};
  item.workpiece = wider;
  for (std::size_t bundle = 1; bundle <= 3; ++bundle) {
    const std::uint64_t pieces = bundle == 1 ? 834 : 833;
    postproc::Remarks remarks;
    CHECK(has(each[bundle], " " + std::to_string(bundle) + " of 3<"));
    CHECK(has(each[bundle], ">" + std::to_string(pieces) + " pieces<"));
    CHECK(has(each[bundle], postproc::pdf417_svg(postproc::bvbs::record_of(item, pieces, remarks).value() + "\r\n")));
  }
}

TEST_CASE("a barcode's rows begin and end with the patterns of PDF417") {
  const std::string symbol = postproc::pdf417_svg("BF2D@Hj@C");
  CHECK(count_of(symbol, ".5h8m1 0h1m1 0h1m1 0h1m3 0") == count_of(symbol, "M0 "));
  CHECK(count_of(symbol, "h7m1 0h1m3 0h1m1 0h1m2 0h1") == count_of(symbol, "M0 "));
  CHECK(count_of(symbol, "M0 ") >= 3);
  CHECK(postproc::pdf417_svg(std::string(3000, 'x')).empty());
}

TEST_CASE("many tags are split into files that link to each other") {
  const auto files = papers_of(Shop(pxml(angle_bar(1001))), 1);
  CHECK(count_of(files.at("tags.html"), "<article>") == 1000);
  CHECK(has(files.at("tags.html"), "href=\"tags-2.html\""));
  CHECK(has(files.at("tags-2.html"), "1,001 of 1,001"));
  for (const auto& [name, text] : files) {
    CHECK(postproc::is_paper_name(name));
    CHECK(postproc::starts_as_paper(text.substr(0, postproc::kPaperStartBytes)));
  }
  CHECK(count_of(papers_of(Shop(pxml(angle_bar(200'001))), 1).at("tags.html"), "<article>") == 0);
  CHECK(papers_of(Shop(nc({}))).empty());
}

TEST_CASE("a shape in words gives its hand") {
  CHECK(BarFigure(twisted_bar(90)).shape_text(9) == "300 | 90° | 400 (90° right) | 90° | 200");
  CHECK(BarFigure(twisted_bar(-90)).shape_text(9) == "300 | 90° | 400 (90° left) | 90° | 200");
  CHECK(BarFigure(twisted_bar(30, -90)).shape_text(9) == "300 | 90° | 400 (150° left) | 90° | 200");
  CHECK(BarFigure(twisted_bar(180)).shape_text(9) == "300 | +90° | 400 | −90° | 200");
  CHECK(BarFigure(twisted_bar(90)).shape_text(1) == "300 | 90° | … 3 legs in all");
  CHECK(norm(BarFigure(twisted_bar(90)).centre_line.back() - Vector{295, -195, 390}) < 1e-9);

  const BarFigure spiral(ten_mm_bar({{}, {.bend = {7200}, .radius = {195}, .rolled = true, .pitch = {-75}}}));
  CHECK(spiral.shape_text(9) == "arc R195, 20 turns, pitch 75, left-hand");
  CHECK(spiral.sum_of_legs_mm() == Near{24'550.3, 0.05});  // shape 77 of BS 8666
  CHECK(norm(spiral.centre_line.back()) == Near{1500});

  std::vector<kernel::BarSegment> square(13, {{}, {90}, {25}, {290}});
  CHECK(BarFigure(ten_mm_bar(square)).shape_text(9) == "295 | +90° | 11 × [300 | +90°] | 295");
}

TEST_CASE("a turn that the machine rolls is shown as an arc") {
  const Shop shop(pxml(bar(12, {{0, 1000, 0}, {240, 1000, 1000}})));
  const BarFigure figure(*shop.recipe().bar_as_made(), {}, &shop.recipe());
  CHECK(figure.sum_of_legs_mm() == Near{1000 * 240 * std::numbers::pi / 180});
  CHECK(figure.mandrels_text() == "");
}

TEST_CASE("a sketch is the ordered bar, and never its mirror image") {
  for_all("the order's centre line ends where the sketch's does", []() -> std::string {
    std::vector<kernel::BarSegment> segments{{.length = {pick_real(200, 700)}}};
    for (int bend = 0, bends = pick(1, 4); bend < bends; ++bend) {
      const bool rolled = pick(0, 2) == 0;
      segments.push_back({{bend == 0 ? 0 : pick_real(-170, 170)},
                          {pick_real(10, rolled ? 800 : 170) * (pick(0, 1) == 0 ? 1 : -1)},
                          {pick_real(25, 90)},
                          {pick_real(200, 700)},
                          rolled,
                          {rolled ? pick_real(-80, 80) : 0}});
    }
    const BarFigure figure(ten_mm_bar(segments));
    if (norm(figure.centre_line.back() - postproc::centre_line(segments).back()) > 1e-6) return "another end";
    const postproc::Pose view = postproc::choose_view(figure).on_paper();
    const double z = view.x_axis.x * view.y_axis.y - view.x_axis.y * view.y_axis.x;
    const double x = view.x_axis.y * view.y_axis.z - view.x_axis.z * view.y_axis.y;
    const double y = view.x_axis.z * view.y_axis.x - view.x_axis.x * view.y_axis.z;
    if (norm(view.z_axis - Vector{x, y, z}) > 1e-9) return "a mirror image";
    return !figure.in_space || postproc::choose_view(figure).eye.z_axis.z > 0 ? "" : "seen from below";
  });
}

}  // namespace
}  // namespace steelpost::test
