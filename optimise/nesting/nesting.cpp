#include "optimise/nesting/nesting.hpp"

#include <numeric>

#include "optimise/nesting/boxes.hpp"

namespace steelpost::optimise::nesting {
namespace {

Detail detail_for(Effort effort) { return effort == Effort::thorough ? Detail{0.004, 48} : Detail{0.015, 24}; }

// The steps that the whole problem may take. They grow with the pieces up to a limit, and with the different parts
// without one. Most of the work goes into shortening the last sheet, which is worth little after very many equal
// ones, so a part with such a count is taken as a few pieces.
double work_for(const Problem& problem, Effort effort) {
  constexpr std::uint64_t kVeryMany = 10'000;
  constexpr std::uint64_t kFew = 21;
  double pieces = 0;
  double counted = 0;
  for (const Part& part : problem.parts) {
    pieces += static_cast<double>(part.count);
    counted += static_cast<double>(part.count > kVeryMany ? kFew : part.count);
  }
  const double normal = 2e6 * std::min(counted - 1, 80.0) + 3e5 * static_cast<double>(problem.parts.size());
  const double share = std::min(1.0, pieces / 20);
  switch (effort) {
    case Effort::none: return 0;
    case Effort::quick: return normal / 4;
    case Effort::normal: return normal;
    case Effort::thorough: break;
  }
  return 10 * normal + 3e10 * share * share;
}

double tolerance_for(const Problem& problem) {
  double widest = 0;
  for (const Plate& plate : problem.plates) widest = std::max(widest, plate.size.y);
  return 1e-9 * widest;
}

class Planner {
 public:
  Planner(const Problem& problem, Effort effort)
      : problem_(problem),
        shapes_(problem, detail_for(effort)),
        field_(shapes_, tolerance_for(problem)),
        packer_(field_),
        work_limit_(static_cast<std::uint64_t>(work_for(problem, effort))),
        plates_(problem.plates.size()) {
    std::iota(plates_.begin(), plates_.end(), 0U);
    std::ranges::stable_sort(
        plates_, {}, [&](std::size_t plate) { return std::pair(problem.plates[plate].source, area_of_plate(plate)); });
    for (const Plate& plate : problem.plates) supply_.push_back(plate.count);
    order_parts();
  }

  std::optional<std::vector<Sheet>> run() {
    std::vector<Sheet> sheets;
    while (true) {
      std::erase_if(demand_.order, [&](std::size_t part) { return demand_.left[part] == 0; });
      if (demand_.order.empty()) return sheets;
      std::optional<Start> start = first_layout();
      if (!start) return std::nullopt;
      improve(*start);
      sheets.push_back(take(*start));
    }
  }

 private:
  struct Start {
    std::size_t plate = 0;
    Filling filling;
  };

  [[nodiscard]] double area_of_plate(std::size_t plate) const {
    return problem_.plates[plate].size.x * problem_.plates[plate].size.y;
  }

  // Shapes are grown by half the spacing, and so is the room.
  [[nodiscard]] double border() const { return problem_.margin - problem_.spacing / 2; }
  [[nodiscard]] Vec room_of(std::size_t plate) const { return problem_.plates[plate].size - Vec{2, 2} * border(); }

  [[nodiscard]] bool takes(std::size_t plate, std::size_t part) const {
    const Shape& shape = shapes_.of_part[part];
    for (std::size_t pose = shape.first_pose; pose < shape.end_pose; ++pose) {
      if (field_.fits(pose, room_of(plate))) return true;
    }
    return false;
  }

  // First those that need a large plate, and then by the size of their boxes: a ring comes before what it can hold.
  void order_parts() {
    std::vector<std::pair<double, double>> hardness;
    for (std::size_t part = 0; part < problem_.parts.size(); ++part) {
      const auto smallest = std::ranges::find_if(plates_, [&](std::size_t plate) {
        return problem_.plates[plate].source == Plate::Source::bought && takes(plate, part);
      });
      hardness.emplace_back(smallest == plates_.end() ? kEndless : area_of_plate(*smallest),
                            shapes_.of_part[part].box_area);
      demand_.order.push_back(part);
      demand_.left.push_back(problem_.parts[part].count);
    }
    std::ranges::stable_sort(demand_.order, std::greater{}, [&](std::size_t part) { return hardness[part]; });
    demand_.most_places = problem_.most_places;
  }

