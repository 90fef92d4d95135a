#include "tests/support/pss.hpp"

// Braces keep the order in which entities are added, and calls do not. So each call adds at most one argument's.
namespace steelpost::test {
namespace {

using Ref = Pss::Ref;

Ref end_plate(Pss& model, const std::string& mark) {
  const Ref holes = model.hole({{385, 0}, {385, 110}, {115, 0}, {115, 110}, {0, 0}, {0, 110}},
                               {{480, 12.5, -55}, {0, 12.5, -55}, {480, 12.5, 55}}, "25.,$,$");
  return model.member(mark, model.section("B", "BL25", {0, 180}), 515, {holes});
}

// All beyond the line from `top` to `bottom` in the web's plane, on the side that `way` says along x.
Ref mitre(Pss& model, Pss::Corner top, Pss::Corner bottom, double way) {
  const Pss::Corner above{top.x - (bottom.x - top.x) / 10, top.z - (bottom.z - top.z) / 10};
  const Pss::Corner below{bottom.x + (bottom.x - top.x) / 10, bottom.z + (bottom.z - top.z) / 10};
  return model.cutout(model.ring({above, below, {top.x + way * 600, below.z}, {top.x + way * 600, above.z}}), on_web(),
                      200, -200);
}

}  // namespace

Pss designed_members() {
  Pss model;
  model.locate(model.member("A1", model.section("I", "HE400B"), 2000));
  model.locate(model.member("A3", model.section("B", "BL10", {0, 100}), 200));
  model.locate(model.member("A5", model.section("B", "FL100X10"), 200));
  const Ref stiffener = model.lines({model.ring({{0, 0}, {0, 50}, {20, 70}, {114, 70}, {134, 50}, {134, 0}})});
  model.locate(model.member("A6", model.section("B", "BL10"), stiffener));

  const Ref angle = model.member("P01", model.section("L", "L50X30X5"), 4600);
  model.locate(angle, "$", "", {{}, {5000, 0, 0}, {0, 0, -1000}}, {"NY", 0, {300, -10, 0}});
  model.locate(angle, "$", "", {{5000, 0, 0}, {}, {0, 0, -1000}}, {"NY", 0, {300, -10, 0}});

  const Ref section = model.section("I", "HE240A");
  const Ref column = model.member("P101", section, 6000);
  const Ref frame = model.locate("$", "$", "P001", {});
  model.locate(column, frame, "", {{}, {0, 0, 6000}, {1000, 0, 0}});
  model.locate(column, frame, "", {{12000, 0, 0}, {12000, 0, 6000}, {13000, 0, 0}});
  model.locate(model.member("P102", section, 11770), frame, "", {{0, 0, 5885}, {12000, 0, 5885}, {12000, 0, 4885}},
               {"M", 0, {115, 0, 0}});
  return model;
}

Pss worked_members() {
  Pss model;
  const Ref cope = model.cutout(model.ring({{-1, 1}, {-1, -25}, {70, -25}, {75, -20, -270}, {75, 1}}),
                                {{0, 0, -50}, {100, 0, -50}, {0, 0, -100}}, 28, -28);
  const Ref gap =
      model.cutout(model.box(0, -1, 50, 56), {{262, 27.5, -50}, {300, 27.5, -50}, {262, -27.5, -50}}, 10, -1);
  model.locate(model.member("A6", model.section("I", "IPE100"), 500, {cope, gap}));
  model.locate(end_plate(model, "A8"));
  const Ref text = model.add("SIGNATURE", "1,20.,MARKERTEXT_TYP('123456')," +
                                              model.system({{100, 10, -200}, {200, 10, -200}, {100, 0, -200}}));
  model.locate(model.member("A9", model.section("I", "HE400B"), 1000, {text}));

  const Ref outline = model.lines({model.ring({{-110, 109},
                                               {-110, 34},
                                               {-34, 34},
                                               {0, 0},
                                               {40, 0},
                                               {74, 34},
                                               {150, 34},
                                               {150, 109},
                                               {77, 109},
                                               {40, 72},
                                               {0, 72},
                                               {-37, 109}})});
  const Pss::Refs bends{model.bend({{-110, 0, 72}, {150, 0, 72}, {-110, 0, 109}}, 90),
                        model.bend({{0, 0, 72}, {}, {-110, 0, 72}}, 90),
                        model.bend({{40, 0, 72}, {40, 0, 0}, {150, 0, 72}}, -90)};
  model.locate(model.member("A10", model.section("B", "BL10"), outline, bends));
  return model;
}

// The rafter rises by 500 in 7,500, so the ridge is cut at 3.81°, and the corner at half of 86.19°.
Pss mitred_frame() {
  Pss model;
  constexpr double kCornerMm = 280.666;
  constexpr double kRafterMm = 7516.648;
  const Ref section = model.section("I", "IPE300");
  const Ref column = model.member("P011", section, 5000, {mitre(model, {5000, -150}, {5000 - kCornerMm, 150}, 1)});
  const Ref rafter = model.member(
      "P012", section, kRafterMm,
      {mitre(model, {0, -150}, {kCornerMm, 150}, -1), mitre(model, {kRafterMm, -150}, {kRafterMm - 20, 150}, 1)});
  const Ref holes =
      model.hole({{100, 50}, {100, -50}, {-100, 50}, {-100, -50}}, {{170, 10, 0}, {0, 10, 0}, {0, 10, 80}}, "21.,$,$");
  const Ref plate = model.section("B", "BL20", {0, 160});
  const Ref frame = model.locate("$", "$", "P001", {});
  model.locate(column, frame, "", {{}, {0, 0, 1000}, {1000, 0, 0}}, {"PZ"});
  const Ref placed = model.locate(rafter, frame, "", {{0, 0, 5000}, {7500, 0, 5500}, {7500, 0, 0}}, {"PZ"});
  model.locate(model.member("P1201", plate, 340, {holes}), placed, "",
               {{kRafterMm, 0, -150}, {kRafterMm - 20, 0, 150}, {kRafterMm, 80, -150}}, {"PY", 0, {-20, 0, 0}});
  return model;
}

Pss end_plate_joint() {
  Pss model;
  const Ref plate = end_plate(model, "Pos201");
  const Ref holes = model.hole({{0, 0}, {110, 0}, {0, 270}, {110, 270}, {0, 385}, {110, 385}},
                               {{365, 55, 250}, {365, 0, 250}, {400, 55, 250}}, "25.,$,$");
  const Ref column = model.locate(model.member("Pos001", model.section("I", "HE400B"), 1000, {holes}), "$", "",
                                  {{}, {0, 0, 100}, {0, 100, 0}});
  const Ref beam = model.locate(model.member("Pos002", model.section("I", "IPE400"), 800), "$", "",
                                {{0, 225, 500}, {0, 500, 500}, {0, 225, 0}});
  const Ref placed = model.locate(plate, beam, "", {{-12.5, 0, 230}, {-12.5, 0, 0}, {-12.5, -100, 0}});

  const Ref weld = model.add("WELD", "1,$,'Kehlnaht-6mm',.KEHLNAHT.,.GLATT.,$,6.,$,$");
  const Ref seam = model.polyline({{0, 0},
                                   {165.5, 0},
                                   {186.5, -21, 90},
                                   {186.5, -85.7},
                                   {200, -85.7},
                                   {200, 94.3},
                                   {186.5, 94.3},
                                   {186.5, 29.6},
                                   {165.5, 8.6, 90},
                                   {-165.5, 8.6},
                                   {-186.5, 29.6, 90},
                                   {-186.5, 94.3},
                                   {-200, 94.3},
                                   {-200, -85.7},
                                   {-186.5, -85.7},
                                   {-186.5, -21},
                                   {-165.5, 0, 90},
                                   {0, 0}});
  model.connect({beam, placed}, {{0, -4.3, 0}, {0, -4.3, 100}, {0, 100, 0}}, weld, seam, "SHOP");
  const Ref set = model.add("BOLT_ELEMENT", "1,$,'6914-M24X90MUZS-10.9-TZN',.ASSEMBLY.,$,$,$,$,$,$,$,$,$,$,$");
  const Ref bolt = model.add("BOLT", "1,'POS101',$,(" + set + "),.F.,$,$,$");
  model.connect({placed, column}, {{480, 12.5, -55}, {0, 12.5, -55}, {480, 12.5, 55}}, bolt,
                model.polyline({{385, 0}, {385, 110}, {115, 0}, {115, 110}, {0, 0}, {0, 110}}), "ON_SITE");
  return model;
}

Pss cut_members() {
  Pss model;
  const auto add = [&](const char* mark, const char* type, const char* name, double length_mm, const Pss::Refs& work) {
    model.locate(model.member(mark, model.section(type, name), length_mm, work));
  };
  const auto cope = [&](double top_mm) {
    return model.cutout(
        model.ring(
            {{-5, top_mm - 5}, {120, top_mm - 5}, {120, top_mm + 30}, {110, top_mm + 40, -90}, {-5, top_mm + 40}}),
        on_web(), 200, -200);
  };
  const auto skew = [&](double x_mm) {
    return model.cutout(model.box(-400, -400, 400, 400), {{x_mm, 0, 0}, {x_mm + 30, -100, 0}, {x_mm - 20, 0, 100}}, 0,
                        300);
  };
  const auto in_plan = [&](const std::vector<Pss::Corner>& corners, double top_mm, double depth_mm) {
    return model.cutout(model.ring(corners), from_above({0, 0, top_mm}), depth_mm, -1);
  };
  const auto slot = [&] {
    return model.cutout(model.ring({{300, -11, -180}, {340, -11}, {340, 11, -180}, {300, 11}}), on_web(), 200, -200);
  };
  add("coped", "I", "IPE300", 600,
      {cope(-150), slot(), model.hole({{60, 0}, {60, 70}}, on_web({0, -3.55, 0}), "22.,$,$")});
  add("mitred", "I", "HEB200", 600, {mitre(model, {0, -100}, {115, 100}, -1), skew(500)});
  add("blocked", "I", "HEA200", 500,
      {in_plan({{-5, 25}, {150, 25}, {180, 105}, {-5, 105}}, -95, 30), mitre(model, {500, -95}, {440, 95}, 1)});
  add("windowed", "I", "IPE400", 700,
      {model.cutout(model.ring({{200, 0}, {260, -100}, {440, -100}, {500, 0}, {440, 100}, {260, 100}}), on_web(), 20,
                    -20)});
  add("channel", "U", "UPE200", 500, {cope(-100), skew(420)});
  add("angle", "L", "L100x50x8", 400,
      {mitre(model, {0, -70}, {70, 40}, -1), model.hole({{200, -20}}, on_web({0, -40, 0}), "18.,$,$")});
  add("box", "M", "RHS120x80x5", 600, {slot(), skew(540), model.cutout(model.box(-5, -6, 150, 6), on_web(), 60, -60)});
  add("tube", "RO", "RO114.3x5", 600, {mitre(model, {0, -57.15}, {66, 57.15}, -1)});
  add("slotted", "RO", "CHS88.9x4", 600, {in_plan({{-5, -6}, {150, -6}, {150, 6}, {-5, 6}}, -50, 100)});
  add("round", "RU", "RD40", 300, {mitre(model, {300, -20}, {280, 20}, 1)});
  // Both cutters lie along the plate's start edge, and leave a root face of 4 mm.
  const Pss::Refs bevels{in_plan({{-3, 2 - 3 * 1.6}, {8, 2 + 8 * 1.6}, {-3, 2 + 8 * 1.6}}, -100, 201),
                         in_plan({{-3, -2 + 3 * 1.6}, {8, -2 - 8 * 1.6}, {-3, -2 - 8 * 1.6}}, -100, 201), slot()};
  add("bevelled", "B", "FL200x20", 400, bevels);
  return model;
}

}  // namespace steelpost::test
