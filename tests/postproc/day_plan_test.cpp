#include "postproc/plan/day_plan.hpp"

#include "tests/support/girders.hpp"
#include "tests/support/meshes.hpp"
#include "tests/support/process.hpp"
#include "tests/support/reading.hpp"

namespace steelpost::test {
namespace {

using postproc::Day;
using postproc::DayPlan;
using Jobs = std::vector<std::vector<std::size_t>>;

// A Monday: 56 years with 14 leap days, and 60 days.
constexpr Day kSecondOfMarch2026 = 56 * 365 + 14 + 60;
constexpr double kHourS = 3600;

std::string order(const std::string& date, const std::string& steel, const std::string& element = "") {
  return tag("Order", tag("DeliveryDate", date) +
                          tag("Product", tag("ElementNo", element) + tag("PieceCount", 1) + tag("Slab", steel)));
}

std::string angles(double diameter_mm, int count = 1) {
  return tag("Steel", bar(diameter_mm, {{0, 300}, {90, 400}}, "", count));
}

std::string machine(const std::string& kind) { return "[[machine]]\nkind = '" + kind + "'\n"; }

DayPlan plan_of(const Shop& shop, const postproc::DayWishes& wishes = {}) {
  return postproc::plan_day(shop.plant, shop.order, shop.assignments, wishes);
}

Jobs jobs_of(const DayPlan& plan) {
  Jobs jobs;
  for (const postproc::JobPlan& job : plan.jobs) jobs.push_back(job.items);
  return jobs;
}

// In the plain order, and as planned.
std::vector<double> changes_of(const DayPlan& plan) { return {plan.savings.at(0).plain, plan.savings.at(0).optimised}; }

TEST_CASE("a delivery date is read in its usual spellings, and one that could be two is not guessed") {
  const auto read = [](const std::string& text) {
    const postproc::Order read_order = read_text(tag("PXML_Document", "\n" + order(text, angles(8))));
    CHECK(read_order.items.at(0).is_to_be_made());
    const auto bad = std::ranges::find(read_order.findings, std::string_view("BadDate"), &postproc::Finding::code);
    if (bad == read_order.findings.end()) return read_order.items.at(0).context->delivery;
    CHECK(bad->line == 2);
    return bad->message;
  };
  for (const char* text : {"2026-03-14T23:46:48.933+02:00", "2026-03-14", " 2026-3-14Z ", "2026-03-14-05:00",
                           "20260314", "2026/03/14 08:00", "14.03.2026", "14. 3. 2026, 8:00", "14.3.26", "14/03/2026",
                           "3/14/2026 8:00:00 AM", "14-03-2026"})
    CHECK_MESSAGE(read(text) == "2026-03-14", std::string(text));
  CHECK(read("29.02.2028") == "2028-02-29");
  for (const char* text : {"", "0001-01-01T00:00:00", "30.12.1899", "9999-12-31", "00.00.0000"})
    CHECK(read(text) == "");
  for (const char* text :
       {"29.02.2026", "2026-13-01", "KW 12", "2026-03", "14.03.", "2026-03-14 or so", "1.2.99999999999"})
    CHECK_MESSAGE(has(read(text), "is no date"), std::string(text));
  CHECK(has(read("3/4/2026"), "day or the month first"));
  CHECK(postproc::read_date("2026-03-02").day == kSecondOfMarch2026);
}

TEST_CASE("working time leaves out nights and weekends") {
  const postproc::Calendar usual;
  const Day monday = kSecondOfMarch2026;
  CHECK(usual.seconds_between(monday, monday + 7) == 40 * kHourS);
  CHECK(usual.seconds_between(monday + 4, monday + 22) == 96 * kHourS);
  CHECK(usual.seconds_between(monday + 1, monday - 3) == -16 * kHourS);
  CHECK(usual.end_of(monday, 40 * kHourS) == monday + 4);
  CHECK(usual.end_of(monday, 40 * kHourS + 1) == monday + 7);
  CHECK(usual.latest_start(monday, 8 * kHourS) == monday - 3);
  CHECK(usual.latest_start(monday, 80 * kHourS + 1) == monday - 17);
  CHECK(postproc::read_hours("7,5").value().seconds_between(monday, monday + 7) == 37.5 * kHourS);
  CHECK(postproc::read_hours("16,16,16,16,8, 4,0").value().seconds_between(monday + 4, monday + 7) == 12 * kHourS);
  for (const char* text : {"", "0", "25", "8,8,8", "8,8,8,8,8,0,", "-1", "many"}) CHECK(!postproc::read_hours(text));
}

TEST_CASE("a later date's bars join a coil only where the earlier date is still kept") {
  for (const std::string kind : {"stirrup-bender", "bar-bender"}) {
    CAPTURE(kind);
    const auto shop_with = [&](int later_count) {
      return Shop(tag("PXML_Document", order("2026-03-27", angles(8, later_count) + angles(10, later_count)) +
                                           order("2026-03-03", angles(8) + angles(10))),
                  machine(kind));
    };
    const DayPlan small = plan_of(shop_with(1), {.start = kSecondOfMarch2026});
    CHECK(small.jobs.size() == 2);
    CHECK(changes_of(small) == std::vector<double>{1, 1});

    // Each of the later two takes more than the one day that the earlier date leaves.
    const Shop large = shop_with(40'000);
    REQUIRE(large.recipe().seconds_for(40'000) > 8 * kHourS);
    const DayPlan dated = plan_of(large, {.start = kSecondOfMarch2026});
    CHECK(jobs_of(dated) == (kind == "bar-bender" ? Jobs{{2}, {3}, {1}, {0}} : Jobs{{2}, {3, 1}, {0}}));
    CHECK(changes_of(dated) == std::vector<double>{1, 2});
    CHECK(dated.findings.empty());
    CHECK(plan_of(large, {.start = kSecondOfMarch2026 - 70}).jobs.size() == 2);

    const DayPlan plain = plan_of(large, {.optimise = false, .start = kSecondOfMarch2026});
    CHECK(jobs_of(plain) == Jobs{{0, 2}, {1, 3}});
    REQUIRE(plain.findings.size() == 1);
    CHECK(has(plain.findings[0].message, "2026-03-03 is missed by 2 items on " + kind));

    const DayPlan unstated = plan_of(large);
    CHECK(jobs_of(unstated) == jobs_of(dated));
    CHECK(has(unstated.findings.at(0).message, "starts by 2026-03-02"));
  }
}

TEST_CASE("girders follow each other by their wires and height") {
  const auto type = [](const char* height, const char* top) {
    return replaced(replaced(girder(1000), ">130<", height), "<TopFlangeDiameter>10<",
                    std::string("<TopFlangeDiameter") + top);
  };
  const Shop shop(pxml(type(">130<", ">10<") + type(">150<", ">8<") + type(">150<", ">10<") + type(">130<", ">8<")));
  CHECK(changes_of(plan_of(shop)) == std::vector<double>{2 + 1 + 2, 1 + 1 + 1});
}

TEST_CASE("meshes keep their pallet order, unless that is waived") {
  const auto mesh = [](const std::string& date, double diameter_mm) {
    const std::string text = mesh_text(grid(3, 3, 200, diameter_mm));
    const std::size_t from = text.find("<Steel");
    return order(date, text.substr(from, text.find("</Slab>") - from));
  };
  Shop shop(tag("PXML_Document", mesh("2026-03-09", 8) + mesh("2026-03-09", 10) + mesh("2026-03-03", 8)));
  CHECK(jobs_of(plan_of(shop)) == Jobs{{0, 1, 2}});
  CHECK(changes_of(plan_of(shop)) == std::vector<double>{4, 4});
  CHECK(jobs_of(plan_of(shop, {.keeps_pallet_order = false})) == Jobs{{2, 0, 1}});
  CHECK(changes_of(plan_of(shop, {.keeps_pallet_order = false})) == std::vector<double>{4, 2});
  // One without a pallet joins its like, and the others stay in their order.
  shop.order.items.at(2).context = {};
  CHECK(jobs_of(plan_of(shop)) == Jobs{{2, 0, 1}});
}

TEST_CASE("elements stay whole, go by date, and hand a coil on") {
  const Shop shop(tag("PXML_Document", order("2026-03-09", angles(12) + angles(8), "W1") +
                                           order("2026-03-03", angles(8) + angles(10), "W2")),
                  "group_by = 'element'\n" + machine("stirrup-bender"));
  CHECK(jobs_of(plan_of(shop)) == Jobs{{3}, {2}, {1}, {0}});
  CHECK(changes_of(plan_of(shop)) == std::vector<double>{2, 2});
}

TEST_CASE("the report gives the delivery date, and a start that is too late is a warning") {
  const Scratch scratch;
  scratch.write("order.pxml", tag("PXML_Document", order("2.3.2026", angles(8))));
  const Finished late = scratch.run("steelpost post order.pxml --json --start 2026-02-28");
  CHECK(late.status == 0);
  CHECK(has(replaced_everywhere(late.out, " ", ""), "\"delivery\":\"2026-03-02\""));
  CHECK(has(late.out, "DateMissed"));
  CHECK(has(late.out, "start by 2026-02-27"));
  CHECK(
      !has(scratch.run("steelpost post order.pxml --json --start 2026-02-28 --hours 8,8,8,8,8,4,0").out, "DateMissed"));
  CHECK(scratch.run("steelpost post order.pxml --start 3/4/2026").status == 2);
  CHECK(scratch.run("steelpost post order.pxml --hours 0").status == 2);
}

}  // namespace
}  // namespace steelpost::test
