#include "sim/inspection.hpp"

#include "kernel/job/job_generated.h"
#include "sim/part/details.hpp"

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

bool sane_bar(const fb::BarShape* bar) {
  const auto sane_arc = [&](const fb::BarArc* arc) {
    return arc->segment() < bar->segments()->size() && sane({arc->pitch_mm()});
  };
  if (bar->arcs() != nullptr && !all(bar->arcs(), sane_arc)) return false;
  return bar->segments()->size() > 0 && all(bar->segments(), [](const fb::BarSegment* segment) {
           return sane({segment->twist_deg(), segment->bend_deg(), segment->radius_mm(), segment->length_mm()});
         });
}

bool sane_bent_wire(const fb::BentWire* wire) {
  const auto sane_point = [](const fb::SpacePoint* point) {
    return sane({point->x_mm(), point->y_mm(), point->z_mm()});
  };
  return sane(*wire->flat_from()) && sane(*wire->flat_to()) && sane({wire->flat_height_mm()}) &&
         sane_point(wire->origin()) && sane_point(wire->x_axis()) && sane_point(wire->z_axis()) &&
         sane_bar(wire->shape());
}

bool sane_girder(const fb::GirderShape& girder, double length_mm) {
  const auto sane_section = [](const fb::GirderSection* section) {
    return section->length_mm() > 0 &&
           sane({section->from_mm(), section->length_mm(), section->shift_mm(), section->flat_mm()});
  };
  return girder.height_mm() > girder.diagonal_mm() && girder.sections()->size() > 0 &&
         all(girder.sections(), sane_section) &&
         sane({length_mm, girder.height_mm(), girder.width_mm(), girder.top_excess_mm(), girder.bottom_excess_mm(),
               girder.top_mm(), girder.bottom_mm(), girder.diagonal_mm(), girder.bend_radius_mm()});
}

bool sane_folds(const fb::FoldedShape& plate) {
  const auto sane_fold = [](const fb::Fold* fold) {
    return sane(fold->at()) && std::abs(norm(point_of(fold->normal())) - 1) < 1e-9 && fold->inner_radius_mm() >= 0 &&
           sane({fold->angle_deg(), fold->inner_radius_mm()});
  };
  return plate.thickness_mm() > 0 && sane({plate.thickness_mm(), plate.tensile_mpa()}) && plate.folds()->size() > 0 &&
         all(plate.folds(), sane_fold);
}

bool sane_item(const fb::Item* item) {
  if (const fb::GirderShape* girder = item->shape_as_GirderShape()) return sane_girder(*girder, item->length_mm());
  if (const fb::FoldedShape* plate = item->shape_as_FoldedShape()) return sane_folds(*plate);
  if (const fb::BarShape* bar = item->shape_as_BarShape()) return sane_bar(bar);
  if (const fb::BentMeshShape* bent = item->shape_as_BentMeshShape()) return all(bent->wires(), sane_bent_wire);
  if (const fb::MeshShape* mesh = item->shape_as_MeshShape()) {
    return all(mesh->wires(), [](const fb::Wire* wire) { return sane(wire->from()) && sane(wire->to()); }) &&
           all(mesh->welds(), [](const fb::Point* weld) { return sane(*weld); });
  }
  const fb::PartShape* part = item->shape_as_PartShape();
  const auto sane_wall = [](const fb::Wall* wall) {
    return sane_contour(wall->outline()) && all(wall->openings(), sane_contour);
  };
  return part->walls()->size() > 0 && all(part->walls(), sane_wall) && details_are_sane(*part);
}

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
  if (job.blanks() != nullptr && !all(job.blanks(), sane_item)) return false;
  return job.stock()->size() > 0 && all(job.items(), sane_item) && all(job.pieces(), sane_piece) &&
         all(job.stock(), sane_stock);
}

}  // namespace steelpost::sim
