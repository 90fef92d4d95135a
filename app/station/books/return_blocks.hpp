#pragma once

#include "app/station/books/makeup.hpp"
#include "app/station/books/owed.hpp"

namespace steelpost::postproc::pxml {
class FeedbackFile;
}

namespace steelpost::station {

// The Feedback blocks of a machine return (PXML 3.14.6) for one item. `is_simulated` is for those that are about no
// machine's pieces.
void write_return(const Owed& owed, const Makeup& makeup, bool is_simulated, postproc::pxml::FeedbackFile& file);

}  // namespace steelpost::station
