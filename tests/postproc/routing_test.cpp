#include <map>

#include "tests/support/shop.hpp"

namespace steelpost::test {
namespace {

std::string bender(const std::string& name, const std::string& keys = "") {
  return "[[machine]]\nname = '" + name + "'\nkind = 'stirrup-bender'\n" + keys;
}

std::string machine_of(const Shop& shop, std::size_t item = 0) {
  const drivers::Driver* machine = shop.assignments.at(item).machine;
  return machine == nullptr ? "" : machine->name;
}

std::string angle_bar(double diameter_mm, const std::string& more = "", int count = 1) {
  return bar(diameter_mm, {{0, 300}, {90, 400}}, more, count);
}

// As the jobs' own plans say, and not as the estimates do.
std::map<std::string, double> seconds_by_machine(const Shop& shop) {
  std::map<std::string, double> seconds;
  for (std::size_t item = 0; item < shop.assignments.size(); ++item)
    seconds[machine_of(shop, item)] += postproc::production_seconds(item, shop.order, shop.assignments);
  return seconds;
}

TEST_CASE("an item goes to a machine that can make it") {
  const std::string plant = bender("thin", "max_diameter_mm = 8\n") + bender("thick", "min_diameter_mm = 10\n");
  const Shop shop(pxml(angle_bar(8) + angle_bar(12)), plant);
  CHECK(shop.codes() == "");
  CHECK(machine_of(shop, 0) == "thin");
  CHECK(machine_of(shop, 1) == "thick");
  CHECK(Shop(small_mesh(), plant).codes() == "NoMachine");
  CHECK(Shop(pxml(angle_bar(9)), plant).codes() == "MaxDiameter MinDiameter");
  CHECK(Shop(pxml(bar(12, {{0, 19'000}})), plant).codes() == "MaxBarLen");
}

TEST_CASE("a machine that has the right mandrel comes before one that takes the next") {
  const Shop shop(pxml(angle_bar(8, "", 50) + angle_bar(8, "", 50)),
                  bender("coarse", "mandrels_mm = [64]\n") + bender("fine", "mandrels_mm = [32]\n"));
  CHECK(shop.codes() == "");
  CHECK(machine_of(shop, 0) == "fine");
  CHECK(machine_of(shop, 1) == "fine");
}

TEST_CASE("the order's Machine is honoured") {
  const std::string plant = bender("one") + bender("two", "aliases = ['MSR']\nmax_diameter_mm = 10\n");
  struct Row {
    std::string wanted;
    double diameter_mm;
    std::string machine;
    std::string codes;
  };
  const std::vector<Row> rows{{"two", 8, "two", ""},
                              {"msr:2", 8, "two", ""},
                              {"ONE", 8, "one", ""},
                              {"BGM", 8, "one", "UnknownMachine"},
                              {"MSR", 12, "", "MaxDiameter WantedMachine"}};
  for (const Row& row : rows) {
    CAPTURE(row.wanted);
    const Shop shop(pxml(angle_bar(row.diameter_mm, tag("Machine", row.wanted))), plant);
    CHECK(machine_of(shop) == row.machine);
    CHECK(shop.codes() == row.codes);
    if (row.machine.empty()) CHECK(has(shop.finding("WantedMachine").message, "one can"));
  }
}

TEST_CASE("work is shared by time") {
  std::string bars;
  for (int index = 0; index < 36; ++index) bars += bar(8, {{0, 300}, {90, 400.0 + 50 * index}}, "", 20 + 2 * index);
  const std::string slow = "feed_speed_mm_s = 300\nbend_speed_deg_s = 100\n";
  for (const std::string& plant :
       {bender("a") + bender("b") + bender("c"), bender("a", slow) + bender("b") + bender("c")}) {
    const std::map<std::string, double> seconds = seconds_by_machine(Shop(pxml(bars), plant));
    REQUIRE(seconds.size() == 3);
    const auto [least, most] = std::minmax({seconds.at("a"), seconds.at("b"), seconds.at("c")});
    CHECK(most / least < 1.25);
  }
}

TEST_CASE("two wires on two benders need no change of wire") {
  std::string bars;
  for (int index = 0; index < 10; ++index) bars += angle_bar(8, "", 30) + angle_bar(10, "", 30);
  const Shop shop(pxml(bars), bender("a") + bender("b"));
  CHECK(shop.jobs.size() == 2);
  CHECK(machine_of(shop, 0) != machine_of(shop, 1));
}

TEST_CASE("work that asks for a machine is not shared") {
  const std::string wanted = angle_bar(8, tag("Machine", "a"), 500);
  CHECK(seconds_by_machine(Shop(pxml(wanted + wanted + wanted), bender("a") + bender("b"))).size() == 1);
}

TEST_CASE("a second kind of machine starts only for much work that suits it") {
  const auto seconds_for = [](int count, const std::string& plant) {
    std::string bars;
    for (int index = 0; index < 30; ++index) bars += bar(14, {{0, 300}, {90, 4400.0 + 20 * index}}, "", count);
    return seconds_by_machine(Shop(pxml(bars), plant));
  };
  // Twelve pieces use up a layer of four stock bars.
  CHECK(seconds_for(12, "share_from_s = 3600").size() == 1);
  CHECK(seconds_for(12, "share_from_s = 0").size() == 2);
  CHECK(seconds_for(1, "share_from_s = 0").size() == 1);  // a stroke of the bar bender for a single piece
  const std::map<std::string, double> seconds = seconds_for(200, "");
  REQUIRE(seconds.size() == 2);
  CHECK(seconds.at("bar-bender") / seconds.at("stirrup-bender") == Near{1, 0.3});
}

TEST_CASE("jobs are by material and mandrel, or by element") {
  const auto element = [](const std::string& name, const std::string& bars) {
    return tag("Product", tag("ElementNo", name) + tag("PieceCount", 1) + tag("Slab", tag("Steel", bars)));
  };
  const std::string wide = bar(8, {{0, 300}, {90, 400, 44}});
  const std::string text = tag("PXML_Document", tag("Order", element("W1", wide + angle_bar(10) + angle_bar(8)) +
                                                                 element("W2", angle_bar(8) + angle_bar(10))));
  using Jobs = std::vector<std::vector<std::size_t>>;
  const auto jobs_of = [&](const std::string& keys, bool optimise) {
    const Shop shop(text, keys + bender("a"));
    Jobs jobs;
    for (const postproc::JobPlan& plan : postproc::group_into_jobs(shop.plant, shop.order, shop.assignments, optimise))
      jobs.push_back(plan.items);
    return jobs;
  };
  CHECK(jobs_of("", true) == Jobs{{2, 3, 0}, {1, 4}});
  CHECK(jobs_of("", false) == Jobs{{0, 2, 3}, {1, 4}});
  CHECK(jobs_of("group_by = 'element'\n", true) == Jobs{{2, 0}, {1}, {4}, {3}});
  CHECK(jobs_of("group_by = 'element'\n", false) == Jobs{{0, 2}, {1}, {3}, {4}});
}

TEST_CASE("work that no machine does is an error, unless the plant declares it manual") {
  const auto codes_with = [](const std::string& toml) {
    Shop shop(pxml(angle_bar(8)), toml);
    shop.order.items.at(0).extras = postproc::Shared(postproc::Extras{
        .manual_work = {{.kind = postproc::ManualWork::Kind::thread, .place = postproc::ManualWork::Place::finish}}});
    const bool made = postproc::assign_machines(shop.plant, shop.order).at(0).machine != nullptr;
    CHECK(has(shop.order.findings.back().message, "thread at the end"));
    return shop.codes() + (made ? ", made" : "");
  };
  CHECK(codes_with("") == "ManualWork, made");
  CHECK(codes_with("manual_work = ['thread']") == "ManualWork, made");
  CHECK(codes_with("manual_work = ['coupler']") == "NoOneDoesIt");
}

}  // namespace
}  // namespace steelpost::test
