#include "drivers/parts/torch_path.hpp"

#include <numeric>

#include "drivers/job/program.hpp"
#include "kernel/part/kerf.hpp"

namespace steelpost::drivers {
namespace {

using kernel::TorchEdge;

// How much of the tolerance an inner corner may use; the rest is for the machine.
constexpr double kCornerShare = 0.85;
constexpr double kLeastLeadInMm = 5;
constexpr std::size_t kStartsTried = 16;
// A path's lead-in is an edge too, and a cut in the middle of an edge adds one.
constexpr std::size_t kMostPathEdges = Program::kMostContourEdges - 2;

Edge mirror(const Edge& edge) { return {{edge.from.x, -edge.from.y}, {edge.to.x, -edge.to.y}, -edge.sweep}; }

class Planner {
 public:
  Planner(const TorchTask& task, Remarks& remarks)
      : task_(task), remarks_(remarks), contour_(*task.contour), burnt_(task.burnt), kerf_{task.row.kerf_mm} {
    burnt_.resize(contour_.size(), true);
    if (task.mirrored) std::ranges::transform(contour_, contour_.begin(), mirror);
    if ((kernel::area_mm2(contour_) > 0) != task.is_opening) {
      kernel::reverse(contour_);
      std::reverse(burnt_.begin(), burnt_.end());
    }
  }

  std::vector<TorchCut> run() {
    std::vector<TorchEdge> storage(kernel::kerf_storage_needed(contour_.size()));
    const kernel::KerfOffset offset = kernel::offset_by_kerf(contour_, kerf_, task_.tolerance * kCornerShare, storage);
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
      cuts.push_back(cut_along(from_best_start(offset.path), {kernel::length_mm(contour_)}));
      return cuts;
    }
    std::rotate(offset.path.begin(), first_uncut, offset.path.end());
    for (auto first = offset.path.begin();
         (first = std::find_if(first, offset.path.end(), is_cut)) != offset.path.end();) {
      std::vector<Edge> edges;
      Length length;
      for (; first != offset.path.end() && is_cut(*first); ++first) {
        edges.push_back(first->edge);
        if (first->after == first->before) length.mm += contour_[first->after].length_mm();
      }
      cuts.push_back(cut_along(std::move(edges), length));
    }
    return cuts;
  }

 private:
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

  TorchCut cut_along(std::vector<Edge> edges, Length length) {
    TorchCut cut{.edge_length = length};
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
};

}  // namespace

std::vector<TorchCut> plan_torch(const TorchTask& task, Remarks& remarks) { return Planner(task, remarks).run(); }

}  // namespace steelpost::drivers
