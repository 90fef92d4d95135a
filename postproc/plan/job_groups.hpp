#pragma once

#include "postproc/plan/routing.hpp"

namespace steelpost::postproc {

// Items that may share a job, by their indices.
using Group = std::vector<std::size_t>;

// Elements in the order in which each first appears among `items`, and so the materials within each. With `optimise`
// an element goes on with the last one's material, and a group's items stand by their rank, unless they are meshes.
std::vector<Group> groups_of(const Group& items, std::size_t stage, const Plant& plant, const Order& order,
                             const std::vector<Assignment>& assignments, bool optimise);

}  // namespace steelpost::postproc
