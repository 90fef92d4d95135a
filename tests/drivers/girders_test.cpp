#include "tests/support/girders.hpp"

#include "drivers/girder_welder/girder_recipe.hpp"
#include "kernel/job/job_generated.h"
#include "tests/support/bars.hpp"
#include "tests/support/reading.hpp"

namespace steelpost::test {
namespace {

using Places = std::vector<double>;

const drivers::GirderRecipe& recipe_of(const Shop& shop) {
  return dynamic_cast<const drivers::GirderRecipe&>(shop.recipe());
}

// To a tenth of a millimetre, on the chord at `y_mm`.
Places welds_at(const Shop& shop, double y_mm) {
  Places places;
  for (const kernel::Operation& weld : shop.operations(kernel::OperationKind::weld)) {
    if (weld.figures[1] == Near{y_mm}) places.push_back(std::round(weld.figures[0] * 10) / 10);
  }
  return places;
}

std::string splice(double at_mm, double omitted_mm) {
  return "<GirderExt Type=\"splicePos\">" + tag("Position", at_mm) + tag("Val0", omitted_mm) + "</GirderExt>";
}

// By PXML 3.11.13 as it is written. The diagonal of `girder` rises 124 and leans 23, and its bends have a radius of 15.
double flank_wire_mm(double k) {
  const double d = std::hypot(124, 23);
  const double g = 30;
  const double slope = 2 * std::atan((std::sqrt(d * d - 2 * d * g + k * k) - k) / (d - 2 * g));
  return g * slope + (d - g * (1 - std::cos(slope))) / std::sin(slope);
}

TEST_CASE("a girder's nodes lie where its period, offset, sections and splices put them") {
  struct Row {
    std::string more;
    Places top;
    Places bottom;
  };
  // With bends of radius 15, V = S (L - 60) / L.
  const std::vector<Row> rows{
      {"", {100, 300, 500}, {0, 200, 400, 600}},
      {tag("Period", 300), {150, 450}, {0, 300, 600}},
      {tag("PeriodOffset", 100), {0, 200, 400, 600}, {100, 300, 500}},
      {tag("PeriodOffset", -1030), {70, 270, 470}, {170, 370, 570}},
      {section(150) + section(250), {75, 275, 475}, {0, 150, 400, 550}},
      {section(150) + section(250) + tag("PeriodOffset", 200), {75, 275, 475}, {200, 350, 600}},
      {section(200, -100), {30, 230, 430}, {0, 200, 400, 600}},
      {section(300, -150, 50), {30, 330}, {0, 250, 300, 550, 600}},
      {section(300, 100, 50), {230, 530}, {0, 50, 300, 350, 600}},
      {splice(300, 0), {100, 300, 500}, {0, 200, 400, 600}},
      {splice(300, 40), {100, 280, 460}, {0, 200, 360, 560}},
      {splice(200, -20), {100, 310, 520}, {0, 200, 420}},
  };
  for (const Row& row : rows) {
    CAPTURE(row.more);
    const Shop shop(pxml(girder(600, row.more)), short_girder_welder());
    CHECK(welds_at(shop, 0) == row.top);
    CHECK(welds_at(shop, 37) == row.bottom);
    CHECK(welds_at(shop, -37) == row.bottom);
    shop.check_made(0.001);
  }
}

TEST_CASE("the five wires have the lengths that the specification's formulas give") {
  const auto wire_mm = [](double length_mm, const std::string& more) {
    return recipe_of(Shop(pxml(girder(length_mm, more)))).diagonal_wire.mm;
  };
  CHECK(wire_mm(1000, "") == Near{10 * flank_wire_mm(100)});
  CHECK(wire_mm(1050, "") == Near{10.5 * flank_wire_mm(100)});
  CHECK(wire_mm(1000, tag("PeriodOffset", 37)) == Near{10 * flank_wire_mm(100)});
  // An upright flank is two quarter circles and what is left of the slant.
  CHECK(flank_wire_mm(30) == Near{15 * std::numbers::pi + std::hypot(124, 23) - 30});
  CHECK(wire_mm(600, section(200, -100, 40)) == Near{3 * (flank_wire_mm(30) + flank_wire_mm(130) + 40)});
  const double volume_mm3 = std::numbers::pi * (25 * 1000 + 2 * 9 * 1000 + 2 * 9 * 10 * flank_wire_mm(100));
  CHECK(Shop(pxml(girder(1000))).recipe().weight_kg == Near{volume_mm3 * 7.85e-6});
}

TEST_CASE("welds and staggered girders lie in the Steel block") {
  const std::string alloc = "<Alloc Type=\"Girder\">" + region(0, 2, 500) + "</Alloc>";
  const Shop shop(pxml(girder(400, tag("X", 700) + tag("Y", 50) + tag("AngleToX", 90), 3) + alloc));
  CHECK(shop.codes() == "");
  const kernel::Operation top = shop.operations(kernel::OperationKind::weld).at(2);
  CHECK((top.figures[0] == Near{700} && top.figures[1] == Near{150}));
  const std::vector<postproc::Polyline> lines = postproc::centre_lines(shop.item());
  REQUIRE(lines.size() == 3);
  CHECK(lines[2].back() == At{{1700, 450, 0}});
}

TEST_CASE("girders share a strand, and a cut where the pattern runs on") {
  struct Row {
    std::string girders;
    double scrap_mm;
  };
  // A section goes to scrap at each end of the strand, unless 50 mm or more are left over there anyway.
  const std::vector<Row> rows{
      {girder(400, "", 20), 400},
      {girder(500) + girder(700, tag("PeriodOffset", 100)), 400},
      {girder(400) + girder(600, section(150)), 200 + 150},
      {girder(500, "", 12), 200 + 12 * 100},
      {girder(580, "", 2), 200 + 2 * 220},
      {girder(400, tag("PeriodOffset", 100), 9), 200},
  };
  for (const Row& row : rows) {
    CAPTURE(row.girders);
    const Shop shop(pxml(row.girders), short_girder_welder());
    REQUIRE(shop.stock.size() == 1);
    CHECK(shop.stock[0].scrap.mm == Near{row.scrap_mm});
    shop.check_made(0.001);
  }
  CHECK(Shop(pxml(girder(400) + replaced(girder(400), "130", "150") + girder(600))).jobs.size() == 2);
  CHECK(Shop(pxml(girder(400, "", 1'000'000))).job().size() == Shop(pxml(girder(400, "", 100))).job().size());
}

TEST_CASE("random girders are made") {
  for_all("within a hundredth of a millimetre", [] {
    std::string girders;
    const std::string type =
        tag("Width", pick(70, 120)) + tag("TopExcess", pick(0, 15)) + tag("BottomExcess", pick(0, 15));
    const std::string height = tag("Height", pick(70, 400));
    for (int item = pick(1, 2); item > 0; --item) {
      std::string more = type + tag("PeriodOffset", pick(-500, 500));
      for (int index = pick(0, 2); index > 0; --index) {
        const int length_mm = pick(150, 260);
        const int shift_mm = pick(-length_mm / 2, length_mm / 2);
        more += section(length_mm, shift_mm, pick(0, 1) * pick(0, std::abs(shift_mm)));
      }
      girders += replaced(girder(pick(550, 900), more, pick(1, 2)), tag("Height", 130), height);
    }
    const Shop shop(pxml(girders), short_girder_welder());
    const Simulated run = simulate(shop.job());
    const bool is_good = run.deviation_mm < 0.01 && run.defects.empty() && run.status.ticks == run.planned_ticks;
    return is_good ? shop.codes() : girders + run.defects;
  });
}

TEST_CASE("the catalogue gives what the order leaves open") {
  const std::string plant = short_girder_welder() +
                            "[[machine.types]]\nname = 'KT 811'\naliases = ['4711']\ngrade = 'B500A'\nheight_mm = 110\n"
                            "top_mm = 8\nbottom_mm = 6\ndiagonal_mm = 5\nwidth_mm = 90\nperiod_mm = 150\n";
  const auto named = [](const std::string& more) {
    return pxml(tag("Girder", tag("PieceCount", 1) + tag("Length", 450) + more));
  };
  for (const std::string& name : {tag("GirderName", "kt-811"), tag("ArticleNo", "4711")}) {
    const Shop shop(named(name), plant);
    CHECK(shop.codes() == "");
    CHECK(shop.recipe().material == "girder 110 × 90, Ø8/5/6 B500A");
    CHECK(welds_at(shop, 42) == Places{0, 150, 300, 450});
  }
  const Shop thicker(named(tag("GirderName", "KT811") + tag("TopFlangeDiameter", 12)), plant);
  CHECK(thicker.codes() == "GirderTypeDiffers");
  CHECK(recipe_of(thicker).top.diameter.mm == 12);
  const std::string unknown = named(tag("GirderName", "E9") + tag("Height", 90));
  CHECK(has(Shop(unknown, plant).finding("UnknownGirderType").message, "a top chord of 8 mm"));
  CHECK(Shop(unknown, plant).item().status == postproc::ItemStatus::warning);
  CHECK(Shop(unknown, short_girder_welder() + "default_top_mm = 0").item().status == postproc::ItemStatus::error);
  CHECK(Shop(named(tag("GirderName", "E9"))).item().status == postproc::ItemStatus::error);
}

TEST_CASE("what cannot be made, or needs a look, is a finding") {
  const auto high = [](double height_mm) {
    return replaced(girder(600), tag("Height", 130), tag("Height", height_mm));
  };
  const std::string anchor = tag("AnchorBar", tag("Type", 2) + tag("Length", 250) + tag("Position", 300));
  const std::vector<std::pair<std::string, std::string>> rows{
      {high(70), ""},
      {high(69.9), "MinGirderSize"},
      {high(400), ""},
      {high(400.1), "MaxGirderSize"},
      {girder(200), ""},
      {girder(199), "MinGirderLen"},
      {girder(200, tag("PeriodOffset", 50)), "MinGirderLen"},
      {girder(16'001), "MaxGirderLen"},
      {girder(600, tag("Period", 99)), "MinPeriod"},
      {girder(600, tag("Period", 401)), "MaxPeriod"},
      {girder(600, tag("Width", 40)), "MinGirderSize"},
      {girder(600, tag("TopExcess", 61)), "MaxGirderSize"},
      {girder(600, section(195, -100, 50)), "BadGirderSection"},
      {girder(600, section(200, 100, 140)), ""},
      {girder(600, section(200, 100, 141)), "BadGirderSection"},
      {girder(600, section(200, 0, 10)), "BadGirderSection"},
      {girder(600, section(0)), "MissingValue"},
      {girder(600, tag("GirderType", 2)), "Assumed"},
      {girder(600, tag("GirderType", 7)), "Assumed"},
      {girder(600, tag("PeriodOfset", 50)), "Misspelt"},
      {girder(600, tag("Period", "NaN")), "BadNumber"},
      {girder(600, splice(300, 40)), "Splice"},
      {girder(600, splice(700, 40)), "OffBar"},
      {girder(600, "<GirderExt Type=\"Paint\"/>"), "NotHonoured"},
      {girder(600, anchor), "ManualWork"},
  };
  for (const auto& [text, codes] : rows) CHECK_MESSAGE(Shop(pxml(text)).codes() == codes, text);
  CHECK(Shop(pxml(girder(600, section(195, -100, 50)))).item().status == postproc::ItemStatus::warning);
  CHECK(Shop(pxml(girder(600, section(200, -110)))).item().status == postproc::ItemStatus::error);
  CHECK(has(Shop(pxml(girder(600, anchor))).finding("ManualWork").message, "anchor type 2, 250 mm long at 300 mm"));
  CHECK(Shop(pxml(girder(600, anchor)), "manual_work = []").codes() == "NoOneDoesIt");
}

TEST_CASE("a BVBS girder is made by its type, height and length") {
  const Shop shop(closed("BFGT@Hp1@l600@n2@mKT809@h90@Ex10@y300@l600@w0@z38@"), short_girder_welder());
  CHECK(shop.codes() == "UnknownGirderType");
  CHECK(welds_at(shop, 300) == Places{110, 310, 510});
  shop.check_made(0.001);
  CHECK(Shop(closed("BFGT@Hp1@l600@n2@mKT809@h90@Ex10@l900@")).codes() == "BadRecord");
  CHECK(Shop(closed("BFGT@Hp1@l600@n2@mKT809@h90@", 7)).codes() == "BadChecksum UnknownGirderType");
  CHECK(Shop(closed("BFGT@Hp1@n2@mKT809@h90@")).codes() == "MissingValue");
}

}  // namespace
}  // namespace steelpost::test
