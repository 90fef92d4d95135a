#include "drivers/parts/torch_path.hpp"

#include <numeric>

#include "drivers/job/program.hpp"
#include "kernel/part/kerf.hpp"

namespace steelpost::drivers {
namespace {

using kernel::TorchEdge;

// How much of the tolerance an inner corner may use; the rest is for the machine, whose lag does not shrink with it.
constexpr double kCornerShare = 0.85;
constexpr double kLeastForMachineMm = 0.065;
constexpr double kLeastLeadInMm = 5;
constexpr std::size_t kStartsTried = 16;
// A path's lead-in is an edge too, and a cut in the middle of an edge adds one.
constexpr std::size_t kMostPathEdges = Program::kMostContourEdges - 2;

Edge mirror(const Edge& edge) { return {{edge.from.x, -edge.from.y}, {edge.to.x, -edge.to.y}, -edge.sweep}; }

// A step lower than half the kerf has no offset of its own. It becomes the arc that the torch leaves there, from the
// straight `floor` before it to its top. Whether that is near enough is for the check of the whole wall to say.
void ease_step(Edge& floor, Edge& step, double half_kerf_mm, double allowance_mm) {
  constexpr double kRoomMm = 0.05;
  const double radius_mm = half_kerf_mm + kRoomMm;
  if (floor.is_arc() || step.length_mm() > radius_mm) return;
  const Point along = floor.direction_at(1);
  const Point rise = step.to - step.from;
  const Angle turn = kernel::angle_between(along, step.direction_at(0));
  const double height_mm = cross(along, rise);
  if (height_mm <= 0 || step.length_mm() >= half_kerf_mm * kernel::tangent(turn * 0.5) - allowance_mm) return;
  const double run_mm = std::sqrt(height_mm * (2 * radius_mm - height_mm));
  const double back_mm = run_mm - dot(along, rise);
  if (back_mm <= 0 || back_mm >= floor.length_mm()) return;
  floor.to = floor.to - along * back_mm;
  step = {floor.to, step.to, kernel::arc_tangent(run_mm, radius_mm - height_mm)};
}

class Planner {
 public:
  Planner(const TorchTask& task, Remarks& remarks)
      : task_(task), remarks_(remarks), contour_(*task.contour), burnt_(task.burnt), kerf_{task.row.kerf_mm} {
    burnt_.resize(contour_.size(), true);
    if (task.mirrored) std::ranges::transform(contour_, contour_.begin(), mirror);
    reversed_ = (kernel::area_mm2(contour_) > 0) != task.is_opening;
    if (reversed_) {
      kernel::reverse(contour_);
      std::reverse(burnt_.begin(), burnt_.end());
    }
    ease_steps();
  }

  std::vector<TorchCut> run() {
    std::vector<TorchEdge> storage(kernel::kerf_storage_needed(contour_.size()));
    const kernel::KerfOffset offset = kernel::offset_by_kerf(contour_, kerf_, allowance(), storage);
    if (offset.refusal == kernel::KerfRefusal::corner_too_sharp) {
      remarks_.error("SharpCorner", task_.line,
                     {"has an inner corner at ", seen(offset.where), " that a kerf of ", kerf_, " cannot cut within ",
                      task_.tolerance, ". Round the corner, or raise tolerance_mm."});
    } else if (offset.refusal != kernel::KerfRefusal::none) {
      refuse_as_narrow(offset.where);
    }
    if (offset.refusal != kernel::KerfRefusal::none) return {};

    std::vector<TorchCut> cuts;
    const auto is_cut = [&](const TorchEdge& edge) { return burnt_[edge.after] || burnt_[edge.before]; };
    const auto first_uncut = std::ranges::find_if_not(offset.path, is_cut);
    if (first_uncut == offset.path.end()) {
      cuts.push_back(cut_along(from_best_start(offset.path), offset.path));
      return cuts;
    }
    std::rotate(offset.path.begin(), first_uncut, offset.path.end());
    for (auto first = offset.path.begin();
         (first = std::find_if(first, offset.path.end(), is_cut)) != offset.path.end();) {
      const auto start = first;
      std::vector<Edge> edges;
      for (; first != offset.path.end() && is_cut(*first); ++first) edges.push_back(first->edge);
      run_out(edges, *start, *(first - 1));
      cuts.push_back(cut_along(std::move(edges), {start, first}));
    }
    return cuts;
  }

 private:
  [[nodiscard]] Length allowance() const {
    return {std::clamp(task_.tolerance.mm - kLeastForMachineMm, 0.0, task_.tolerance.mm * kCornerShare)};
  }

  void ease_steps() {
    const double allowance_mm = allowance().mm;
    for (std::size_t index = 0; index < contour_.size(); ++index) {
      const std::size_t next = (index + 1) % contour_.size();
      if (!burnt_[index] || !burnt_[next]) continue;
      ease_step(contour_[index], contour_[next], kerf_.mm / 2, allowance_mm);
      // A step down is a step up, run backwards in a mirror.
      Edge floor = mirror(contour_[next].reversed());
      Edge step = mirror(contour_[index].reversed());
      ease_step(floor, step, kerf_.mm / 2, allowance_mm);
      contour_[next] = mirror(floor).reversed();
      contour_[index] = mirror(step).reversed();
    }
  }

