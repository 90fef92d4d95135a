#include "optimise/cutting/sequence.hpp"

#include <algorithm>
#include <tuple>

namespace steelpost::optimise::cutting {
namespace {

class OpenKinds {
 public:
  OpenKinds(const Catalogue& catalogue, const Patterns& patterns)
      : catalogue_(catalogue),
        patterns_(patterns),
        waiting_(catalogue.kinds().size()),
        is_begun_(waiting_.size()),
        seen_(waiting_.size()) {
    for (std::size_t index = 0; index < patterns.size(); ++index) {
      for (const Take take : patterns[index].takes) waiting_[take.kind].push_back(index);
    }
  }

  // Again and again, it finishes the kind whose patterns begin the fewest others.
  std::size_t order(Patterns& ordered) {
    std::size_t most = 0;
    while (ordered.size() < patterns_.size()) {
      const std::vector<std::size_t>& own = waiting_[easiest_kind()];
      while (!own.empty()) {
        const std::size_t next = std::ranges::min(own, {}, [&](std::size_t index) { return begun_by({&index, 1}); });
        open_ += begun_by({&next, 1});
        most = std::max(most, open_);
        for (const Take take : ordered.emplace_back(patterns_[next]).takes) {
          is_begun_[take.kind] = true;
          std::erase(waiting_[take.kind], next);
          if (waiting_[take.kind].empty()) --open_;
        }
      }
    }
    return most;
  }

 private:
  std::size_t begun_by(std::span<const std::size_t> indexes) {
    std::size_t count = 0;
    ++round_;
    for (const std::size_t index : indexes) {
      for (const Take take : patterns_[index].takes) {
        if (!is_begun_[take.kind] && seen_[take.kind] != round_) ++count;
        seen_[take.kind] = round_;
      }
    }
    return count;
  }

  std::size_t easiest_kind() {
    std::tuple best(waiting_.size() + 1, true, std::size_t{0}, std::size_t{0});
    for (std::size_t kind = 0; kind < waiting_.size(); ++kind) {
      if (waiting_[kind].empty()) continue;
      best =
          std::min(best, {begun_by(waiting_[kind]), !is_begun_[kind], catalogue_.kinds()[kind].pieces.front(), kind});
    }
    return std::get<3>(best);
  }

  const Catalogue& catalogue_;
  const Patterns& patterns_;
  std::vector<std::vector<std::size_t>> waiting_;  // by kind: its patterns that have no place yet
  std::vector<bool> is_begun_;
  std::vector<std::size_t> seen_;
  std::size_t round_ = 0;
  std::size_t open_ = 0;
};

// The piece of a kind that is being cut.
struct Turn {
  std::size_t place = 0;
  std::uint64_t left = 0;
};

}  // namespace

std::size_t order_by_open_kinds(const Catalogue& catalogue, Patterns& patterns) {
  Patterns ordered;
  const std::size_t most = OpenKinds(catalogue, patterns).order(ordered);
  patterns = std::move(ordered);
  return most;
}

std::vector<Bar> dealt_out(const Problem& problem, const Catalogue& catalogue, const Patterns& patterns) {
  const std::vector<Kind>& kinds = catalogue.kinds();
  std::vector<Turn> turns;
  for (const Kind& kind : kinds) turns.push_back({0, problem.pieces[kind.pieces.front()].count});
  std::vector<Bar> bars;
  for (const Pattern& pattern : patterns) {
    std::vector<Run> runs;
    if (catalogue.is_additive()) {
      for (const Take take : pattern.takes) runs.push_back({take.kind, 0, take.count});
    } else {
      runs = catalogue.arranged(pattern.takes);
    }
    for (std::uint64_t left = pattern.repeat; left > 0; left -= bars.back().repeat) {
      Bar& bar = bars.emplace_back(Bar{pattern.stock, left});
      for (const Take take : pattern.takes)
        bar.repeat = std::min(bar.repeat, std::max<std::uint64_t>(1, turns[take.kind].left / take.count));
      for (Run run : runs) {
        Turn& turn = turns[run.piece];
        const std::vector<std::size_t>& pieces = kinds[run.piece].pieces;
        while (run.count > 0) {
          const auto count = static_cast<std::uint32_t>(std::min<std::uint64_t>(run.count, turn.left));
          bar.runs.push_back({pieces[turn.place], run.way, count});
          run.count -= count;
          turn.left -= count * bar.repeat;
          if (turn.left == 0 && ++turn.place < pieces.size()) turn.left = problem.pieces[pieces[turn.place]].count;
        }
      }
    }
  }
  return bars;
}

}  // namespace steelpost::optimise::cutting
