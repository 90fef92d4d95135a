#include "optimise/nesting/field.hpp"

namespace steelpost::optimise::nesting {
namespace {

constexpr std::size_t kMostKeptBytes = 24 << 20;
constexpr double kParallel = 1e-12;

double reach(const Ring& corners, Vec direction) {
  double most = -kEndless;
  for (const Vec corner : corners) most = std::max(most, dot(corner, direction));
  return most;
}

bool holds(const Bounds& bounds, Vec point) {
  return bounds.low.x < point.x && point.x < bounds.high.x && bounds.low.y < point.y && point.y < bounds.high.y;
}

// Whether the line passes through the box, by more than `tolerance`.
bool passes(const Line& line, const Bounds& bounds, double tolerance) {
  const Vec size = bounds.size();
  return std::abs(cross(line.along, bounds.low + bounds.high - line.from * 2)) + 2 * tolerance <
         std::abs(line.along.x) * size.y + std::abs(line.along.y) * size.x;
}

}  // namespace

bool Field::fits(std::size_t pose, Vec room) const {
  const Vec size = shapes.poses[pose].size;
  return size.x <= room.x + tolerance && size.y <= room.y + tolerance;
}

double Field::length_of(const Layout& layout) const {
  double length = 0;
  for (const Item& item : layout.items) length = std::max(length, item.at.x + pose(item).size.x);
  return length;
}

double Field::area_of(const Layout& layout) const {
  double area = 0;
  for (const Item& item : layout.items) area += shape(item).area;
  return area;
}

Item Field::within(Item item, Vec room) const {
  const Vec most = room - pose(item).size;
  return {item.pose, {std::max(0.0, std::min(item.at.x, most.x)), std::max(0.0, std::min(item.at.y, most.y))}};
}

void Field::add_cell(const Piece& moving, const Piece& fixed) {
  const std::size_t first = sides_.size();
  const auto add_side = [&](Vec normal) {
    sides_.push_back({normal, reach(fixed.corners, normal) + reach(moving.corners, normal * -1)});
  };
  for (const Vec normal : fixed.normals) add_side(normal);
  for (const Vec normal : moving.normals) {
    const auto is_opposite = [&](Vec other) {
      return std::abs(cross(normal, other)) < kParallel && dot(normal, other) < 0;
    };
    if (std::ranges::none_of(fixed.normals, is_opposite)) add_side(normal * -1);
  }
  cells_.push_back({{fixed.bounds.low - moving.bounds.high, fixed.bounds.high - moving.bounds.low},
                    static_cast<std::uint32_t>(first),
                    static_cast<std::uint32_t>(sides_.size())});
  work += 40 + (sides_.size() - first) * (moving.corners.size() + fixed.corners.size() + 8);
}

std::span<const Field::Cell> Field::cells_of(std::size_t moving, std::size_t fixed) {
  std::vector<std::uint32_t>& row = rows_[moving];
  if (row.empty()) {
    row.resize(rows_.size());
    row_entries_ += row.size();
    work += row.size();
  }
  const std::vector<Piece>& moving_pieces = shapes.poses[moving].pieces;
  const std::vector<Piece>& fixed_pieces = shapes.poses[fixed].pieces;
  if (row[fixed] == 0) {
    row[fixed] = static_cast<std::uint32_t>(cells_.size() + 1);
    for (const Piece& own : moving_pieces) {
      for (const Piece& other : fixed_pieces) add_cell(own, other);
    }
  }
  const std::size_t count = moving_pieces.size() * fixed_pieces.size();
  work += 8 + 2 * count;
  return {cells_.data() + row[fixed] - 1, count};
}

void Field::forget_if_full() {
  if (sides_.size() * sizeof(Side) + row_entries_ * sizeof(std::uint32_t) < kMostKeptBytes) return;
  rows_ = decltype(rows_)(rows_.size());
  row_entries_ = 0;
  cells_.clear();
  sides_.clear();
}

std::span<const Field::Side> Field::sides_of(const Cell& cell) const {
  return {sides_.data() + cell.first_side, sides_.data() + cell.end_side};
}

double Field::depth_in(const Cell& cell, Vec offset) {
  double least = kEndless;
  for (const Side& side : sides_of(cell)) least = std::min(least, side.limit - dot(side.normal, offset));
  work += 6 + cell.end_side - cell.first_side;
  return least > tolerance ? least : 0;
}

double Field::depth(const Item& moving, const Item& fixed) {
  const Vec offset = moving.at - fixed.at;
  work += 4;
  if (!holds({pose(moving).size * -1, pose(fixed).size}, offset)) return 0;
  forget_if_full();
  double sum = 0;
  for (const Cell& cell : cells_of(moving.pose, fixed.pose)) {
    if (holds(cell.bounds, offset)) sum += depth_in(cell, offset);
  }
  return sum;
}

double Field::depth_on_cut(const Cut::Obstacle& obstacle, double t, Vec offset) {
  double sum = 0;
  for (std::size_t index = obstacle.first_stretch; index < obstacle.end_stretch; ++index) {
    const Cut::Stretch& stretch = cut_.stretches[index];
    if (stretch.low >= t) break;
    if (t < stretch.high) sum += depth_in(cells_[stretch.cell], offset);
  }
  work += 8 + obstacle.end_stretch - obstacle.first_stretch;
  return sum;
}

void Field::add_stretch(const Cell& cell, const Line& line) {
  double low = -kEndless;
  double high = kEndless;
  work += 12 + 3 * (cell.end_side - cell.first_side);
  for (const Side& side : sides_of(cell)) {
    const double clear = side.limit - dot(side.normal, line.from);
    const double rate = dot(side.normal, line.along);
    if (rate > kParallel) {
      high = std::min(high, clear / rate);
    } else if (rate < -kParallel) {
      low = std::max(low, clear / rate);
    } else if (clear <= tolerance) {
      return;
    }
  }
  if (low + tolerance < high) cut_.stretches.push_back({low, high, static_cast<std::size_t>(&cell - cells_.data())});
}

void Field::add_obstacle(std::size_t item, std::size_t first_stretch) {
  const std::span own = std::span(cut_.stretches).subspan(first_stretch);
  if (own.empty()) return;
  // The cell breaks ties, so that sums come out the same with any library's sort.
  std::ranges::sort(own, [](const Cut::Stretch& a, const Cut::Stretch& b) {
    return a.low != b.low ? a.low < b.low : a.cell < b.cell;
  });
  double high = own.front().high;
  cut_.contacts.push_back(own.front().low);
  for (const Cut::Stretch& stretch : own) {
    if (stretch.low > high - tolerance) {
      cut_.contacts.push_back(high);
      cut_.contacts.push_back(stretch.low);
    }
    high = std::max(high, stretch.high);
  }
  cut_.contacts.push_back(high);
  cut_.obstacles.push_back({item, own.front().low, high, first_stretch, cut_.stretches.size()});
  work += 10 * own.size();
}

const Cut& Field::cut(std::size_t pose, const Line& line, std::span<const Item> items, std::size_t skipped) {
  forget_if_full();
  cut_.stretches.clear();
  cut_.obstacles.clear();
  cut_.contacts.clear();
  const Vec behind = shapes.poses[pose].size * -1;
  for (std::size_t index = 0; index < items.size(); ++index) {
    const Item& fixed = items[index];
    const Line relative{line.from - fixed.at, line.along};
    if (index == skipped || !passes(relative, {behind, shapes.poses[fixed.pose].size}, tolerance)) continue;
    const std::size_t first_stretch = cut_.stretches.size();
    for (const Cell& cell : cells_of(pose, fixed.pose)) {
      if (passes(relative, cell.bounds, tolerance)) add_stretch(cell, relative);
    }
    add_obstacle(index, first_stretch);
  }
  work += 30 + 4 * items.size();
  return cut_;
}

}  // namespace steelpost::optimise::nesting