  // Where a cut would wrap round the corner to a rolled edge, it goes straight on instead.
  void run_out(std::vector<Edge>& edges, const TorchEdge& first, const TorchEdge& last) const {
    constexpr double kLeastSine = 0.2;
    const auto straighten = [&](const TorchEdge& corner, std::size_t beside) {
      const Edge& rolled = contour_[beside];
      if (task_.run_out.mm == 0 || edges.size() < 2 || burnt_[beside] || corner.edge.sweep.deg >= 0 ||
          rolled.is_arc() || std::abs(rolled.to.y - rolled.from.y) > 0.1) {
        return;
      }
      const Point along = edges.back().direction_at(0);
      const double length_mm = (task_.run_out + kerf_ * 0.5).mm / std::max(kLeastSine, std::abs(along.y));
      edges.back() = {edges.back().from, edges.back().from + along * length_mm, {}};
    };
    straighten(last, last.before);
    kernel::reverse(edges);
    straighten(first, first.after);
    kernel::reverse(edges);
  }

  [[nodiscard]] Length lead_in_at(const Edge& edge, double share) const {
    return kernel::lead_in_radius(contour_, edge.point_at(share), edge.direction_at(share), kerf_,
                                  {std::max(kLeastLeadInMm, task_.row.thickness_mm)});
  }

  // A closed cut starts in the middle of one of its longest edges: the one with the most room beside it.
  [[nodiscard]] std::vector<Edge> from_best_start(std::span<const TorchEdge> path) const {
    std::vector<std::size_t> by_length(path.size());
    std::iota(by_length.begin(), by_length.end(), 0U);
    std::ranges::stable_sort(by_length, std::greater{},
                             [&](std::size_t index) { return path[index].edge.length_mm(); });
    by_length.resize(std::min(by_length.size(), kStartsTried));
    const std::size_t best = *std::ranges::max_element(
        by_length, {}, [&](std::size_t index) { return lead_in_at(path[index].edge, 0.5).mm; });
    std::vector<Edge> edges{path[best].edge.between(0.5, 1)};
    for (std::size_t step = 1; step < path.size(); ++step) edges.push_back(path[(best + step) % path.size()].edge);
    edges.push_back(path[best].edge.between(0, 0.5));
    return edges;
  }

  // The burnt edges that a stretch of path makes. A fillet too tight for the kerf has no path of its own, so this
  // spreads from the edges that have one to their burnt neighbours.
  [[nodiscard]] std::vector<std::size_t> edges_made_by(std::span<const TorchEdge> path) const {
    const std::size_t count = contour_.size();
    std::vector<bool> made(count);
    for (const TorchEdge& each : path) {
      for (const std::size_t beside : {each.after, each.before}) made[beside] = burnt_[beside];
    }
    for (std::size_t step = 0; step < 2 * count; ++step) {
      const std::size_t ahead = (step + 1) % count;
      const std::size_t behind = count - 1 - ahead;
      if (made[step % count] && burnt_[ahead]) made[ahead] = true;
      if (made[(behind + 1) % count] && burnt_[behind]) made[behind] = true;
    }
    std::vector<std::size_t> edges;
    for (std::size_t index = 0; index < count; ++index) {
      if (made[index]) edges.push_back(reversed_ ? count - 1 - index : index);
    }
    return edges;
  }

  TorchCut cut_along(std::vector<Edge> edges, std::span<const TorchEdge> stretch) {
    TorchCut cut{.edges = edges_made_by(stretch)};
    for (std::size_t first = 0; first < edges.size();) {
      const Length radius = lead_in_at(edges[first], 0);
      if (radius.mm == 0) {
        refuse_as_narrow(edges[first].from);
        break;
      }
      std::size_t end = std::min(edges.size(), first + kMostPathEdges);
      // The next path needs room for a lead-in of its own.
      while (end < edges.size() && end > first + 1 && lead_in_at(edges[end], 0).mm == 0) --end;
      TorchPath& path =
          cut.paths.emplace_back(1, kernel::lead_in(edges[first].from, edges[first].direction_at(0), radius));
      path.insert(path.end(), &edges[first], &edges[end - 1] + 1);
      if (task_.mirrored) std::ranges::transform(path, path.begin(), mirror);
      first = end;
    }
    return cut;
  }

  void refuse_as_narrow(Point where) {
    remarks_.error("KerfTooWide", task_.line,
                   {"has a slot or curve at ", seen(where), " too narrow for the torch's kerf of ", kerf_,
                    " and its pierce. Widen it, or make it another way."});
  }

  [[nodiscard]] Point seen(Point point) const { return {point.x, task_.mirrored ? -point.y : point.y}; }

  const TorchTask& task_;
  Remarks& remarks_;
  Contour contour_;
  std::vector<bool> burnt_;
  Length kerf_;
  bool reversed_ = false;
};

}  // namespace

std::vector<TorchCut> plan_torch(const TorchTask& task, Remarks& remarks) { return Planner(task, remarks).run(); }

}  // namespace steelpost::drivers
