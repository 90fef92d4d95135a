#include "sim/bar_bender/bar_bender.hpp"

#include <utility>

#include "kernel/job/job_generated.h"
#include "sim/bar/bending_head.hpp"

// Stock is run past the shear, and what is cut drops into a pocket. The transfer lays that in a stack along the heads'
// rail, with the end that was sheared first towards head 1. The gripper stands at the rail's 0.
namespace steelpost::sim {
namespace {

constexpr double kPlayMm = 0.2;

class BarBender final : public Model {
 public:
  explicit BarBender(Wiring& wiring)
      : job_(wiring.job()),
        heads_{BendingHead(wiring, "head1_", *this, [this](Bead& bead) { surround(bead, 0); }),
               BendingHead(wiring, "head2_", *this, [this](Bead& bead) { surround(bead, 1); })},
        travel_{wiring.axis("head1"), wiring.axis("head2")},
        feed_(wiring.axis("feed")),
        load_(wiring.output("load")),
        bars_(wiring.output("bars")),
        grip_at_(wiring.output("grip_at_um")),
        loaded_(wiring.input("load_on")),
        sheared_(wiring.input("shear_on")),
        transferred_(wiring.input("transfer_on")),
        gripped_(wiring.input("gripper_on")),
        unloaded_(wiring.input("unload_on")),
        guard_mm_(wiring.figure("guard_mm")),
        feed_share_(wiring.figure("measured_feed_share")) {}

  [[nodiscard]] kernel::AxisMask length_axes() const override {
    return kernel::axis_bit(feed_) | kernel::axis_bit(travel_[0]) | kernel::axis_bit(travel_[1]);
  }

  kernel::SignalMask step(const Scene& scene) override {
    if (scene.just_arrived != 0) {
      if (scene.becomes(loaded_)) load(scene);
      if (scene.becomes(sheared_)) shear(scene);
      if (scene.becomes(transferred_)) transfer(scene);
      if (scene.becomes(unloaded_)) unload();
    }
    if (stack_mm_.empty()) return 0;
    const double length_mm = stack_mm_.front();
    const std::array past_mm{grip_mm_ + scene.at(travel_[0]), length_mm - grip_mm_ - scene.at(travel_[1])};
    between_mm_ = length_mm - past_mm[0] - past_mm[1];
    for (const std::size_t head : {0U, 1U}) {
      const double behind_mm = length_mm - past_mm[head] - heads_[1 - head].formed_mm();
      heads_[head].step(scene, {past_mm[head], 0, behind_mm, static_cast<int>(stack_mm_.size())});
      if (heads_[head].is_working() && !scene.is(gripped_)) defect("the bars were bent while the gripper was open");
    }
    return 0;
  }

 private:
  void surround(Bead& bead, std::size_t head) {
    bead.meets(guard_mm_ + bead.at.y - heads_[head].diameter_mm() / 2, "the bar hit the guard");
    heads_[1 - head].stand_in_way(bead, {-bead.at.x - between_mm_, bead.at.y}, between_mm_);
  }

  void load(const Scene& scene) {
    const auto number = static_cast<std::uint32_t>(scene.outputs[load_]);
    const fb::Stock* stock = number >= 1 && number <= job_.stock()->size() ? job_.stock()->Get(number - 1) : nullptr;
    if (stock != nullptr && stock->height_mm() != heads_[0].diameter_mm()) defect("the stock has another diameter");
    stock_left_mm_ = stock != nullptr ? stock->length_mm() : 0;
    stock_bars_ = static_cast<std::size_t>(std::min(scene.outputs[bars_], 100));
    feed_at_cut_mm_ = scene.at(feed_);
  }

  void shear(const Scene& scene) {
    const double length_mm = std::min((scene.at(feed_) - feed_at_cut_mm_) * feed_share_, stock_left_mm_);
    feed_at_cut_mm_ = scene.at(feed_);
    if (length_mm <= 0) return;
    stock_left_mm_ -= length_mm;
    pocket_mm_.insert(pocket_mm_.end(), stock_bars_, length_mm);
  }

  void transfer(const Scene& scene) {
    if (!stack_mm_.empty()) defect("bars were laid on others that were still there");
    stack_mm_ = std::exchange(pocket_mm_, {});
    grip_mm_ = scene.outputs[grip_at_] / 1000.0;
    if (stack_mm_.size() > 1 &&
        static_cast<double>(stack_mm_.size()) * heads_[0].diameter_mm() > heads_[0].tool_height_mm() + kPlayMm) {
      defect("the stack of bars is higher than the tools");
    }
  }

  // Bars of one stack have their first ends together, so a difference in length is all at the other.
  void unload() {
    const double straight_mm =
        stack_mm_.empty() ? 0 : stack_mm_.front() - heads_[0].formed_mm() - heads_[1].formed_mm();
    CentreLine bent = heads_[0].take();
    bent.add_straight(straight_mm);
    bent.add_backwards(heads_[1].take());
    finished_.clear();
    for (const double length_mm : stack_mm_) finished_.push_back({bent, std::abs(length_mm - stack_mm_.front())});
    for (const double length_mm : pocket_mm_) finished_.emplace_back().line.add_straight(length_mm);
    stack_mm_.clear();
    pocket_mm_.clear();
  }

  Measurement measure(const fb::Item& ordered, const kernel::Placement& /*placement*/) override {
    const fb::BarShape* bar = ordered.shape_as_BarShape();
    if (bar == nullptr) return {.defects = {"a bender makes bars only"}};
    if (std::abs(bar->diameter_mm() - heads_[0].diameter_mm()) > 0.01) defect("the stock has another diameter");
    if (finished_.empty()) {
      defect("no piece came off");
      return compare({}, *bar);
    }
    Measurement measurement = compare(finished_.back().line, *bar);
    measurement.deviates_by(finished_.back().astray_mm);
    finished_.pop_back();
    return measurement;
  }

  struct Finished {
    CentreLine line;
    double astray_mm = 0;
  };

  const fb::Job& job_;
  std::array<BendingHead, 2> heads_;
  std::array<std::size_t, 2> travel_;
  std::size_t feed_;
  std::size_t load_;
  std::size_t bars_;
  std::size_t grip_at_;
  kernel::SignalMask loaded_;
  kernel::SignalMask sheared_;
  kernel::SignalMask transferred_;
  kernel::SignalMask gripped_;
  kernel::SignalMask unloaded_;
  double guard_mm_;
  double feed_share_;  // of the conveyor's travel that the stock makes, as the plant has measured it

  double stock_left_mm_ = 0;
  std::size_t stock_bars_ = 0;
  double feed_at_cut_mm_ = 0;
  std::vector<double> pocket_mm_;  // the bars' lengths
  std::vector<double> stack_mm_;
  double grip_mm_ = 0;
  double between_mm_ = 0;  // the two stations
  std::vector<Finished> finished_;
};

}  // namespace

std::unique_ptr<Model> make_bar_bender(Wiring& wiring) { return std::make_unique<BarBender>(wiring); }

}  // namespace steelpost::sim
