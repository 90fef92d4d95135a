#pragma once

#include <span>

#include "postproc/order/order.hpp"

// A cage is put together by hand. Its bars and girders are the items that follow it and share its context.
namespace steelpost::postproc {

std::span<const Item> members_of(const Order& order, std::size_t cage);

// Gives an error to each cage of which a member cannot be made.
void check_cages(Order& order);

struct Placing {
  std::size_t item = 0;
  Pose start;                // in the Steel block's coordinates, as `centre_line` takes it
  std::uint64_t pieces = 1;  // above 1 only where very many lie in one place
};

// For one cage: its stirrups first, and each member's pieces in the order's sequence. A bar that is drawn through the
// core of a stirrup is put inside it (PXML 3.10.1.2).
std::vector<Placing> placing_list(const Order& order, std::size_t cage);

}  // namespace steelpost::postproc
