#include <bit>

#include "drivers/mesh_welder/weld_plan.hpp"

namespace steelpost::drivers::welder {
namespace {

using kernel::kIdleHead;
using kernel::Pulse;
// Which weld of its row each head makes, stroke by stroke.
using Table = std::vector<std::size_t>;

// How often a row is shared again, each time with a shorter longest step.
constexpr int kMostRefinements = 8;
// How often each row is then varied, in each of so many passes over the sheet.
constexpr int kVariations = 150;
constexpr int kPasses = 3;
constexpr int kKnownMoveBits = 9;
// Any will do that gives different moves different sums.
constexpr double kFeedWeight = 4099;

class Scheduler {
 public:
  Scheduler(const Settings& settings, const Wiring& wiring, std::span<const Spot> spots, SheetPlan& sheet)
      : settings_(settings), wiring_(wiring), spots_(spots), sheet_(sheet), beam_(settings.beam()) {}

  void press_rows(std::span<const Row> rows) {
    for (const Row& row : rows) {
      std::vector<Pulse> pulses;
      for (std::size_t weld = 0; weld < row.spots.size(); ++weld) {
        const std::int64_t electrode = kernel::nearest_integer(row.welds_mm[weld] / settings_.press_pitch_mm);
        pulses.push_back(pulse_for(row.spots[weld], static_cast<std::size_t>(electrode)));
      }
      kernel::cascade(pulses, settings_.supply_a, true);
      for (const Pulse& pulse : pulses) {
        const bool opens_group = &pulse == pulses.data() || pulse.group != (&pulse - 1)->group;
        if (opens_group && pulse.group % kMostGroups == 0) sheet_.strokes.push_back({row.x_mm});
        sheet_.strokes.back().pulses.push_back(pulse);
      }
    }
  }

  // Each row can be shared in a few ways. For each of them only the fastest way to get there is kept.
  void share_rows(std::span<const Row> rows) {
    std::vector<std::vector<Way>> ways;
    const std::vector<Way> start{{.heads_mm = homes_mm()}};
    for (std::size_t row = 0; row < rows.size(); ++row) {
      const std::vector<Way>& before = row == 0 ? start : ways.back();
      std::vector<Way> now;
      for (Table& table : tables_for(rows[row])) {
        Way best{.seconds = kernel::Box::kFar};
        for (std::size_t index = 0; index < before.size(); ++index) {
          std::vector<double> heads_mm = before[index].heads_mm;
          const double seconds = before[index].seconds + walk(rows, row, table, heads_mm, false);
          if (seconds < best.seconds) best = {{}, std::move(heads_mm), seconds, index};
        }
        best.seconds += firing_s(rows[row], table);
        best.table = std::move(table);
        now.push_back(std::move(best));
      }
      ways.push_back(std::move(now));
    }
    std::vector<Table> chosen(rows.size());
    auto index =
        static_cast<std::size_t>(std::ranges::min_element(ways.back(), {}, &Way::seconds) - ways.back().begin());
    for (std::size_t row = rows.size(); row-- > 0; index = ways[row][index].before)
      chosen[row] = std::move(ways[row][index].table);
    const int passes = settings_.stroke_order == "fastest" ? kPasses : 0;
    for (int pass = 0; pass <= passes; ++pass) {
      std::vector<double> heads_mm = homes_mm();
      for (std::size_t row = 0; row < rows.size(); ++row) {
        if (pass < passes) polish(rows, row, heads_mm, chosen);
        walk(rows, row, chosen[row], heads_mm, pass == passes);
      }
    }
  }

  // The clock never runs ahead of the machine's, and a stroke's heat counts from its end, so the rests are enough.
  void add_rests() {
    const kernel::Transformer transformer = settings_.transformer();
    std::vector<kernel::Warmth> warmths(settings_.has_fixed_press() ? settings_.electrode_count() : beam_.head_count);
    const auto heat_of = [&](const Pulse& pulse) {
      return 1.0 * pulse.current_a * pulse.current_a * pulse.ticks * wiring_.tick_s();
    };
    const Tool& press = wiring_.heads.front().press;
    double now_s = 0;
    const Stroke* last = nullptr;
    for (Stroke& stroke : sheet_.strokes) {
      double way_mm = 0;
      for (std::size_t head = 0; last != nullptr && head < stroke.heads_mm.size(); ++head)
        way_mm = std::max(way_mm, std::abs(stroke.heads_mm[head] - last->heads_mm[head]));
      now_s += move_s(stroke.x_mm - (last != nullptr ? last->x_mm : 0), way_mm);
      for (const Pulse& pulse : stroke.pulses)
        stroke.rest_s = std::max(stroke.rest_s, warmths[pulse.head].rest_s(transformer, now_s, heat_of(pulse)));
      now_s += stroke.rest_s + wiring_.delay_s(press.on) + settings_.squeeze_s;
      for (const Pulse& pulse : stroke.pulses) {
        if (&pulse == stroke.pulses.data() || pulse.group != (&pulse - 1)->group)
          now_s += pulse.ticks * wiring_.tick_s();
      }
      for (const Pulse& pulse : stroke.pulses) warmths[pulse.head].add(transformer, now_s, heat_of(pulse));
      now_s += settings_.hold_s + wiring_.delay_s(press.off);
      last = &stroke;
    }
    const double ejected_s = now_s + wiring_.delay_s(wiring_.eject.on) + wiring_.delay_s(wiring_.eject.off);
    for (const kernel::Warmth& warmth : warmths)
      sheet_.rest_s = std::max(sheet_.rest_s, warmth.rest_s(transformer, ejected_s, transformer.holds_a2s));
    sheet_.seconds += now_s + sheet_.rest_s;
  }

