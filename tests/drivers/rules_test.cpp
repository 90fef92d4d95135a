#include "drivers/press_brake/fold_recipe.hpp"
#include "drivers/rules/mandrels.hpp"
#include "drivers/rules/shop_rules.hpp"
#include "drivers/rules/springback.hpp"
#include "tests/support/shop.hpp"

namespace steelpost::test {
namespace {

using drivers::Angle;
using drivers::Length;

const std::string kBender = "[[machine]]\nkind = 'stirrup-bender'\n";
const std::string kWelder = "[[machine]]\nkind = 'mesh-welder'\n";
const std::string kGrades = "[[grade]]\nname = 'B500B'\nspellings = ['BSt 500 S', 'IV S']\n[[grade]]\nname = 'B500A'\n";

std::string with_grade(const std::string& text, const std::string& grade) {
  return replaced_everywhere(text, ">B500B<", ">" + grade + " <");
}

TEST_CASE("the least mandrel of each code") {
  struct Row {
    const char* code;
    double diameter_mm;
    bool is_stirrup;
    double mandrel_mm;
  };
  const std::vector<Row> rows{
      {"EN 1992", 16, false, 64},      {"EN 1992", 18, true, 126},      {"BS 8666", 6, false, 24},
      {"BS 8666", 20, false, 140},     {"BS 8666", 50, false, 350},     {"ACI 318", 15.9, true, 63.6},
      {"ACI 318", 15.9, false, 95.4},  {"ACI 318", 19.1, true, 114.6},  {"ACI 318", 25.4, false, 152.4},
      {"ACI 318", 28.7, false, 229.6}, {"ACI 318", 35.8, false, 286.4}, {"ACI 318", 43, false, 430}};
  for (const Row& row : rows) {
    CAPTURE(row.diameter_mm);
    const drivers::ShopRules rules{.design_code = row.code};
    CHECK(rules.least_mandrel({row.diameter_mm}, row.is_stirrup).diameter.mm == Near{row.mandrel_mm});
  }
}

TEST_CASE("a bend takes the next larger mandrel, and is held against the plant's code") {
  struct Row {
    std::string code;
    std::vector<double> mandrels_mm;
    double ordered_radius_mm;
    double radius_mm;
    std::string codes;
  };
  const std::vector<Row> rows{{"EN 1992", {}, 0, 25, ""},
                              {"ACI 318", {}, 0, 35, ""},
                              {"ACI 318", {}, 25, 25, "SmallMandrel"},
                              {"EN 1992", {}, 24.9, 24.9, "SmallMandrel"},
                              {"EN 1992", {}, 9, 9, "MinMandrel"},
                              {"EN 1992", {64, 40, 48}, 25, 25, ""},
                              {"EN 1992", {64, 40, 48}, 25.1, 29, "MandrelChanged"},
                              {"EN 1992", {64, 40, 48}, 9, 25, "MandrelChanged"},
                              {"EN 1992", {32}, 15, 21, "MandrelChanged SmallMandrel"},
                              {"EN 1992", {32}, 0, 25, "MaxMandrel"},
                              {"EN 1992", {}, 206, 206, "MaxMandrel"}};
  for (const Row& row : rows) {
    CAPTURE(row.ordered_radius_mm);
    CAPTURE(row.codes);
    const postproc::Plant plant = postproc::built_in_plant();
    plant.rules->design_code = row.code;
    drivers::Bar bar{{10}, "B500B", {{.length = {300}}, {{}, {90}, {row.ordered_radius_mm}, {400}}}};
    drivers::Remarks remarks;
    drivers::Mandrels{row.mandrels_mm}.choose(bar, *plant.machines.front().driver, remarks);
    std::string codes;
    for (const drivers::Remark& remark : remarks.list()) {
      codes += (codes.empty() ? "" : " ") + std::string(remark.code);
      CHECK(remark.segment == 1U);
    }
    CHECK(codes == row.codes);
    CHECK(bar.segments[1].radius.mm == Near{row.radius_mm});
    CHECK(bar.segments[1].length.mm == 400);
  }
}

TEST_CASE("steel is matched by grade and size") {
  const std::string coils = "coils = [{grade = 'iv s', diameters_mm = [8]}, {grade = 'B500A', diameters_mm = [6]}]\n";
  struct Row {
    std::string grade;
    std::string plant;
    std::string keys;
    std::string codes;
    std::string words;
  };
  const std::vector<Row> rows{{"A400C", "", "", "", ""},
                              {"bst500s", kGrades, coils, "", ""},
                              {"B 500-B", kGrades, coils, "", ""},
                              {"B500A", kGrades, coils, "NoMaterial", "that size only in iv s"},
                              {"B500C", kGrades, "", "UnknownGrade", "the plant has B500B, B500A"},
                              {"B500B", "", coils, "NoMaterial", "needs 8 mm B500B"},
                              {"", kGrades, "", "NoGrade", "no steel can be chosen"},
                              {"", "", coils, "NoGrade", "no steel can be chosen"},
                              {"", "default_grade = 'B500B'\n" + kGrades, coils, "NoGrade", "default, B500B"}};
  for (const Row& row : rows) {
    for (const bool is_mesh : {true, false}) {
      CAPTURE(row.grade);
      CAPTURE(is_mesh);
      const Shop shop(with_grade(is_mesh ? replaced_everywhere(small_mesh(), "<Diameter>6<", "<Diameter>8<")
                                         : pxml(bar(8, {{0, 500}})),
                                 row.grade),
                      row.plant + (is_mesh ? kWelder : kBender) + row.keys);
      CHECK(shop.codes() == row.codes);
      if (!row.codes.empty()) CHECK(has(shop.finding(row.codes).message, row.words));
      CHECK(shop.item().is_to_be_made() == (row.codes.empty() || has(row.words, "default")));
    }
  }
  const Shop unnamed(with_grade(small_mesh(), ""));
  CHECK(unnamed.finding("NoGrade").severity == drivers::Severity::hint);
  CHECK(unnamed.jobs.size() == 1);
}

TEST_CASE("the spellings of one grade share a job") {
  const std::string one = bar(8, {{0, 500}});
  CHECK(Shop(pxml(one + with_grade(one, "b 500 b"))).jobs.size() == 1);
  CHECK(Shop(pxml(one + with_grade(one, "IV S"))).jobs.size() == 2);
  CHECK(Shop(pxml(one + with_grade(one, "IV S")), kGrades).jobs.size() == 1);
}

TEST_CASE("the spellings of a grade hold for sections, plates and folds too") {
  const std::string grades = "[[grade]]\nname = 'S235JR'\nspellings = ['St 37']\n";
  const auto of = [](const NcHeader& header, const std::string& mark, const std::string& grade,
                     const std::string& work = "") {
    return replaced(replaced(nc(header, work), "S235", grade), "M1", mark);
  };
  for (const NcHeader& header : {NcHeader{}, plate(80, 60, 10)}) {
    const std::string first = of(header, "A", "S235JR");
    CHECK(Shop(first + of(header, "B", "s 235-jr")).jobs.size() == 1);
    CHECK(Shop(first + of(header, "B", "St 37")).jobs.size() == 2);
    CHECK(Shop(first + of(header, "B", "St 37"), grades).jobs.size() == 1);
  }
  const std::string line =
      "[[machine]]\nkind = 'beam-line'\n[[machine.sections]]\nname = 'IPE200'\ncode = 'I'\ngrade = 'S235JR'\n"
      "height_mm = 200\nwidth_mm = 100\nflange_mm = 8.5\nweb_mm = 5.6\n";
  CHECK(Shop(of({}, "A", "St 37"), grades + line).codes() == "");
  // The built-in press lists S235 with a yield stress of 290 MPa.
  const Shop folded(of(plate(200, 100, 4), "A", "St 37", "KA\n  100 0 100 100 90 4\n"), grades);
  CHECK(dynamic_cast<const drivers::FoldRecipe&>(*folded.assignments.at(0).later.at(0).recipe).yield_mpa == 290);
}

TEST_CASE("springback is the model's and the nearest measured row's") {
  drivers::SpringbackTable table;
  std::vector<drivers::Setting> settings;
  table.add_settings(settings);
  drivers::Rows& rows = *std::get<drivers::Rows*>(settings.front().field);
  const auto add = [&](double diameter_mm, const char* grade, const char* direction, double extra_deg) {
    rows.resize(rows.size() + 1);
    const std::vector<drivers::Setting> row = rows.settings_of(rows.size() - 1);
    *std::get<double*>(row[0].field) = diameter_mm;
    *std::get<std::string*>(row[1].field) = grade;
    *std::get<std::string*>(row[2].field) = direction;
    *std::get<double*>(row[3].field) = extra_deg;
  };
  add(10, "BSt 500 S", "negative", -1);
  add(10, "", "both", 2);
  add(0, "", "both", 0.5);
  const Shop shop(small_mesh(), kGrades + kWelder);
  // 90 degrees on 4 diameters spring back by 1.95 at 500 MPa, and by 2.55 at 650.
  const auto loaded_deg = [&](double diameter_mm, const char* grade, double yield_mpa, double bend_deg) {
    const drivers::Springback springback = table.of({{diameter_mm}, grade, yield_mpa}, *shop.plant.machines[0].driver);
    return springback.loaded(Angle{bend_deg}, springback.kept_share(Length{2.5 * diameter_mm})).deg;
  };
  CHECK(loaded_deg(10, "B500B", 500, 90) == Near{93.95, 0.01});
  CHECK(loaded_deg(10, "B500B", 500, -90) == Near{90.95, 0.01});
  CHECK(loaded_deg(10, "B500A", 500, -90) == Near{93.95, 0.01});
  CHECK(loaded_deg(12, "B500B", 650, -90) == Near{93.05, 0.01});
}

}  // namespace
}  // namespace steelpost::test
