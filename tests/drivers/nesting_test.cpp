

#include <set>
#include <sstream>

#include "drivers/emit/gcode.hpp"
#include "drivers/plate_table/nest_check.hpp"
#include "drivers/rules/shop_rules.hpp"
#include "drivers/stock/nest_layout.hpp"
#include "postproc/formats/formats.hpp"
#include "postproc/plan/stock_names.hpp"
#include "postproc/report/report.hpp"
#include "tests/support/process.hpp"
#include "tests/support/shop.hpp"

namespace steelpost::test {
namespace {

namespace plates = drivers::plates;
using kernel::Point;
using optimise::Effort;

const std::string kSmall = "sheets_mm = [[1000, 360]]\n";

std::string gusset(int count, const std::string& more = "") {
  return nc(plate(160, 120, 6, count), "AK\n  v 0 0 0\n  160 0 0\n  160 20 0\n  20 120 0\n  0 120 0\n  0 0 0\n" + more);
}

std::string flange(const std::string& more = "") {
  return nc(plate(300, 300, 6), "AK\n  v 0 150 150\n  300 150 150\n  0 150 0\nBO\n  v 150 150 230\n" + more);
}

// Several files of plates, as one job of a table with these keys.
struct Nested : Shop {
  explicit Nested(const std::vector<std::string>& texts, const std::string& keys = kSmall,
                  Effort effort = Effort::normal, const drivers::Yard& yard = {})
      : Shop("", "[[machine]]\nkind = 'plate-table'\n" + keys), context{yard} {
    order = {};
    plant.rules->effort = effort;
    for (const std::string& text : texts) {
      postproc::read_order("p" + std::to_string(order.items.size()), text, order, plant.read_settings());
    }
    assignments = postproc::assign_machines(plant, order);
    const std::vector<postproc::JobPlan> plans =
        postproc::group_into_jobs(plant, order, assignments, effort != Effort::none);
    REQUIRE_MESSAGE(plans.size() == 1, codes());
    table = plans[0].machine;
    lots = postproc::lots_of(plans[0], order, assignments);
    REQUIRE_MESSAGE(lots.size() == texts.size(), codes());
    sheets = plates::plan_sheets(*table, lots, context);
    CHECK(context.nests.at(0)->fault == "");
    CHECK(plates::fault_in(sheets, lots, *plates::settings_of(*table), yard) == "");
  }

  void write_job() {
    drivers::JobWriter writer(table->describe());
    drivers::PlanContext unused;
    table->write(lots, writer, unused);
    const kernel::Bytes bytes = writer.finish();
    REQUIRE(writer.failure() == "");
    jobs.emplace_back(bytes.begin(), bytes.end());
  }

  // Whether the point is on one of the first sheet's first `count` parts.
  [[nodiscard]] bool is_on_part(Point point, std::size_t count) const {
    return std::ranges::any_of(std::span(sheets[0].parts).first(count), [&](const plates::PlacedPart& part) {
      return kernel::encloses(plates::recipe_of(lots[part.lot]).shape.walls[0].outline, part.placement.to_piece(point));
    });
  }

  // How often the simulated head is over a part that is done, of samples 10 ticks apart.
  [[nodiscard]] int samples_over_freed_parts() const {
    const sim::LoadedJob loaded(job());
    sim::Simulation simulation(loaded);
    int over = 0;
    for (; !simulation.finished(); simulation.run(9)) {
      const kernel::Positions at = simulation.tick().setpoints;
      std::size_t done = 0;
      for (const sim::ItemResult& each : simulation.items()) done += each.formed;
      over += is_on_part(Point{static_cast<double>(at[0]), static_cast<double>(at[1])} *
                             (1.0 / static_cast<double>(kernel::to_counts(1))),
                         done)
                  ? 1
                  : 0;
    }
    return over;
  }

  [[nodiscard]] std::string gcode() const {
    std::ostringstream text;
    drivers::write_gcode(sheets[0], lots, {}, {}, text);
    return text.str();
  }

