#include "hil/campaign/tally.hpp"

#include "kernel/job/job_generated.h"

namespace steelpost::hil {

using std::to_string;

void Tally::fail(const std::string& what) {
  if (broken_.empty()) broken_ = what;
}

void Tally::power_cut() {
  seen_ = {};
  lost_power_ = true;
}

void Tally::see(const kernel::Status& status) {
  if (status.run != seen_.run) seen_ = {.run = status.run};
  if (seen_.pieces_started == 0 && status.pieces_started > 0) model_.forget_defects();
  for (; seen_.pieces_started < status.pieces_started; ++seen_.pieces_started) {
    ++under_way_;
    piece_under_way_ = status.last_piece_started;
  }
  for (; seen_.pieces_done < status.pieces_done; ++seen_.pieces_done) {
    --under_way_;
    ++good_;
    if (inspection_.inspect(status.last_piece_done)) continue;
    const sim::Measurement& worst = inspection_.items()[job_.job().pieces()->Get(status.last_piece_done)->item()].worst;
    fail("piece " + to_string(good_) + " was called done, and is " + to_string(worst.deviation_mm) + " mm off" +
         (worst.defects.empty() ? "" : ": " + worst.defects.front()));
  }
}

std::uint32_t Tally::settle(const kernel::link::Ledger& ledger) {
  // Only a power cut excuses doubt about a piece that was done, or never begun.
  const bool is_true = lost_power_ ? ledger.done <= good_ && good_ + under_way_ <= ledger.done + ledger.in_doubt &&
                                         ledger.in_doubt <= 2 * kernel::link::most_under_way(job_.job(), job_.spec())
                                   : ledger.done == good_ && ledger.in_doubt == under_way_;
  lost_power_ = false;
  if (!is_true) {
    fail("the host counts " + to_string(ledger.done) + " done and " + to_string(ledger.in_doubt) + " in doubt, but " +
         to_string(good_) + " are formed and " + to_string(under_way_) + " more begun");
  }
  // Pieces that are made together are kept or scrapped together, as there is no restart point between them.
  sim::Inspection look(job_.job(), model_);
  bool are_good = under_way_ > 0;
  for (std::uint32_t piece = 0; piece < under_way_; ++piece) are_good = look.inspect(piece_under_way_) && are_good;
  if (are_good) inspection_.items()[job_.job().pieces()->Get(piece_under_way_)->item()].formed += under_way_;
  (are_good ? good_ : scrapped_) += under_way_;
  under_way_ = 0;
  return good_;
}

void Tally::check_whole() {
  for (std::uint32_t item = 0; item < inspection_.items().size(); ++item) {
    const std::uint64_t formed = inspection_.items()[item].formed;
    const std::uint64_t ordered = job_.job().items()->Get(item)->count();
    if (formed != ordered)
      fail("an item of " + to_string(ordered) + " pieces was formed " + to_string(formed) + " times");
  }
}

}  // namespace steelpost::hil
