#include "sim/inspection.hpp"

#include "kernel/job/job_generated.h"
#include "sim/conversions.hpp"

namespace steelpost::sim {
namespace {

bool are_alike(const Measurement& a, const Measurement& b) {
  const auto same_point = [](Point one, Point other) { return distance(one, other) < 1e-3; };
  return std::ranges::equal(a.traces, b.traces, [&](const Trace& one, const Trace& other) {
    return std::ranges::equal(one.points, other.points, same_point);
  });
}

void pass_on(const Measurement& piece, std::vector<Stack>& stacks) {
  if (stacks.empty() || !are_alike(stacks.back().piece, piece)) stacks.push_back({0, piece});
  ++stacks.back().count;
}

}  // namespace

kernel::Placement placement_of(const fb::Piece& piece) {
  return {point_of(piece.origin()), point_of(piece.x_axis()), point_of(piece.y_axis())};
}

bool goes_on(const fb::Item& item) { return item.route() != nullptr && item.stage() + 1U < item.route()->size(); }

Inspection::Inspection(const fb::Job& job, Model& model) : job_(job), model_(model), items_(job.items()->size()) {}

bool Inspection::inspect(std::uint32_t piece) {
  const fb::Piece& stored = *job_.pieces()->Get(piece);
  Measurement measured = model_.take_piece(*job_.items()->Get(stored.item()), placement_of(stored));
  const bool good = measured.defects.empty() && measured.deviation_mm <= kernel::machine_of(job_).tolerance_mm();
  ItemResult& item = items_[stored.item()];
  item.out_of_tolerance += good ? 0 : 1;
  if (goes_on(*job_.items()->Get(stored.item()))) pass_on(measured, item.passed_on);
  const double most_mm = std::max(measured.deviation_mm, item.worst.deviation_mm);
  if (item.formed++ == 0 || std::pair(measured.defects.size(), measured.deviation_mm) >
                                std::pair(item.worst.defects.size(), item.worst.deviation_mm)) {
    item.worst = std::move(measured);
  }
  item.worst.deviation_mm = most_mm;
  return good;
}

}  // namespace steelpost::sim
