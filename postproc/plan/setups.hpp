#pragma once

#include "optimise/changeovers/sequence.hpp"
#include "postproc/plan/job_groups.hpp"

namespace steelpost::postproc {

// A work, without a date, for each item of the groups in turn. They are the bars, meshes or girders that begin on
// that machine.
optimise::changeovers::Problem changeovers_of(const std::vector<Group>& groups, const Machine& machine,
                                              const Order& order, const std::vector<Assignment>& assignments);

// As `fewest_changes`, or `by_dates` for `Effort::none`, but the works of `chain` stay together and in that order.
// Empty where the result fails its check.
std::optional<optimise::changeovers::Sequence> checked_sequence(const optimise::changeovers::Problem& problem,
                                                                const optimise::changeovers::Sequence& chain,
                                                                optimise::Effort effort);

}  // namespace steelpost::postproc