 private:
  struct Way {
    Table table;
    std::vector<double> heads_mm;  // at the row's end
    double seconds = 0;
    std::size_t before = 0;  // among the ways of the row before
  };

  struct KnownMove {
    double feed_mm = 0;
    double heads_mm = 0;
    double seconds = 0;
  };

  // A way to share a row, and what it and the next row then take.
  struct Trial {
    Table table;
    std::vector<std::uint32_t> firing_ticks;  // of each stroke
    std::vector<double> heads_mm;             // at the row's end
    double next_row_s = 0;
    double seconds = 0;
  };

  [[nodiscard]] std::vector<double> homes_mm() const {
    std::vector<double> homes;
    for (const Head& head : wiring_.heads) homes.push_back(wiring_.machine.axes[index_of(head.axis)].home);
    return homes;
  }

  // The search asks for the same few moves again and again.
  double move_s(double feed_mm, double heads_mm) {
    const std::uint64_t key = std::bit_cast<std::uint64_t>(feed_mm * kFeedWeight + heads_mm);
    KnownMove& known = known_moves_[key * 0x9E3779B97F4A7C15U >> (64 - kKnownMoveBits)];
    if (known.feed_mm != feed_mm || known.heads_mm != heads_mm)
      known = {feed_mm, heads_mm, wiring_.move_s({{wiring_.feed, feed_mm}, {wiring_.heads.front().axis, heads_mm}})};
    return known.seconds;
  }

  [[nodiscard]] Pulse pulse_for(std::uint32_t spot, std::size_t head) const {
    return {spots_[spot].current_a, wiring_.machine.ticks(spots_[spot].time_s), static_cast<std::uint32_t>(head), spot};
  }

  // Leaves the stroke's pulses in `pulses_`, and returns the ticks that they take.
  std::uint32_t fire(const Row& row, std::span<const std::size_t> stroke) {
    pulses_.clear();
    for (std::size_t head = 0; head < beam_.head_count; ++head) {
      if (stroke[head] != kIdleHead) pulses_.push_back(pulse_for(row.spots[stroke[head]], head));
    }
    return kernel::cascade(pulses_, settings_.supply_a, false);
  }

  double firing_s(const Row& row, std::span<const std::size_t> table) {
    std::uint32_t ticks = 0;
    for (; !table.empty(); table = table.subspan(beam_.head_count)) ticks += fire(row, table);
    return ticks * wiring_.tick_s();
  }

  [[nodiscard]] std::vector<Table> tables_for(const Row& row) const {
    const std::size_t heads = beam_.head_count;
    if (settings_.stroke_order == "left-to-right") {
      Table table(row.welds_mm.size() * heads);
      std::vector<std::uint8_t> scratch(row.welds_mm.size());
      table.resize(kernel::share_left_to_right(row.welds_mm, beam_, table, scratch) * heads);
      return {table};
    }
    const std::size_t strokes = kernel::strokes_needed(row.welds_mm, beam_);
    std::vector<Table> tables;
    const auto add_both_ways = [&](const Table& table) {
      Table backwards;
      for (std::size_t end = table.size(); end > 0; end -= heads) {
        const std::span stroke = std::span(table).subspan(end - heads, heads);
        backwards.insert(backwards.end(), stroke.begin(), stroke.end());
      }
      for (const Table* each : {&table, &std::as_const(backwards)}) {
        if (std::ranges::find(tables, *each) == tables.end()) tables.push_back(*each);
      }
    };
    for (const bool from_top : {false, true}) {
      Table best(strokes * heads);
      Table next = best;
      Length step = kernel::share_row(row.welds_mm, beam_, {from_top, {kernel::Box::kFar}}, best);
      add_both_ways(best);
      for (int round = 0; round < kMostRefinements && step.mm > 1; ++round) {
        step = kernel::share_row(row.welds_mm, beam_, {from_top, step - Length{1}}, next);
        if (step.mm >= 0) best = next;
      }
      add_both_ways(best);
    }
    return tables;
  }

