#include <algorithm>
#include <cmath>
#include <initializer_list>

#include "kernel/job/job_generated.h"
#include "sim/conversions.hpp"
#include "sim/inspection.hpp"

// The kernel verifies what moves the machine. This bounds what only the models read, so that none hangs or crashes.
namespace steelpost::sim {
namespace {

// False for NaN too.
bool sane(std::initializer_list<double> values) {
  return std::ranges::all_of(values, [](double value) { return std::abs(value) <= 1e7; });
}

bool sane(const fb::Point& point) { return sane({point.x_mm(), point.y_mm()}); }

template <typename Vector, typename Check>
bool all(const Vector* vector, Check check) {
  return std::all_of(vector->begin(), vector->end(), check);
}

bool sane_vertex(const fb::Vertex* vertex) { return sane(vertex->at()) && std::abs(vertex->sweep_deg()) <= 270; }

bool sane_contour(const fb::Contour* contour) {
  return contour->vertices()->size() > 1 && all(contour->vertices(), sane_vertex);
}

bool sane_part(const fb::PartShape& part) {
  const auto has_place = [](const auto* detail) {
    return detail->face() <= fb::Face::MAX && detail->reference() <= fb::Reference::MAX;
  };
  const auto sane_wall = [](const fb::Wall* wall) {
    return sane_contour(wall->outline()) && all(wall->openings(), sane_contour);
  };
  const auto sane_line = [&](const fb::Line* line) {
    return has_place(line) && line->vertices()->size() > 0 && all(line->vertices(), sane_vertex);
  };
  const auto sane_recess = [&](const fb::Recess* recess) {
    return has_place(recess) && sane(recess->from()) && sane(recess->to()) &&
           sane({recess->diameter_mm(), recess->depth_mm(), recess->cone_deg(), recess->pitch_mm()});
  };
  const auto sane_slope = [&](const fb::Slope* slope) {
    return has_place(slope) && sane(slope->from()) && sane(slope->to()) &&
           point_of(slope->from()) != point_of(slope->to()) &&
           sane({slope->start_height_mm(), slope->thickness_mm()}) && std::abs(slope->sweep_deg()) <= 270 &&
           std::abs(slope->angle_deg()) < 89;
  };
  return part.walls()->size() > 0 && all(part.walls(), sane_wall) && all(part.lines(), sane_line) &&
         all(part.recesses(), sane_recess) && all(part.slopes(), sane_slope);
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
  return sane_part(*item->shape_as_PartShape());
}

}  // namespace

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
