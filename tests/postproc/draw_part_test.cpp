#include "postproc/report/draw_part.hpp"

#include "tests/support/shop.hpp"

namespace steelpost::test {
namespace {

std::string drawing_of(const Shop& shop, drivers::Units units = {}) {
  return postproc::part_svg(shop.item(), &shop.recipe(), units);
}

// How far down the first text of these words stands, from `from` on.
double height_of(const std::string& svg, const std::string& words, std::size_t from = 0) {
  const std::size_t at = svg.find(">" + words + "</text>", from);
  REQUIRE_MESSAGE(at != std::string::npos, words);
  return std::stod(svg.substr(svg.rfind(" y=\"", at) + 4));
}

TEST_CASE("a part's faces unfold as their viewers see them") {
  const std::string svg = drawing_of(Shop(nc({}, "BO\n  o 300 15 14\n  o 300 85 14\n  u 600 17 18\n  u 600 83 18\n")));
  CHECK(height_of(svg, "o top flange: 2 × Ø14") < height_of(svg, "v web"));
  CHECK(height_of(svg, "v web") < height_of(svg, "u bottom flange: 2 × Ø18"));
  // The front of each flange, where q is high, lies next to the web.
  CHECK(height_of(svg, "15") < height_of(svg, "85"));
  CHECK(height_of(svg, "83") < height_of(svg, "17"));
}

TEST_CASE("a part's drawing has the torch's path and the order of work") {
  const Shop shop(nc(plate(200, 100, 10), "BO\n  v 50.8 50 22\n  v 150 50 22\n"));
  const std::string svg = drawing_of(shop);
  CHECK(svg.starts_with("<svg xmlns=\"http://www.w3.org/2000/svg\""));
  CHECK(has(svg, "Order of work: 1–2 "));
  CHECK(has(svg, "Ø22, 3 burn<"));
  for (const std::string piece : {"class=\"torch\"", "class=\"pierce\"", "class=\"step\">1<", "class=\"step\">3<"})
    CHECK_MESSAGE(has(svg, piece), piece);
  CHECK(has(drawing_of(shop, {.inches = true}), ">2&quot;<"));
  const std::string unplanned = postproc::part_svg(shop.item(), nullptr);
  CHECK(has(unplanned, "2 × Ø22"));
  CHECK_FALSE(has(unplanned, "class=\"torch\""));
}

TEST_CASE("a part's drawing names its special work, and keeps its texts text") {
  const Shop shop(
      nc(plate(300, 100, 20),
         "BO\n  v 50 50g 12\n  v 100 50s 24 4 0 0 90\n  v 150 50 10 5\nKA\n  200 0 200 10 -45\nSI\n  v 9 9 0 8 <b>&\n"
         "AK\n  v 0 0 0 30 2\n  300 0 0\n  300 100 0\n  0 100 0\n  0 0 0\n"));
  const std::string svg = postproc::part_svg(shop.item(), nullptr);
  for (const std::string words : {"M12", "countersink Ø24 90°", "Ø10 5 deep", "down 45°", "30° near", "&lt;b&gt;&amp;"})
    CHECK_MESSAGE(has(svg, words), words);
  CHECK_FALSE(has(svg, "<b>"));
}

}  // namespace
}  // namespace steelpost::test
