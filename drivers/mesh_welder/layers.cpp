#include <map>

#include "drivers/mesh_welder/planning.hpp"
#include "kernel/mesh/crossings.hpp"

namespace steelpost::drivers::welder {
namespace {

using kernel::kSkewMm;

constexpr std::size_t kMostLevels = 3;
constexpr std::size_t kMostSaid = 10;
// Heights that differ by less say nothing about which wire is on top.
constexpr double kSameHeightMm = 0.5;

enum class Run : std::uint8_t { along, across, skew };

// Turned by right angles until it is nearest to +x.
Point folded(const Wire& wire) {
  const Point run = wire.to - wire.from;
  Point way{run.x / norm(run), run.y / norm(run)};
  for (int turn = 0; turn < 3 && !(way.x > 0 && way.y > -way.x && way.y <= way.x); ++turn) way = left_of(way);
  return std::abs(way.y) * norm(run) <= kSkewMm ? Point{1, 0} : way;
}

Point main_direction(const std::vector<Wire>& wires) {
  struct Share {
    Point direction;
    double length_mm = 0;
  };
  std::map<std::int64_t, Share> shares;
  for (const Wire& wire : wires) {
    const Point way = folded(wire);
    shares.try_emplace(kernel::nearest_integer(way.y * 1e5), Share{way}).first->second.length_mm += wire.length().mm;
  }
  return std::ranges::max_element(shares, {}, [](auto& entry) { return entry.second.length_mm; })->second.direction;
}

Run run_of(const Wire& wire, Point direction) {
  if (std::abs(cross(direction, wire.to - wire.from)) <= kSkewMm) return Run::along;
  return std::abs(dot(direction, wire.to - wire.from)) <= kSkewMm ? Run::across : Run::skew;
}

// 1 to 3 in either set of layers; 0 for a type that names no layer.
int rank_of(const Wire& wire) {
  constexpr std::array kRanks{0, 1, 2, 0, 3, 1, 2, 3};
  return wire.layer > 0 && wire.layer < 8 ? kRanks[static_cast<std::size_t>(wire.layer)] : 0;
}

// A wire of neither set belongs to the sheet that it is nearer to. Returns how many sheets there are.
std::size_t find_sheets(const std::vector<Wire>& wires, std::vector<Seat>& seats) {
  std::array<double, 2> heights_mm{};
  std::array<double, 2> counts{};
  const auto set_of = [](const Wire& wire) -> std::uint8_t { return wire.layer >= 5 ? 1 : 0; };
  for (const Wire& wire : wires) {
    if (rank_of(wire) == 0) continue;
    heights_mm[set_of(wire)] += wire.height.mm;
    counts[set_of(wire)] += 1;
  }
  if (counts[0] == 0 || counts[1] == 0) return 1;
  for (std::size_t index = 0; index < wires.size(); ++index) {
    const auto apart_mm = [&](std::size_t set) {
      return std::abs(wires[index].height.mm - heights_mm[set] / counts[set]);
    };
    const std::uint8_t nearer = apart_mm(1) < apart_mm(0) ? 1 : 0;
    seats[index].sheet = rank_of(wires[index]) > 0 ? set_of(wires[index]) : nearer;
  }
  return 2;
}

// Wires of one type and direction, at about one height.
struct Family {
  int rank = 0;
  Run run = Run::along;
  double height_mm = 0;  // their mean
  double thickest_mm = 0;
  std::vector<std::uint32_t> wires;
};

std::vector<Family> families_of(const std::vector<Wire>& wires, const Layers& layers, std::size_t sheet) {
  std::vector<std::tuple<int, Run, double, std::uint32_t>> sorted;
  for (std::uint32_t index = 0; index < wires.size(); ++index) {
    const Wire& wire = wires[index];
    if (layers.seats[index].sheet == sheet)
      sorted.emplace_back(rank_of(wire), run_of(wire, layers.direction), wire.height.mm, index);
  }
  std::ranges::sort(sorted);
  std::vector<Family> families;
  for (const auto& [rank, run, height_mm, index] : sorted) {
    const Wire* last = families.empty() ? nullptr : &wires[families.back().wires.back()];
    if (last == nullptr || families.back().rank != rank || families.back().run != run ||
        height_mm - last->height.mm > std::max(last->diameter, wires[index].diameter).mm * 0.75)
      families.push_back({rank, run});
    Family& family = families.back();
    family.wires.push_back(index);
    family.height_mm += (height_mm - family.height_mm) / static_cast<double>(family.wires.size());
    family.thickest_mm = std::max(family.thickest_mm, wires[index].diameter.mm);
  }
  return families;
}

// Heights decide. Where they are equal the types do, and else the wires along the main direction are the lowest.
void sort_upwards(std::vector<Family>& families) {
  std::ranges::stable_sort(families, {}, &Family::height_mm);
  for (auto first = families.begin(); first != families.end();) {
    const double top_mm = first->height_mm + kSameHeightMm;
    const auto end = std::find_if(first, families.end(), [&](const Family& each) { return each.height_mm > top_mm; });
    // Wires without a type go with those that they are parallel to.
    for (Family& family : std::span(first, end)) {
      for (const Family& other : std::span(first, end)) {
        if (family.rank == 0 && family.run == other.run) family.rank = other.rank;
      }
    }
    // The others take the lowest layer that no type names.
    int free_rank = 1;
    while (std::ranges::find(first, end, free_rank, &Family::rank) != end) ++free_rank;
    std::ranges::stable_sort(
        first, end, {}, [&](const Family& each) { return std::pair(each.rank > 0 ? each.rank : free_rank, each.run); });
    first = end;
  }
}

// Parallel wires need no level of their own. Skew ones are in the layer that their type names, or their height.
bool lie_side_by_side(const Family& a, const Family& b, bool heights_differ) {
  const double apart_mm = std::abs(a.height_mm - b.height_mm);
  if (apart_mm > std::max(a.thickest_mm, b.thickest_mm) * 0.75) return false;
  if (a.run != Run::skew && b.run != Run::skew) return a.run == b.run;
  return (a.rank == b.rank && a.rank > 0) || (heights_differ && apart_mm < std::min(a.thickest_mm, b.thickest_mm) / 2);
}

std::uint8_t find_levels(const Task& task, Layers& layers, std::size_t sheet) {
  std::vector<Family> families = families_of(task.mesh.wires, layers, sheet);
  sort_upwards(families);
  const auto [lowest, highest] = std::ranges::minmax_element(families, {}, &Family::height_mm);
  const bool heights_differ = highest->height_mm - lowest->height_mm > highest->thickest_mm / 2;
  std::size_t level = 0;
  std::size_t first = 0;
  for (std::size_t index = 0; index < families.size(); ++index) {
    const Family& family = families[index];
    const std::span below = std::span(families).subspan(first, index - first);
    const auto crosses = [&](const Family& other) {
      return other.run != family.run && other.run != Run::skew && family.run != Run::skew;
    };
    if (!below.empty() && (std::ranges::any_of(below, crosses) || std::ranges::none_of(below, [&](auto& other) {
                             return lie_side_by_side(other, family, heights_differ);
                           }))) {
      ++level;
      first = index;
    }
    if (level == kMostLevels) {
      const Wire& wire = task.mesh.wires[family.wires.front()];
      task.remarks.error("TooManyLayers", wire.line,
                         {"has ", words_for(wire), " in a fourth layer, at the height ", wire.height,
                          "; a sheet has three at most. Give a second sheet the ReinforcementTypes 5 to 7."});
      task.remarks.at_point(wire.from);
      return 0;
    }
    for (const std::uint32_t wire : family.wires) layers.seats[wire].level = static_cast<std::uint8_t>(level);
  }
  return static_cast<std::uint8_t>(level + 1);
}

}  // namespace

Layers find_layers(const Task& task) {
  const std::vector<Wire>& wires = task.mesh.wires;
  Layers layers{main_direction(wires), std::vector<Seat>(wires.size()), {}};
  for (std::uint32_t index = 0; index < wires.size(); ++index) layers.seats[index].strand = index;
  const std::size_t sheets = find_sheets(wires, layers.seats);
  for (std::size_t sheet = 0; sheet < sheets; ++sheet) layers.level_counts.push_back(find_levels(task, layers, sheet));
  if (sheets > 1) {
    task.remarks.info("TwoSheets", 0,
                      {"has both lower and upper layers. They are welded as two sheets, the lower one first."});
  }
  return layers;
}

std::string words_for(const Wire& wire) { return sentence({"a wire from ", wire.from, " to ", wire.to}); }

void say_first_few(std::size_t count, const std::function<void(std::size_t, const std::string&)>& say) {
  for (std::size_t index = 0; index < std::min(count, kMostSaid); ++index) {
    const bool leaves_out = index + 1 == kMostSaid && count > kMostSaid;
    say(index, leaves_out ? sentence({" The same holds for ", count - kMostSaid, " more."}) : "");
  }
}

}  // namespace steelpost::drivers::welder