  drivers::PlanContext context;
  const drivers::Driver* table = nullptr;
  std::vector<drivers::Lot> lots;
  std::vector<plates::SheetPlan> sheets;
};

TEST_CASE("nested plates are made right in every turn, with holes, marks and bevels, and either side up") {
  const std::string askew =
      "AK\n  v 30 0 0 30 2\n  190 120 0\n  160 160 0\n  0 40 0\n  30 0 0\nBO\n  v 60 55 12 0l 20 0 37\n";
  Nested shop({gusset(4, "BO\n  v 30 30 14\nSI\n  v 60 15 0 10 A7\n"), gusset(2, "BO\n  h 40 40 12 3\n"),
               nc(plate(190, 160, 6, 3), askew)});
  REQUIRE(shop.sheets.size() == 1);
  const auto count_of = [&](auto is_so) {
    return std::ranges::count_if(shop.sheets[0].parts, is_so, &plates::PlacedPart::placement);
  };
  CHECK(count_of([](auto& each) { return each.upside_down(); }) == 2);
  CHECK(count_of([](auto& each) { return each.x_axis.x * each.x_axis.y != 0; }) > 0);
  CHECK(shop.context.savings.at(0).optimised < 0.8 * shop.context.savings.at(0).plain);
  shop.write_job();
  shop.check_made(0.1);
  CHECK(shop.samples_over_freed_parts() == 0);
}

TEST_CASE("parts in a hole are cut before it, and the head then goes round them") {
  // The text runs across the hole, so its strokes lie on both sides. The hole is larger than the steel round it.
  Nested shop(
      {flange("BO\n  v 17 120 12\n  v 283 120 12\nSI\n  v 5 145 0 24 IIIIIIIIIIIIIII\n"), nc(plate(50, 50, 6, 4))});
  REQUIRE(shop.sheets.size() == 1);
  REQUIRE(shop.sheets[0].parts.size() == 5);
  CHECK(shop.sheets[0].parts[4].lot == 0);
  CHECK(shop.sheets[0].remnant.size().x > 1000 - 10 - 300 - 30);
  shop.write_job();
  shop.check_made(0.1);
  CHECK(shop.samples_over_freed_parts() == 0);

  std::swap(shop.sheets[0].parts[0], shop.sheets[0].parts[4]);
  CHECK(has(plates::fault_in(shop.sheets, shop.lots, *plates::settings_of(*shop.table), {}), "cut after the hole"));
}

TEST_CASE("a neighbour may reach into a notch, where an opening breaks the outline") {
  for (const char* notch :
       {"BO\n  v 210 150 100\n", "IK\n  v 150 100 0\n  150 200 0\n  250 200 0\n  250 100 0\n  150 100 0\n"}) {
    CAPTURE(notch);
    Nested shop({nc(plate(210, 300, 10, 7), notch)}, "sheets_mm = [[1500, 800]]\n");
    shop.write_job();
    shop.check_made(0.5);
  }
}

TEST_CASE("G-code goes round freed parts too, also under --no-optimise") {
  const auto samples_over_parts = [](Effort effort) {
    const Nested shop({gusset(9), nc(plate(60, 40, 6, 8))}, "", effort);
    std::istringstream lines(shop.gcode());
    int over = 0;
    std::size_t lit = 0;
    Point at;
    for (std::string line; std::getline(lines, line);) {
      if (line.starts_with("M3")) ++lit;
      if (!has(line, " X") || !has(line, " Y") || line[0] != 'G') continue;
      const Point to{std::stod(line.substr(line.find('X') + 1)), std::stod(line.substr(line.find('Y') + 1))};
      for (int step = 0; step <= 100 && line.starts_with("G0"); ++step)
        over += shop.is_on_part(at + (to - at) * (step / 100.0), lit) ? 1 : 0;
      at = to;
    }
    CHECK(lit == 17);
    return over;
  };
  CHECK(samples_over_parts(Effort::normal) == 0);
  CHECK(samples_over_parts(Effort::none) == 0);
}

TEST_CASE("the head goes round freed parts in plain columns") {
  Nested plain({gusset(5)}, kSmall, Effort::none);
  plain.write_job();
  CHECK(plain.samples_over_freed_parts() == 0);
}

TEST_CASE("the saving by tours is that of each piece, however the pieces are nested") {
  const auto saved_s = [](int count) {
    const Nested shop({gusset(count, "SI\n  v 20 15 0 20 EHF47\n")});
    drivers::JobWriter writer(shop.table->describe());
    drivers::PlanContext context;
    shop.table->write(shop.lots, writer, context);
    const auto tours = std::ranges::find(context.savings, "tours", &drivers::Saving::optimiser);
    REQUIRE(tours != context.savings.end());
    return tours->plain - tours->optimised;
  };
  const double each_s = saved_s(1);
  CHECK(each_s > 0);
  CHECK(saved_s(9) == Near{9 * each_s});
}

TEST_CASE("the check finds each sort of fault, and a nest that fails gives way to the plain columns") {
  const Nested shop({nc(plate(200, 100, 6, 2)), nc(plate(20, 20, 6))}, kSmall + "grain_lock = true\n", Effort::none);
  const plates::Settings& settings = *plates::settings_of(*shop.table);
  const auto moved = [&](std::size_t index, Point by, Point x_axis = {1, 0}, Point y_axis = {0, 1}) {
    std::vector<plates::SheetPlan> sheets = shop.sheets;
    plates::PlacedPart& part = sheets[0].parts.at(index);
    part.placement = {part.placement.origin + by, x_axis, y_axis};
    part.tasks.clear();
    for (const drivers::Task& task : plates::recipe_of(shop.lots[part.lot]).tasks)
      part.tasks.push_back(task.placed(part.placement));
    return sheets;
  };
  const auto fault = [&](const std::vector<plates::SheetPlan>& sheets) {
    return plates::fault_in(sheets, shop.lots, settings, {});
  };
  // The columns leave half a kerf, 0.865 mm, more than the margin, and than the gap between a pierce and the next kerf.
  CHECK(fault(moved(0, {-0.85, 0})) == "");
  CHECK(has(fault(moved(0, {-0.9, 0})), "margin"));
  CHECK(fault(moved(1, {0, -0.85})) == "");
  CHECK(has(fault(moved(1, {0, -0.9})), "gap"));
  CHECK(has(fault(moved(2, {90, -80})), "lies on"));
  CHECK(has(fault(moved(2, {500, 0}, {0, 1}, {-1, 0})), "turned"));
  CHECK(has(fault(moved(2, {500, 0}, {1, 0}, {0, -1})), "turned"));
  std::vector<plates::SheetPlan> changed = shop.sheets;
  changed[0].repeat = 2;
  CHECK(has(fault(changed), "it has 4 of part"));
  changed[0].size.x = 2000;
  CHECK(has(fault(changed), "not there"));

  changed = moved(1, {0, -30});
  for (plates::PlacedPart& part : changed[0].parts) part.tasks.clear();
  postproc::Report report;
  CHECK(fault(plates::choose_sheets(changed, *shop.table, settings, shop.lots, report.planning)) == "");
  postproc::note_cutting(report.planning, report.order);
  REQUIRE(report.order.findings.size() == 1);
  CHECK(report.order.findings[0].code == std::string("NestRefused"));
}

TEST_CASE("the plant file limits the turns") {
  const auto turns = [](const std::string& keys) {
    const Nested shop({gusset(8), nc(plate(250, 40, 6, 3))}, kSmall + keys, Effort::quick);
    std::set<double> cosines;
    for (const plates::SheetPlan& sheet : shop.sheets) {
      for (const plates::PlacedPart& part : sheet.parts) cosines.insert(part.placement.x_axis.x);
    }
    return cosines;
  };
  CHECK(turns("rotation = 'none'\n") == std::set{1.0});
  CHECK(turns("grain_lock = true\n") == std::set{-1.0, 1.0});
  CHECK(turns("rotation = 'quarter'\n").contains(0));
  const Shop across(nc(plate(100, 800, 6)), "[[machine]]\nkind = 'plate-table'\ngrain_lock = true\n" + kSmall);
  CHECK(has(across.finding("MaxPartSize").message, "grain_lock"));
  CHECK(has(across.finding("MaxPartSize").message, "needs at least 120 × 820 mm"));
}

TEST_CASE("remnants are used first, and what is left keeps its heat") {
  const drivers::Yard yard{{{"thick", "PL8 S235", {900}, {900}, 5, "H0", true},
                            {"whole", "PL6 S235", {2000}, {400}, 3, "H1", false},
                            {"rest", "PL6 S235", {400}, {350}, 1, "H2", true},
                            {"too long", "PL6 S235", {13'000}, {400}, 1, "H3", true}}};
  for (const Effort effort : {Effort::none, Effort::quick}) {
    const Nested shop({nc(plate(300, 300, 6, 3))}, "", effort, yard);
    const drivers::Yard& after = shop.context.yard;
    REQUIRE(after.taken.size() == 2);
    CHECK(after.rows[1].count == 2);
    CHECK(after.rows[2].count == 0);
    REQUIRE(after.remnants.size() == 1);
    CHECK(after.remnants[0].heat == "H1");
    // A margin, two parts, two gaps, and up to 25 mm of kerfs and lead-ins.
    CHECK(after.remnants[0].length.mm == Near{2000 - 10 - 600 - 20 - 12.5, 12.5});
    CHECK(after.remnants[0].width.mm == 400);
  }
}

TEST_CASE("a million equal plates repeat one sheet") {
  const Nested shop({gusset(1'000'000)}, kSmall, Effort::quick);
  CHECK(shop.sheets.size() <= 2);
  // Boxes of 160 × 120 would give 14 at the most.
  CHECK(shop.sheets[0].parts.size() >= 16);
}

TEST_CASE("the report draws each nest, and lists its parts") {
  const Scratch folder;
  folder.write("p.nc1", replaced(gusset(3), "M1", "<b>"));
  REQUIRE(folder.run("steelpost run p.nc1").status == 0);
  const auto count_in = [&](const std::string& file, const std::string& part) {
    const std::string text = folder.read(file);
    return (text.size() - replaced_everywhere(text, part, "").size()) / part.size();
  };
  CHECK(count_in("out/report.html", "<title>&lt;b&gt;</title></use>") == 3);
  CHECK(count_in("out/report.json", "\"face_up\"") == 3);
  CHECK(count_in("out/report.json", "\"nests\"") == 1);

  folder.write("stock.csv", "id,material,length,width,count,heat\nR7,pl6 s235,700,500,1,H42\n");
  REQUIRE(folder.run("steelpost post p.nc1 --emit gcode --stock stock.csv").status == 0);
  CHECK(has(folder.read("out/plate-table-0001-sheet1-x1.ngc"), "(sheet: 700 x 500 x 6)"));
  CHECK(has(replaced_everywhere(folder.read("out/report.json"), " ", ""), R"("stock_id":"R7","heat":"H42","density)"));
  CHECK(!has(folder.read("out/report.json"), "Stock"));

  // The built-in table is 3,300 mm wide, and its smallest sheet takes all three.
  folder.write("stock.csv", "material,length,width\npl6 s235,1500,6000\n");
  REQUIRE(folder.run("steelpost post p.nc1 --stock stock.csv").status == 0);
  CHECK(count_in("out/report.json", "1,500 × 6,000 mm fits no plate table") == 1);
  CHECK(count_in("out/report.json", "the plan takes 1 of 3,000 × 1,500 mm") == 1);
}

}  // namespace
}  // namespace steelpost::test
