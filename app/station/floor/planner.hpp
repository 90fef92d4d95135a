#pragma once

#include "app/station/desk/stored_orders.hpp"
#include "app/station/floor/job.hpp"

namespace steelpost::station::shop {

inline constexpr std::int64_t kMostPiecesInJob = 1000;

// What a job is planned for.
enum class Purpose : std::uint8_t {
  to_run,   // it draws on the stock
  to_show,  // the same job, on new stock
  to_time,  // without any search
};

// How another machine would make a row's pieces.
struct Offer {
  std::string material;
  std::int64_t piece_ms = 0;
};

// Makes jobs of a queue's rows. It changes nothing, and no transaction may be open.
class Planner {
 public:
  Planner(Site& site, StoredOrders& orders) : site_(site), orders_(orders) {}

  // For the first of `shares`, and those after it that can be made from the same steel. Each of these refuses with
  // CannotMake where the machine cannot make the first.
  [[nodiscard]] std::unique_ptr<Job> plan(const std::string& machine, std::vector<Share> shares, Purpose purpose) const;
  [[nodiscard]] Offer ask(const std::string& machine, const Share& share) const;
  // For so many pieces of one row, up to what a job holds.
  [[nodiscard]] std::unique_ptr<Job> plan_ahead(std::int64_t work_id, std::int64_t pieces) const;
  // The materials that the row needs at its machine.
  [[nodiscard]] std::vector<std::string> needs_of(const std::string& machine, Feed feed, Share share) const;

 private:
  Site& site_;
  StoredOrders& orders_;
};

// Of a row that begins with id, item_id, stage, sequence, material and a count.
Share share_in(const Row& row);
// All that the row still wants, and its machine. Refuses an unknown id.
std::pair<Share, std::string> find_work(Sql& sql, std::int64_t work_id);
// The first rows of which pieces can be granted now, each with how many.
std::vector<Share> ready_shares(Sql& sql, std::string_view machine, std::int64_t most_rows);

}  // namespace steelpost::station::shop
