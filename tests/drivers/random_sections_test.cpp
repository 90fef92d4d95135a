#include <absl/strings/str_format.h>

#include <array>

#include "tests/support/sections.hpp"
#include "tests/support/shop.hpp"

namespace steelpost::test {
namespace {

// Its work keeps 40 mm from the mitres, which are at most 20 degrees.
std::string random_part(NcHeader header, int number) {
  header.length_mm = pick(320, 900);
  header.count = pick(1, 3);
  for (double& mitre_deg : header.mitres_deg) mitre_deg = 20 * pick(-1, 1) * pick(0, 1);
  const bool is_tube = header.code == "RO";
  std::string work = "BO\n";
  for (int x_mm = 130; x_mm < header.length_mm - 130; x_mm += 40 * pick(1, 6)) {
    const char face = is_tube ? 'v' : "vouh"[pick(0, 3)];
    const int q_mm = is_tube ? pick(0, 251) : face == 'v' || face == 'h' ? pick(25, 35) : pick(60, 65);
    const auto kind = std::array{" 10", " 14", "g 12", " 12 0l 10 0 0"}.at(static_cast<std::size_t>(pick(0, 3)));
    work += absl::StrFormat("  %c %d%c %d%s\n", face, x_mm, "osu"[pick(0, 2)], q_mm, kind);
  }
  return replaced(nc(header, work), "M1", "M" + std::to_string(number));
}

TEST_CASE("random parts share a bar that is rolled off its size") {
  int cases = 0;
  for_all("each is formed within tolerance, in the planned time", [&]() -> std::string {
    // A case is slow, so one in fifteen is run.
    if (++cases % 15 != 0) return "";
    NcHeader header{"X", "", 0, 100, 80, 6, 5};
    header.code = std::array{"I", "U", "L", "M", "T", "RO"}.at(static_cast<std::size_t>(pick(0, 5)));
    if (header.code == "RO") header = tube(0, 80, 5);
    std::string order;
    for (int number = pick(1, 3); number > 0; --number) order += random_part(header, number);
    const Shop shop(order, beam_line("stock_lengths_mm = [3000]"));
    if (shop.jobs.size() != 1 || !shop.codes().empty()) return shop.codes() + "\n" + order;
    const Simulated run = simulate(shop.job(), {{sim::FaultKind::rolling, pick_real(-3, 3), 0}});
    const bool is_right = run.status.ticks == run.planned_ticks && run.out_of_tolerance == 0 && run.deviation_mm < 0.2;
    return is_right ? "" : absl::StrFormat("%g mm off; %s\n%s", run.deviation_mm, run.defects, order);
  });
}

}  // namespace
}  // namespace steelpost::test
