#pragma once

#include "drivers/stock/plan_context.hpp"
#include "postproc/formats/stock/stock.hpp"
#include "postproc/plan/routing.hpp"

// A stock list and an order seldom spell a steel alike: "HE 400 B s355 j2" is "HEB400 S355J2".
namespace steelpost::postproc {

// While it lives, the yard's rows that fit these lots have the material of the first lot's recipe.
class StockSpelling {
 public:
  StockSpelling(std::span<const drivers::Lot> lots, const drivers::Driver& machine, drivers::Yard& yard);
  StockSpelling(const StockSpelling&) = delete;
  StockSpelling& operator=(const StockSpelling&) = delete;
  ~StockSpelling();

 private:
  drivers::Yard& yard_;
  std::vector<std::pair<std::size_t, std::string>> own_;  // rows, and how they were spelt
};

// Says of each steel in the file that no item is cut from it, and of each plate that it fits no table.
void note_unused_stock(const StockFile& file, const Plant& plant, const std::vector<Assignment>& assignments,
                       Order& order);

// Says where a cutting plan or a nest was refused by its checker, and where the stock on hand falls short.
void note_cutting(const drivers::PlanContext& context, Order& order);

}  // namespace steelpost::postproc
