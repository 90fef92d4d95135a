#include "optimise/nesting/boxes.hpp"

namespace steelpost::optimise::nesting {
namespace {

using Block = BoxPacker::Block;
using Rule = BoxPacker::Rule;

bool contains(const Bounds& outer, const Bounds& inner) {
  return outer.low.x <= inner.low.x && outer.low.y <= inner.low.y && outer.high.x >= inner.high.x &&
         outer.high.y >= inner.high.y;
}

void add_if_new(Block block, std::vector<Block>& blocks) {
  const auto is_alike = [&](const Block& known) {
    const Vec apart = known.size - block.size;
    return dot(apart, apart) < 1e-12 * dot(block.size, block.size);
  };
  if (std::ranges::none_of(blocks, is_alike)) blocks.push_back(std::move(block));
}

// The smallest box round the two poses, of those in which they touch on some lines that run `along`.
Block closest_pair(std::size_t fixed, std::size_t moving, Vec along, Field& field) {
  constexpr int kSteps = 5;
  constexpr double kMostShift = 0.5;
  const Item first{fixed, {}};
  const Vec size = field.shapes.poses[moving].size;
  Block best{{kEndless, kEndless}, {}};
  for (int step = -kSteps; step <= kSteps; ++step) {
    const Line line{size * (kMostShift * step / kSteps), along};
    for (const double t : field.cut(moving, line, {&first, 1}).contacts) {
      const Vec at = line.at(t);
      Bounds both{{}, field.pose(first).size};
      both.include(at);
      both.include(at + size);
      if (both.area() < best.size.x * best.size.y)
        best = {both.size(), {{fixed, both.low * -1}, {moving, at - both.low}}};
    }
  }
  return best;
}

// All the largest rectangles that no box lies in.
class FreeRoom {
 public:
  FreeRoom(Vec room, double least_side, Field& field) : free_{{{}, room}}, least_side_(least_side), field_(field) {}

  // Takes room for one of the blocks, and adds its items. False where none fits.
  bool place(const std::vector<Block>& blocks, Rule rule, std::vector<Item>& items) {
    const Block* best = nullptr;
    Vec corner;
    std::pair least{kEndless, kEndless};
    for (const Block& block : blocks) {
      for (const Bounds& room : free_) {
        const Vec spare = room.size() - block.size;
        if (std::min(spare.x, spare.y) < -field_.tolerance / 2) continue;
        const auto cost = cost_of(rule, room.low, block.size, spare);
        if (cost >= least) continue;
        least = cost;
        best = &block;
        corner = room.low;
      }
    }
    field_.work += 10 + 2 * blocks.size() * free_.size();
    if (best == nullptr) return false;
    for (const Item& item : best->items) items.push_back({item.pose, item.at + corner});
    take({corner, corner + best->size});
    return true;
  }

 private:
  static std::pair<double, double> cost_of(Rule rule, Vec corner, Vec size, Vec spare) {
    if (rule == Rule::nearest_end) return {corner.x + size.x, corner.y};
    if (rule == Rule::tightest_fit) return {std::min(spare.x, spare.y), corner.x};
    return {(size.x > size.y) == (rule == Rule::lying) ? 0 : 1, corner.x + 1e-6 * corner.y};
  }

  void take(const Bounds& box) {
    std::vector<Bounds> split;
    std::erase_if(free_, [&](const Bounds& room) {
      if (room.low.x >= box.high.x || room.high.x <= box.low.x || room.low.y >= box.high.y ||
          room.high.y <= box.low.y) {
        return false;
      }
      split.insert(split.end(), {{room.low, {box.low.x, room.high.y}},
                                 {room.low, {room.high.x, box.low.y}},
                                 {{box.high.x, room.low.y}, room.high},
                                 {{room.low.x, box.high.y}, room.high}});
      return true;
    });
    std::erase_if(split, [&](const Bounds& room) { return std::min(room.size().x, room.size().y) < least_side_; });
    std::ranges::stable_sort(split, std::greater{}, &Bounds::area);
    for (const Bounds& room : split) {
      if (std::ranges::none_of(free_, [&](const Bounds& other) { return contains(other, room); }))
        free_.push_back(room);
    }
    field_.work += 200 + 2 * (1 + split.size()) * free_.size();
  }

