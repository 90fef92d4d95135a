#pragma once

#include <set>

#include "app/station/store/database.hpp"

// A unit that waits to take the place of the others with its key, within the caller's transaction.
namespace steelpost::station {

class Revision {
 public:
  // `touched` gets the orders that have to be refreshed after a decision.
  Revision(Sql& sql, std::int64_t unit_id, std::set<std::int64_t>& touched);

  [[nodiscard]] bool has_begun() const;
  // With each earlier part of its drawing.
  [[nodiscard]] bool shares_a_position() const;
  [[nodiscard]] bool leaves_out_a_position() const;
  // For each item: its count before and now, what has begun, what is to be made, and what is left over.
  [[nodiscard]] Json lines() const;

  // Holds the earlier work of which it wants less, until a person decides.
  void wait(const std::string& why);
  // Withdraws the earlier work, and wants only what has not begun there.
  void replace();
  // It is more work, or the rest of a drawing, and no revision.
  void add();
  // `state` is declined or dropped.
  void decline(const char* state);

 private:
  struct Line {
    std::int64_t share_id = 0;
    std::string shape;
    std::string label;
    std::int64_t count = 0;  // 0 for one of a revision that is no longer current
    bool has_work = false;
    bool is_open = false;
    std::int64_t drawing_id = 0;  // its unit, where that is a current drawing
    std::int64_t begun = 0;       // of an earlier one: what is not carried over; of a new one: what is
    std::int64_t before = 0;      // of a new one: the count of the earlier ones that it goes on from
    std::int64_t unmatched = 0;   // of an earlier one: what no new one goes on from
  };

  [[nodiscard]] std::set<std::string_view> own_labels() const;
  void match(bool by_label);
  void open(bool carries);

  Sql& sql_;
  std::int64_t unit_id_;
  std::vector<Line> earlier_;
  std::vector<Line> own_;
};

}  // namespace steelpost::station
