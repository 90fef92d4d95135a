#include "sim/inspection.hpp"

#include "kernel/job/job_generated.h"

namespace steelpost::sim {
namespace {

Point point_of(const fb::Point& point) { return {point.x_mm(), point.y_mm()}; }

bool sane(std::initializer_list<double> values) {
  return std::ranges::all_of(values, [](double value) { return std::abs(value) <= 1e7; });
}

bool sane(const fb::Point& point) { return sane({point.x_mm(), point.y_mm()}); }

template <typename Vector, typename Check>
bool all(const Vector* vector, Check check) {
  return std::all_of(vector->begin(), vector->end(), check);
}

bool sane_contour(const fb::Contour* contour) {
  return contour->vertices()->size() > 1 && all(contour->vertices(), [](const fb::Vertex* vertex) {
           return sane(vertex->at()) && std::abs(vertex->sweep_deg()) <= 270;
         });
}

bool sane_item(const fb::Item* item) {
  if (const fb::BarShape* bar = item->shape_as_BarShape()) {
    const auto sane_arc = [&](const fb::BarArc* arc) {
      return arc->segment() < bar->segments()->size() && sane({arc->pitch_mm()});
    };
    if (bar->arcs() != nullptr && !all(bar->arcs(), sane_arc)) return false;
    return bar->segments()->size() > 0 && all(bar->segments(), [](const fb::BarSegment* segment) {
             return sane({segment->twist_deg(), segment->bend_deg(), segment->radius_mm(), segment->length_mm()});
           });
  }
  if (const fb::MeshShape* mesh = item->shape_as_MeshShape()) {
    return all(mesh->wires(), [](const fb::Wire* wire) { return sane(wire->from()) && sane(wire->to()); }) &&
           all(mesh->welds(), [](const fb::Point* weld) { return sane(*weld); });
  }
  const fb::PartShape* part = item->shape_as_PartShape();
  const auto sane_wall = [](const fb::Wall* wall) {
    return sane_contour(wall->outline()) && all(wall->openings(), sane_contour);
  };
  const auto sane_mark = [](const fb::Mark* mark) {
    return sane(*mark->at()) && sane({mark->angle_deg(), mark->height_mm()});
  };
  return part->walls()->size() > 0 && all(part->walls(), sane_wall) && all(part->marks(), sane_mark);
}

}  // namespace

Inspection::Inspection(const fb::Job& job, Model& model) : job_(job), model_(model), items_(job.items()->size()) {}

bool Inspection::inspect(std::uint32_t piece) {
  const fb::Piece& stored = *job_.pieces()->Get(piece);
  Measurement measured =
      model_.take_piece(*job_.items()->Get(stored.item()),
                        {point_of(stored.origin()), point_of(stored.x_axis()), point_of(stored.y_axis())});
  const bool good = measured.defects.empty() && measured.deviation_mm <= kernel::machine_of(job_).tolerance_mm();
  ItemResult& item = items_[stored.item()];
  item.out_of_tolerance += good ? 0 : 1;
  const double most_mm = std::max(measured.deviation_mm, item.worst.deviation_mm);
  if (item.formed++ == 0 || std::pair(measured.defects.size(), measured.deviation_mm) >
                                std::pair(item.worst.defects.size(), item.worst.deviation_mm)) {
    item.worst = std::move(measured);
  }
  item.worst.deviation_mm = most_mm;
  return good;
}

bool geometry_is_sane(const fb::Job& job) {
  const auto sane_piece = [](const fb::Piece* piece) {
    const Point x_axis = point_of(piece->x_axis());
    const Point y_axis = point_of(piece->y_axis());
    return sane(piece->origin()) &&
           std::abs(norm(x_axis) - 1) + std::abs(norm(y_axis) - 1) + std::abs(dot(x_axis, y_axis)) < 1e-9;
  };
  const auto sane_stock = [](const fb::Stock* stock) {
    return stock->height_mm() > 0 && stock->modulus_mpa() > 0 &&
           sane({stock->height_mm(), stock->width_mm(), stock->flange_mm(), stock->web_mm(), stock->length_mm(),
                 stock->yield_mpa(), stock->modulus_mpa(), stock->springback_positive_deg(),
                 stock->springback_negative_deg()});
  };
  return job.stock()->size() > 0 && all(job.items(), sane_item) && all(job.pieces(), sane_piece) &&
         all(job.stock(), sane_stock);
}

}  // namespace steelpost::sim
