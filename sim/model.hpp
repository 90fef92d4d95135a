#pragma once

#include <memory>
#include <span>

#include "kernel/job/machine_spec.hpp"
#include "sim/faults.hpp"
#include "sim/measurement.hpp"

namespace steelpost::fb {
struct Item;
struct Job;
}  // namespace steelpost::fb

namespace steelpost::sim {

// The machine on one tick: all that a model may see. There is no instruction and no operation in it.
struct Scene {
  kernel::Positions positions{};  // where the axes, and the steel that they move, really are
  kernel::OutputValues outputs{};
  kernel::SignalMask arrived = 0;  // the tools' real states, whatever their sensors say
  kernel::SignalMask just_arrived = 0;
  bool outputs_changed = false;
  std::uint64_t tick = 0;
  ActiveFaults faults;

  [[nodiscard]] double at(std::size_t axis) const {
    return static_cast<double>(positions[axis]) * (1 / kernel::kCountsPerUnit);
  }
  [[nodiscard]] bool is(kernel::SignalMask state) const { return (arrived & state) != 0; }
  [[nodiscard]] bool becomes(kernel::SignalMask state) const { return (just_arrived & state) != 0; }
};

// Finds a job's axes, signals and figures by name, and remembers the first that it lacks.
class Wiring {
 public:
  explicit Wiring(const fb::Job& job) : job_(job) {}

  std::size_t axis(const std::string& name);
  std::size_t output(const std::string& name);
  kernel::SignalMask input(const std::string& name);
  double figure(const std::string& name) { return figures(name).front(); }
  // Never empty. Each value is finite and not negative.
  std::vector<double> figures(const std::string& name);
  [[nodiscard]] bool has_axis(const std::string& name) const;

  [[nodiscard]] const fb::Job& job() const { return job_; }
  [[nodiscard]] double tick_s() const;
  [[nodiscard]] const std::string& missing() const { return missing_; }
  void lacks(const std::string& what);

 private:
  const fb::Job& job_;
  std::string missing_;
};

// What one kind of machine does to steel.
class Model {
 public:
  Model() = default;
  Model(const Model&) = delete;
  Model& operator=(const Model&) = delete;
  virtual ~Model() = default;

  // Returns the inputs that answer to the steel, such as a probe.
  virtual kernel::SignalMask step(const Scene& scene) = 0;
  // The axes that measure out steel, and so can slip.
  [[nodiscard]] virtual kernel::AxisMask length_axes() const = 0;

  // Takes the piece that came off last, and holds it against `ordered`.
  Measurement take_piece(const fb::Item& ordered, const kernel::Placement& placement);
  // Counts against the piece that is under way.
  void defect(const char* what);
  // What happened to scrap, while the machine was being cleared, counts against no piece.
  void forget_defects() { defects_.clear(); }
  // The pieces of one of the job's items, as the machine before this one really formed them.
  void hand_in(std::size_t item, std::vector<Stack> pieces);

 protected:
  virtual Measurement measure(const fb::Item& ordered, const kernel::Placement& placement) = 0;
  // The next of those pieces. Where none is left it is null, and the model takes the job's nominal blank.
  const Measurement* take_blank(std::size_t item);

 private:
  std::vector<const char*> defects_;
  std::vector<std::vector<Stack>> blanks_;  // of each item, with the next one last
};

// Null, with the cause in `wiring.missing()`, where the job's machine is none that the simulator knows.
std::unique_ptr<Model> make_model(Wiring& wiring);

}  // namespace steelpost::sim