  [[nodiscard]] double area_left() const {
    double area = 0;
    for (const std::size_t part : demand_.order)
      area += shapes_.of_part[part].area * static_cast<double>(demand_.left[part]);
    return area;
  }

  // The field's work once `share` of what is left until `limit` is done.
  [[nodiscard]] std::uint64_t until(double share, std::uint64_t limit) const {
    const std::uint64_t left = limit - std::min(limit, field_.work);
    return field_.work + static_cast<std::uint64_t>(std::min(share, 1.0) * static_cast<double>(left));
  }

  // A remnant is used if any part fits it, and another plate if the hardest part does. Of the plates of one source, a
  // larger one must be filled clearly better.
  std::optional<Start> first_layout() {
    constexpr double kClearlyBetter = 0.03;
    constexpr double kMostFill = 0.92;
    constexpr int kMostTried = 6;
    const double area = area_left();
    std::optional<Start> best;
    double needed_fill = 0;
    int tried = 0;
    for (const std::size_t plate : plates_) {
      const Plate::Source source = problem_.plates[plate].source;
      if (best && (source != problem_.plates[best->plate].source || tried == kMostTried ||
                   needed_fill > std::min(kMostFill, area / area_of_plate(plate)))) {
        break;
      }
      const auto hardest = std::span(demand_.order).first(source == Plate::Source::remnant ? demand_.order.size() : 1);
      if (supply_[plate] == 0 || std::ranges::none_of(hardest, [&](std::size_t part) { return takes(plate, part); }))
        continue;
      ++tried;
      Filling filling =
          packer_.pack(room_of(plate), demand_, until(std::max(0.02, area_of_plate(plate) / area), work_limit_));
      const double fill = field_.area_of(filling.layout) / area_of_plate(plate);
      if (fill <= needed_fill) continue;
      needed_fill = fill + kClearlyBetter * std::min(1.0, fill / kMostFill);
      best = Start{plate, std::move(filling)};
    }
    return best;
  }

  [[nodiscard]] std::uint64_t repeats_of(const Start& start) const {
    std::uint64_t repeat = supply_[start.plate];
    for (const std::size_t part : demand_.order) {
      const std::uint64_t placed = demand_.left[part] - start.filling.demand.left[part];
      if (placed > 0) repeat = std::min(repeat, demand_.left[part] / placed);
    }
    return repeat;
  }

  // A sheet gets the share of the work that it has of the steel, but the last one must have some.
  void improve(Start& start) {
    constexpr double kMostShareOfFullSheet = 0.7;
    Filling& filling = start.filling;
    const double share = field_.area_of(filling.layout) * static_cast<double>(repeats_of(start)) / area_left();
    const std::uint64_t limit =
        until(filling.demand.is_met() ? 1 : std::min(share, kMostShareOfFullSheet), work_limit_);
    drop_in(filling, field_, until(0.4, limit));
    // A layout made by dropping alone is of no use unless it is finished.
    const std::uint64_t items = filling.layout.items.size();
    if (field_.work + items * (50'000 + 200 * items) < until(0.6, limit)) {
      Filling afresh{{filling.layout.room, {}}, demand_};
      drop_in(afresh, field_, until(0.6, limit));
      if (is_better(afresh.layout, filling.layout, field_)) filling = std::move(afresh);
    }
    squeeze_in(filling, field_, random_, limit);
    if (filling.demand.is_met()) shorten(filling.layout, field_, random_, work_limit_);
  }

  Sheet take(const Start& start) {
    Sheet sheet{start.plate, repeats_of(start), {}};
    supply_[start.plate] -= sheet.repeat;
    for (const Item& item : start.filling.layout.items) {
      const Pose& pose = field_.pose(item);
      demand_.left[pose.part] -= sheet.repeat;
      sheet.places.push_back({pose.part, pose.turn, item.at + pose.origin + Vec{border(), border()}});
    }
    return sheet;
  }

  const Problem& problem_;
  Shapes shapes_;
  Field field_;
  BoxPacker packer_;
  Random random_{1};
  std::uint64_t work_limit_;
  std::vector<std::size_t> plates_;  // in the order in which they are tried
  std::vector<std::uint64_t> supply_;
  Demand demand_;
};

}  // namespace

std::optional<std::vector<Sheet>> nest(const Problem& problem, Effort effort) { return Planner(problem, effort).run(); }

}  // namespace steelpost::optimise::nesting