  std::vector<Bounds> free_;
  double least_side_;
  Field& field_;
};

}  // namespace

bool is_better(const Layout& layout, const Layout& other, const Field& field) {
  constexpr double kRounding = 1e-9;
  const double gain = field.area_of(layout) - field.area_of(other);
  if (std::abs(gain) > kRounding * field.area_of(other)) return gain > 0;
  return field.length_of(layout) < field.length_of(other) - field.tolerance;
}

const std::vector<Block>& BoxPacker::singles_of(std::size_t part) {
  std::vector<Block>& singles = blocks_[part].singles;
  if (!singles.empty()) return singles;
  const Shape& shape = field_.shapes.of_part[part];
  for (std::size_t pose = shape.first_pose; pose < shape.end_pose; ++pose) {
    add_if_new({field_.shapes.poses[pose].size, {{pose, {}}}}, singles);
  }
  return singles;
}

const BoxPacker::Pairs& BoxPacker::pairs_of(std::size_t part) {
  constexpr double kWorthPairing = 0.97;
  std::optional<Pairs>& pairs = blocks_[part].pairs;
  if (pairs) return *pairs;
  pairs.emplace();
  const Shape& shape = field_.shapes.of_part[part];
  if (shape.area > kWorthPairing * shape.box_area) return *pairs;
  std::vector<Block> found;
  for (std::size_t fixed = shape.first_pose; fixed < shape.end_pose; ++fixed) {
    for (std::size_t moving = fixed + 1; moving < shape.end_pose; ++moving) {
      // Equal parts lie into each other head to tail.
      if (dot(field_.shapes.poses[fixed].turn, field_.shapes.poses[moving].turn) > 1e-9 - 1) continue;
      for (const Vec along : {Vec{1, 0}, Vec{0, 1}}) found.push_back(closest_pair(fixed, moving, along, field_));
    }
  }
  const auto area = [](const Block& block) { return block.size.x * block.size.y; };
  const auto longer_side = [](const Block& block) { return std::max(block.size.x, block.size.y); };
  std::ranges::stable_sort(found, {}, area);
  for (const Block& block : found) {
    if (area(block) > 2 * kWorthPairing * shape.box_area) break;
    const auto style = std::ranges::find_if(*pairs, [&](const std::vector<Block>& known) {
      return known.empty() || std::abs(longer_side(known.front()) / longer_side(block) - 1) < 0.01;
    });
    if (style != pairs->end()) add_if_new(block, *style);
  }
  return *pairs;
}

Filling BoxPacker::pack_by(Rule rule, std::optional<std::size_t> pairing, Vec room, const Demand& demand) {
  double least_side = kEndless;
  for (const std::size_t part : demand.order) {
    for (const Block& block : singles_of(part)) least_side = std::min({least_side, block.size.x, block.size.y});
  }
  FreeRoom free(room, least_side - field_.tolerance, field_);
  Filling filling{{room, {}}, demand};
  std::vector<Item>& items = filling.layout.items;
  for (const std::size_t part : demand.order) {
    std::uint64_t& left = filling.demand.left[part];
    while (pairing && left >= 2 && items.size() + 2 <= demand.most_places &&
           free.place(pairs_of(part).at(*pairing), rule, items))
      left -= 2;
    while (left > 0 && filling.has_place() && free.place(singles_of(part), rule, items)) --left;
  }
  return filling;
}

Filling BoxPacker::pack(Vec room, const Demand& demand, std::uint64_t work_limit) {
  Filling best = pack_by(Rule::nearest_end, 0, room, demand);
  const bool has_pairs = std::ranges::any_of(
      demand.order, [&](std::size_t part) { return blocks_[part].pairs && !blocks_[part].pairs->front().empty(); });
  for (const std::optional<std::size_t> pairing : {std::optional<std::size_t>(0), {}, {1}}) {
    for (const Rule rule : {Rule::nearest_end, Rule::tightest_fit, Rule::lying, Rule::standing}) {
      if (field_.work >= work_limit || (pairing == 0U ? rule == Rule::nearest_end : !has_pairs)) continue;
      Filling other = pack_by(rule, pairing, room, demand);
      if (is_better(other.layout, best.layout, field_)) best = std::move(other);
    }
  }
  return best;
}

}  // namespace steelpost::optimise::nesting
