#include <absl/strings/str_format.h>

#include "drivers/rules/shop_rules.hpp"
#include "optimise/random.hpp"
#include "postproc/plan/day_plan.hpp"
#include "tests/bench/bench.hpp"

namespace steelpost::bench {
namespace {

using optimise::Effort;

constexpr postproc::Day kMonday = 20'514;

struct Mix {
  int orders = 0;
  int dates = 0;  // working days, one after the other
  int bars = 0;   // these three in each order
  int meshes = 0;
  int girders = 0;
  std::size_t most_pieces = 1;
};

std::string orders_of(const Mix& mix) {
  optimise::Random random(1);
  const auto one_of = [&](int least, int step, std::size_t count) {
    return least + step * static_cast<int>(random.below(count));
  };
  std::string text = "<PXML_Document>";
  for (int order = 0; order < mix.orders; ++order) {
    const int day = one_of(1, 1, static_cast<std::size_t>(mix.dates));
    absl::StrAppendFormat(&text,
                          "<Order><DeliveryDate>%s</DeliveryDate><Product><PieceCount>1</PieceCount><Slab><Steel>",
                          postproc::date_text(kMonday + day + day / 5 * 2));
    for (int bar = 0; bar < mix.bars; ++bar) {
      const int diameter = one_of(6, 2, 5);
      const int radius = diameter * one_of(3, 1, 3);
      const int pieces = one_of(1, 1, mix.most_pieces);
      absl::StrAppendFormat(
          &text,
          "<Bar><SteelQuality>B500%c</SteelQuality><PieceCount>%d</PieceCount><Diameter>%d</Diameter>"
          "<Segment><L>400</L></Segment><Segment><BendY>90</BendY><L>600</L><R>%d</R></Segment></Bar>",
          one_of('A', 1, 2), pieces, diameter, radius);
    }
    for (int girder = 0; girder < mix.girders; ++girder) {
      const std::array sizes{one_of(1, 1, mix.most_pieces), one_of(110, 20, 6), one_of(8, 2, 2), one_of(5, 1, 2)};
      absl::StrAppendFormat(&text,
                            "<Girder><PieceCount>%d</PieceCount><Length>4000</Length><Height>%d</Height>"
                            "<TopFlangeDiameter>%d</TopFlangeDiameter><BottomFlangeDiameter>%d</BottomFlangeDiameter>"
                            "<DiagonalWireDiameter>6</DiagonalWireDiameter></Girder>",
                            sizes[0], sizes[1], sizes[2], sizes[3]);
    }
    text += "</Steel>";
    for (int mesh = 0; mesh < mix.meshes; ++mesh) {
      text += "<Steel Type='mesh'>";
      const std::array diameters{one_of(6, 2, 3), one_of(6, 2, 3)};
      for (int wire = 0; wire < 20; ++wire) {
        const bool is_cross = wire >= 10;
        absl::StrAppendFormat(&text,
                              "<Bar><PieceCount>1</PieceCount><Diameter>%d</Diameter><%c>%d</%c><RotZ>%d</RotZ>"
                              "<Segment><L>2000</L></Segment></Bar>",
                              diameters[is_cross ? 1 : 0], is_cross ? 'X' : 'Y', 100 + wire % 10 * 200,
                              is_cross ? 'X' : 'Y', is_cross ? 90 : 0);
      }
      text += "</Steel>";
    }
    text += "</Slab></Product></Order>\n";
  }
  return text + "</PXML_Document>";
}

void bench_mix(const Mix& mix, const postproc::DayWishes& wishes) {
  postproc::Plant plant = postproc::built_in_plant();
  postproc::Order order;
  const std::string text = orders_of(mix);
  const double read_from_s = cpu_s();
  postproc::read_order("day.pxml", text, order, plant.read_settings());
  const std::vector<postproc::Assignment> assignments = postproc::assign_machines(plant, order);
  absl::PrintF("  %d items for %d dates; reading and routing take %.2f s\n", order.items.size(), mix.dates,
               cpu_s() - read_from_s);
  const auto row = [&](const char* name, bool optimise, Effort effort) {
    postproc::DayWishes own = wishes;
    own.optimise = optimise;
    plant.rules->effort = effort;
    const double from_s = cpu_s();
    const postproc::DayPlan plan = postproc::plan_day(plant, order, assignments, own);
    absl::PrintF("    %-12s %6.3f s, %2d dates missed", name, cpu_s() - from_s, plan.findings.size());
    return plan.savings;
  };
  for (const auto& [name, effort] : {std::pair("by dates", Effort::none),
                                     {"quick", Effort::quick},
                                     {"normal", Effort::normal},
                                     {"thorough", Effort::thorough}}) {
    const std::vector<drivers::Saving> savings = row(name, true, effort);
    for (const drivers::Saving& saving : savings) absl::PrintF("; %s %4.0f", saving.machine, saving.optimised);
    absl::PrintF("\n");
    if (effort != Effort::thorough) continue;
    row("plain order", false, Effort::none);
    for (const drivers::Saving& saving : savings) absl::PrintF("; %s %4.0f", saving.machine, saving.plain);
    absl::PrintF("\n");
  }
}

}  // namespace

void bench_changeovers(const fs::path& /*scratch*/) {
  absl::PrintF("changeovers: CPU time to plan, dates missed on some machine, and each machine's changes\n");
  bench_mix({.orders = 60, .dates = 3, .bars = 20, .meshes = 3, .girders = 2, .most_pieces = 40},
            {.start = kMonday, .keeps_pallet_order = false});
  bench_mix({.orders = 1000, .dates = 20, .bars = 100, .most_pieces = 4}, {.start = kMonday});
}

}  // namespace steelpost::bench
