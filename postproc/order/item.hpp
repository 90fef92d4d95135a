#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "drivers/severity.hpp"
#include "drivers/workpiece.hpp"
#include "postproc/order/details.hpp"

// One line of an order, whichever format it came in, and what is found about it.
namespace steelpost::postproc {

using drivers::Severity;

enum class ItemKind : std::uint8_t { bar, mesh, cage, girder, part, assembly };
enum class ItemStatus : std::uint8_t { ok, warning, error, skipped };

// Real files repeat ids, so an item is known by its source and line.
struct Item {
  std::string id;
  std::string source;
  std::uint32_t line = 0;
  ItemKind kind = ItemKind::bar;
  ItemStatus status = ItemStatus::ok;
  std::uint64_t count = 0;  // with every multiplier applied
  std::string order;
  std::string element;
  std::string grade;
  drivers::Workpiece workpiece;
  std::string mark;  // its position on the drawing; may be empty
  Shared<Context> context;
  Shared<Extras> extras;
  // Where a bar starts in its Steel block, and how it is turned about z.
  Vector at;
  kernel::Angle heading;

  [[nodiscard]] bool is_to_be_made() const { return status == ItemStatus::ok || status == ItemStatus::warning; }
};

struct Finding {
  Severity severity = Severity::error;
  const char* code = "";
  std::optional<std::size_t> item;  // its place among the items
  std::string source;
  std::uint32_t line = 0;  // 0 where it is about no line
  std::string message;
  std::optional<std::uint32_t> segment;  // of a bar: the one that it is about, or whose bend it is about
  std::optional<kernel::Point> at;       // on a flat mesh
};

const char* name_of(ItemKind kind);
const char* name_of(ItemStatus status);
const char* name_of(Severity severity);
// "Bar 2058"
std::string title_of(const Item& item);

}  // namespace steelpost::postproc
