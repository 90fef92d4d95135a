#include <filesystem>
#include <nlohmann/json.hpp>
#include <random>

#include "postproc/assembly/solid.hpp"
#include "tests/support/process.hpp"
#include "tests/support/pss.hpp"
#include "tests/support/reading.hpp"

namespace steelpost::test {
namespace {

constexpr double kMostOff = 0.005;
// A weight starts from the published mass a metre, whose three digits may be off by as much again.
constexpr double kMostWeightOff = 2 * kMostOff;

// Short members, so that the cuts are a large share of them. Each has a cut at a slant, and a notch or a window.
Pss random_members(int count) {
  const std::vector<std::tuple<const char*, const char*, double>> sections{{"I", "IPE300", 300},
                                                                           {"I", "HEB200", 200},
                                                                           {"U", "UPE200", 200},
                                                                           {"M", "RHS120x80x5", 120},
                                                                           {"B", "FL200x20", 200}};
  std::mt19937 dice(7);
  const auto between = [&](double least, double most) {
    return least + (most - least) * static_cast<double>(dice() % 1000) / 1000;
  };
  Pss model;
  for (int index = 0; index < count; ++index) {
    const auto [type, name, height_mm] = sections[static_cast<std::size_t>(index) % sections.size()];
    const double x_mm = between(500, 580);
    const Pss::System slant{{x_mm, 0, 0}, {x_mm + between(-60, 60), -100, 0}, {x_mm + between(-60, 60), 0, 100}};
    Pss::Refs work{model.cutout(model.box(-500, -500, 500, 500), slant, 0, 500)};
    const double top_mm = index % 2 == 0 ? -height_mm : -height_mm / 5;
    const double start_mm = index % 4 == 0 ? -50 : between(60, 100);
    const Pss::Ref outline = model.ring({{start_mm, top_mm},
                                         {between(150, 300), top_mm},
                                         {between(150, 300), between(5, 25)},
                                         {start_mm, between(5, 25)}});
    work.push_back(model.cutout(outline, {{}, {100, index % 3 == 0 ? between(-20, 20) : 0, 0}}, 300, -300));
    model.locate(model.member("R" + std::to_string(index), model.section(type, name), 700, work));
  }
  return model;
}

TEST_CASE("an independent solid modeller agrees on the volume of cut members") {
  if (!std::filesystem::exists(project_path("tests/solids/node_modules/manifold-3d"))) {
    MESSAGE("SKIPPED: manifold-3d is not installed; \"./dev test\" does that");
    return;
  }
  double worst = 0;
  double worst_weight = 0;
  std::size_t members = 0;
  for (const Pss& model : {cut_members(), worked_members(), mitred_frame(), end_plate_joint(), random_members(100)}) {
    const Scratch scratch;
    scratch.write("model.stp", model.text());
    const Finished modeller = scratch.run("node '" + project_path("tests/solids/volumes.js") + "' model.stp");
    REQUIRE_MESSAGE(modeller.status == 0, modeller.err);
    const nlohmann::json volumes = nlohmann::json::parse(modeller.out);
    const postproc::Order order = read_text(model.text());
    for (const postproc::Finding& finding : order.findings)
      CHECK_MESSAGE(finding.severity != postproc::Severity::error, finding.message);
    for (const postproc::Item& item : order.items) {
      const auto* part = item.workpiece.find<drivers::Part>();
      if (part == nullptr) continue;
      CAPTURE(item.id);
      const double share = postproc::volume_mm3(*part) / volumes[item.id].get<double>();
      CHECK(share == Near{1, kMostOff});
      worst = std::max(worst, std::abs(share - 1));
      ++members;
    }
    const nlohmann::json report = nlohmann::json::parse(scratch.run("steelpost check model.stp --json").out);
    for (const nlohmann::json& item : report["items"]) {
      if (item["kind"] != "part" || !item.contains("weight_kg")) continue;
      const std::string mark = item["id"];
      CAPTURE(mark);
      const double share = item["weight_kg"].get<double>() / 7.85e-6 / volumes[mark].get<double>();
      CHECK(share == Near{1, kMostWeightOff});
      worst_weight = std::max(worst_weight, std::abs(share - 1));
    }
  }
  MESSAGE(members, " members: volumes are at most ", 100 * worst, " % off, and reported weights ", 100 * worst_weight,
          " %");
}

}  // namespace
}  // namespace steelpost::test
