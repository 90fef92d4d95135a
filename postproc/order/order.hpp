#pragma once

#include <optional>

#include "drivers/remarks.hpp"
#include "drivers/workpiece.hpp"
#include "postproc/order/details.hpp"

// What is to be made, whichever format it came in.
namespace steelpost::postproc {

using drivers::Remarks;
using drivers::Severity;
using drivers::Words;

inline constexpr std::uint32_t kMostPieces = 10'000'000;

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
  std::optional<std::size_t> item;
  std::string source;
  std::uint32_t line = 0;  // 0 where it is about no line
  std::string message;
  std::optional<std::uint32_t> segment;  // as in a remark
  std::optional<kernel::Point> at;       // the same
};

// One mark or element of one order, as one file asks for it.
struct Claim {
  std::string order;
  const char* what = "";
  std::string name;
  std::string source;
  std::uint32_t line = 0;
  std::uint64_t count = 0;
  std::size_t first_item = 0;
  std::size_t end_item = 0;
};

// A PXML file, as far as an answer to it needs to know.
struct Request {
  std::string source;
  std::string id;
  bool wants_production_time = false;
  std::vector<std::string> included_paths;  // canonical; the bare name of a file that could not be included
};

struct ShopList;  // postproc/order/shop_list.hpp

struct Order {
  std::vector<Item> items;
  std::vector<Finding> findings;
  std::vector<Claim> claims;
  std::vector<Request> requests;
  std::vector<std::shared_ptr<const ShopList>> lists;  // of bolts, welds and coatings
  bool some_input_unreadable = false;

  void add(Item item, const Remarks& remarks);
  // Turns remarks into findings of that item, and lowers its status to match.
  void attach(std::size_t item, const Remarks& remarks);
  void note(Severity severity, const char* code, const std::string& source, std::uint32_t line, Words words);
  // An error that keeps an input from being read.
  void refuse(const char* code, const std::string& source, std::uint32_t line, Words words);
  // Warns of each mark or element that two files claim.
  void find_repeats();
  [[nodiscard]] bool wants_production_time() const;
};

const char* name_of(ItemKind kind);
const char* name_of(ItemStatus status);
const char* name_of(Severity severity);
// "Bar 2058"
std::string title_of(const Item& item);

}  // namespace steelpost::postproc
