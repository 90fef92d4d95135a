#include "optimise/nesting/search.hpp"

namespace steelpost::optimise::nesting {
namespace {

// The separator's tables grow with the square of this.
constexpr std::size_t kMostSeparatedItems = 400;
// About what moving one item takes.
constexpr std::uint64_t kMoveWork = 20'000;

// The first place on the line, from 0 to `most`, at which the pose overlaps nothing.
double first_free(std::size_t pose, const Line& line, double most, const Layout& layout, Field& field) {
  std::vector<Cut::Stretch> stretches = field.cut(pose, line, layout.items).stretches;
  std::ranges::sort(stretches, {}, &Cut::Stretch::low);
  field.work += 30 * stretches.size();
  double t = 0;
  for (const Cut::Stretch& stretch : stretches) {
    if (stretch.low >= t - field.tolerance / 2) break;
    t = std::max(t, stretch.high);
  }
  return t <= most + field.tolerance ? t : kEndless;
}

// The heights that are worth trying: on top of an item, in the middle of a hole, and some in between.
std::vector<double> heights_for(Vec size, const Layout& layout, const Field& field, double step_count) {
  const double most = std::max(0.0, layout.room.y - size.y);
  std::vector<double> tops;
  std::vector<double> heights;
  for (const Item& item : layout.items) {
    tops.push_back(item.at.y + field.pose(item).size.y);
    for (const Vec centre : field.pose(item).hole_centres) heights.push_back(item.at.y + centre.y - size.y / 2);
  }
  std::ranges::sort(tops);
  double last = -kEndless;
  for (const double top : tops) {
    if (top - last > most / (2 * step_count)) heights.push_back(last = top);
  }
  for (int step = 0; step <= step_count; ++step) heights.push_back(most * step / step_count);
  std::erase_if(heights, [&](double height) { return height < 0 || height > most + field.tolerance; });
  std::ranges::sort(heights);
  heights.erase(std::ranges::unique(heights).begin(), heights.end());
  return heights;
}

std::optional<Item> free_place(std::size_t part, const Layout& layout, Field& field) {
  constexpr double kHeightSteps = 12;
  constexpr double kHeightShare = 0.02;
  const Shape& shape = field.shapes.of_part[part];
  const auto cost_of = [&](const Item& item) { return item.at.x + field.pose(item).size.x + kHeightShare * item.at.y; };
  std::optional<Item> best;
  for (std::size_t pose = shape.first_pose; pose < shape.end_pose; ++pose) {
    if (!field.fits(pose, layout.room)) continue;
    const Vec size = field.shapes.poses[pose].size;
    Item item{pose, {kEndless, 0}};
    for (const double y : heights_for(size, layout, field, kHeightSteps)) {
      const Item found{pose, {first_free(pose, {{0, y}, {1, 0}}, layout.room.x - size.x, layout, field), y}};
      if (cost_of(found) < cost_of(item)) item = found;
    }
    if (item.at.x == kEndless) continue;
    for (int slide = 0; slide < 2; ++slide) {
      item.at.y = std::min(item.at.y, first_free(pose, {{item.at.x, 0}, {0, 1}}, item.at.y, layout, field));
      item.at.x = std::min(item.at.x, first_free(pose, {{0, item.at.y}, {1, 0}}, item.at.x, layout, field));
    }
    if (!best || cost_of(item) < cost_of(*best)) best = item;
  }
  return best;
}

// Of the part's poses that fit the room's width, the shortest.
std::size_t shortest_pose(const Shape& shape, double width, const Field& field) {
  std::size_t best = shape.first_pose;
  const auto length = [&](std::size_t pose) {
    return field.fits(pose, {kEndless, width}) ? field.shapes.poses[pose].size.x : kEndless;
  };
  for (std::size_t pose = best; pose < shape.end_pose; ++pose) {
    if (length(pose) < length(best)) best = pose;
  }
  return best;
}

// The items beyond a random line move up, so that the overlap is in one place.
Layout shrunk(Layout layout, double length, const Field& field, Random& random) {
  const double split = random.between(0, length);
  const double by = field.length_of(layout) - length;
  layout.room.x = length;
  for (Item& item : layout.items) {
    if (item.at.x + field.pose(item).size.x / 2 > split) item.at.x -= by;
    if (!field.fits(item.pose, layout.room)) item.pose = shortest_pose(field.shape(item), layout.room.y, field);
    item = field.within(item, layout.room);
  }
  return layout;
}

// Small moves never take a large item far, so two of them change places.
void swap_large_items(Layout& layout, const Field& field, Random& random) {
  const auto pick = [&] {
    Item& one = layout.items[random.below(layout.items.size())];
    Item& other = layout.items[random.below(layout.items.size())];
    return field.shape(one).area > field.shape(other).area ? &one : &other;
  };
  Item* a = pick();
  Item* b = pick();
  for (int attempt = 0; attempt < 20 && field.pose(*a).part == field.pose(*b).part; ++attempt) b = pick();
  const Vec apart = b->at - a->at + (field.pose(*b).size - field.pose(*a).size) * 0.5;
  *a = field.within({a->pose, a->at + apart}, layout.room);
  *b = field.within({b->pose, b->at - apart}, layout.room);
}

// How many rounds without progress the work left can afford; 0 where it is too little to get anywhere.
int patience_for(const Layout& layout, const Field& field, std::uint64_t work_limit) {
  const std::size_t count = layout.items.size();
  if (count > kMostSeparatedItems || field.work + 4 * count * kMoveWork > work_limit) return 0;
  const double rounds = static_cast<double>(work_limit - field.work) / static_cast<double>((count + 1) * kMoveWork);
  return static_cast<int>(std::clamp(0.4 * std::sqrt(rounds), 3.0, 80.0));
}

}  // namespace

void drop_in(Filling& filling, Field& field, std::uint64_t work_limit) {
  // Where one part finds no place, those of nearly its size are not tried.
  constexpr double kSmallerShare = 0.7;
  auto& [layout, demand] = filling;
  double free_area = layout.room.x * layout.room.y - field.area_of(layout);
  double most_box_area = kEndless;
  for (const std::size_t part : demand.order) {
    const double area = field.shapes.of_part[part].area;
    const double box_area = field.shapes.of_part[part].box_area;
    while (demand.left[part] > 0 && area <= free_area && box_area <= most_box_area && filling.has_place()) {
      if (field.work >= work_limit) return;
      if (const std::optional<Item> item = free_place(part, layout, field)) {
        layout.items.push_back(*item);
        --demand.left[part];
        free_area -= area;
      } else {
        most_box_area = box_area * kSmallerShare;
      }
    }
  }
}

void squeeze_in(Filling& filling, Field& field, Random& random, std::uint64_t work_limit) {
  constexpr double kMostDensity = 0.97;
  constexpr std::size_t kPartsTried = 6;
  auto& [layout, demand] = filling;
  const int patience = patience_for(layout, field, work_limit);
  Separator separator(field, random);
  while (patience > 0 && field.work < work_limit && filling.has_place() && layout.items.size() < kMostSeparatedItems) {
    const double free_area = kMostDensity * layout.room.x * layout.room.y - field.area_of(layout);
    std::vector<std::size_t> poses;
    for (auto part = demand.order.rbegin(); part != demand.order.rend() && poses.size() < kPartsTried; ++part) {
      const Shape& shape = field.shapes.of_part[*part];
      const std::size_t pose = shortest_pose(shape, layout.room.y, field);
      if (demand.left[*part] > 0 && shape.area < free_area && field.fits(pose, layout.room)) poses.push_back(pose);
    }
    if (poses.empty()) return;
    const Item added{poses[random.below(poses.size())],
                     {random.between(0, layout.room.x), random.between(0, layout.room.y)}};
    Layout trial = layout;
    trial.items.push_back(field.within(added, layout.room));
    if (separator.separate(trial, patience, work_limit) > 0) continue;
    layout = std::move(trial);
    --demand.left[field.pose(added).part];
  }
}

void shorten(Layout& layout, Field& field, Random& random, std::uint64_t work_limit) {
  // Each step is a share of the length.
  constexpr double kFirstStep = 0.04;
  constexpr double kExploringStep = 0.006;
  constexpr double kPolishingStep = 0.003;
  constexpr double kLastStep = 1e-4;
  constexpr double kPolishShare = 0.2;
  constexpr std::size_t kMissesKept = 5;
  const int patience = patience_for(layout, field, work_limit);
  if (patience == 0) return;
  double least_length = field.area_of(layout) / layout.room.y;
  for (const Item& item : layout.items) {
    least_length =
        std::max(least_length, field.shapes.poses[shortest_pose(field.shape(item), layout.room.y, field)].size.x);
  }
  Separator separator(field, random);
  const auto goes_on = [&](std::uint64_t limit) {
    return field.work < limit && field.length_of(layout) > least_length * (1 + kLastStep);
  };
  const auto shorter_by = [&](double share) {
    return shrunk(layout, std::max(least_length, field.length_of(layout) * (1 - share)), field, random);
  };

  // First explore: a length that fails is tried again and again, from the nearest misses.
  const double polish_work = kPolishShare * static_cast<double>(work_limit - field.work);
  const std::uint64_t explore_limit = work_limit - static_cast<std::uint64_t>(polish_work);
  std::vector<std::pair<double, Layout>> misses;
  for (double share = kFirstStep; goes_on(explore_limit);) {
    Layout trial = misses.empty() ? shorter_by(share) : misses[random.below(1 + random.below(misses.size()))].second;
    if (!misses.empty()) swap_large_items(trial, field, random);
    const double overlap = separator.separate(trial, patience, explore_limit);
    if (overlap == 0) {
      layout.items = std::move(trial.items);
      misses.clear();
    } else if (share > kExploringStep) {
      share /= 2;
    } else {
      const auto worse = std::ranges::upper_bound(misses, overlap, {}, &std::pair<double, Layout>::first);
      misses.emplace(worse, overlap, std::move(trial));
      if (misses.size() > kMissesKept) misses.pop_back();
    }
  }
  // Then polish the best, in ever smaller steps.
  while (goes_on(work_limit)) {
    Layout trial = shorter_by(kLastStep + kPolishingStep * static_cast<double>(work_limit - field.work) / polish_work);
    if (separator.separate(trial, 1 + patience / 2, work_limit) == 0) layout.items = std::move(trial.items);
  }
}

}  // namespace steelpost::optimise::nesting