  // Knuth's congruential generator, whose upper bits are the good ones.
  std::uint64_t next_choice() {
    throws_ = throws_ * 6364136223846793005U + 1442695040888963407U;
    return throws_ >> 24;
  }

  // Goes on from each small change that makes this row and the next no slower. A row that leaves no head idle has no
  // choice.
  void polish(std::span<const Row> rows, std::size_t row, const std::vector<double>& start_mm,
              std::vector<Table>& tables) {
    if (tables[row].size() == rows[row].spots.size()) return;
    Trial best{tables[row]};
    time_trial(rows, row, start_mm, tables, {}, best);
    Trial trial;
    for (int variation = 0; variation < kVariations; ++variation) {
      trial.table = best.table;
      if (!kernel::vary_row(rows[row].welds_mm, beam_, next_choice(), trial.table)) continue;
      time_trial(rows, row, start_mm, tables, best, trial);
      if (trial.seconds > best.seconds + 1e-9) continue;
      if (trial.seconds < best.seconds - 1e-9) tables[row] = trial.table;
      std::swap(best, trial);
    }
  }

  // Works out the rest of `trial` from its table. What it has in common with `like` is taken from there.
  void time_trial(std::span<const Row> rows, std::size_t row, const std::vector<double>& start_mm,
                  const std::vector<Table>& tables, const Trial& like, Trial& trial) {
    const std::size_t heads = beam_.head_count;
    trial.firing_ticks.resize(trial.table.size() / heads);
    std::uint32_t ticks = 0;
    for (std::size_t index = 0; index < trial.firing_ticks.size(); ++index) {
      const auto stroke_in = [&](const Trial& each) { return std::span(each.table).subspan(index * heads, heads); };
      const bool is_known = !like.table.empty() && std::ranges::equal(stroke_in(trial), stroke_in(like));
      ticks += trial.firing_ticks[index] = is_known ? like.firing_ticks[index] : fire(rows[row], stroke_in(trial));
    }
    trial.heads_mm = start_mm;
    const double own_s = walk(rows, row, trial.table, trial.heads_mm, false) + ticks * wiring_.tick_s();
    trial.next_row_s = like.next_row_s;
    if (row + 1 < rows.size() && trial.heads_mm != like.heads_mm) {
      next_heads_mm_ = trial.heads_mm;
      trial.next_row_s = walk(rows, row + 1, tables[row + 1], next_heads_mm_, false);
    }
    trial.seconds = own_s + trial.next_row_s;
  }

  // The time of a row's moves. The heads go to the first row while the wires are cut.
  double walk(std::span<const Row> rows, std::size_t index, std::span<const std::size_t> table,
              std::vector<double>& heads_mm, bool record) {
    const Row& row = rows[index];
    double feed_mm = index == 0 ? 0 : row.x_mm - rows[index - 1].x_mm;
    if (index == 0) kernel::move_heads(row.welds_mm, beam_, table, {settings_.most_width_mm}, heads_mm);
    double seconds = 0;
    for (; !table.empty(); table = table.subspan(beam_.head_count), feed_mm = 0) {
      const Length free_way{feed_mm * settings_.head_mm_s / settings_.feed_mm_s};
      seconds += move_s(feed_mm, kernel::move_heads(row.welds_mm, beam_, table, free_way, heads_mm).mm);
      if (!record) continue;
      fire(row, table);
      sheet_.strokes.push_back({row.x_mm, 0, heads_mm, pulses_});
    }
    return seconds;
  }

  const Settings& settings_;
  const Wiring& wiring_;
  std::span<const Spot> spots_;
  SheetPlan& sheet_;
  kernel::HeadBeam beam_;
  std::uint64_t throws_ = 0;
  std::array<KnownMove, 1 << kKnownMoveBits> known_moves_{};
  std::vector<Pulse> pulses_;
  std::vector<double> next_heads_mm_;
};

}  // namespace

void schedule(const Settings& settings, const Wiring& wiring, std::span<const Spot> spots, std::span<const Row> rows,
              SheetPlan& sheet) {
  Scheduler scheduler(settings, wiring, spots, sheet);
  if (settings.has_fixed_press()) {
    scheduler.press_rows(rows);
  } else {
    scheduler.share_rows(rows);
  }
  scheduler.add_rests();
}

}  // namespace steelpost::drivers::welder
