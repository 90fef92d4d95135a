#pragma once

#include "postproc/formats/pss/record.hpp"
#include "postproc/sections/sections.hpp"

// From a MEMBER to parts. A member has x along its centre line, and is drawn with y to the left and z downwards.
namespace steelpost::postproc::pss {

// A member is one piece, or one for each section of a composite one.
struct Piece {
  drivers::Part part;
  Pose in_member;  // of the part's system
  double girth_mm = 0;
  bool lacks_width = false;  // a plate, until it has its outline

  [[nodiscard]] bool is_plate() const { return part.section.kind == kernel::SectionKind::plate; }
  // Its extent in Y and Z.
  [[nodiscard]] Point size() const {
    return {part.section.height.mm, (is_plate() ? part.section.web : part.section.width).mm};
  }
  // Moves the part's origin to `corner`, and with it the outlines and bevels that it has.
  void start_at(Point corner);
};

// A member's pieces, as the sections alone give them: of no length, and each with its origin at x = 0.
std::vector<Piece> pieces_of(const Record& section, std::span<const SectionRow> own_rows, Remarks& remarks);

// Each of these adds a kind of work, in this order.
void cut(std::span<const Record> cutouts, std::span<Piece> pieces, Remarks& remarks);
void add_fold(const Record& bend, Piece& piece);
// `bends` are needed for a hole that is given on the bent part.
void add_holes(std::span<const Record> holes, std::span<const Record> bends, std::span<Piece> pieces, Remarks& remarks);
void add_signature(const Record& signature, std::span<Piece> pieces, Remarks& remarks);

// A line of work, in a part's system.
struct Ray {
  Vector from;
  Vector along;
};

// Where a ray that meets the bent plate lies on the flat one.
Ray unbent(const Ray& ray, std::span<const Record> bends, const Piece& piece);

struct MemberShape {
  std::vector<Piece> pieces;  // none for a bought part or a template
  kernel::Box section;        // its bounds in the member's y and z, before any work
  double surface_mm2 = 0;
};

MemberShape shape_of(const Record& member, std::span<const SectionRow> own_rows, Remarks& remarks);

}  // namespace steelpost::postproc::pss
