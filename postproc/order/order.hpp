#pragma once

#include "drivers/remarks.hpp"
#include "postproc/order/item.hpp"

// What is to be made, whichever format it came in.
namespace steelpost::postproc {

using drivers::Remarks;
using drivers::Words;

inline constexpr std::uint32_t kMostPieces = 10'000'000;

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

}  // namespace steelpost::postproc
