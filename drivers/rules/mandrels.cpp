#include "drivers/rules/mandrels.hpp"

#include "drivers/rules/shop_rules.hpp"

namespace steelpost::drivers {
namespace {

using kernel::BarSegment;

constexpr double kNoiseMm = 0.01;

bool is_bent(const BarSegment& segment) { return !segment.rolled && segment.bend.magnitude().deg >= 1e-4; }

// An order does not say what a bar is for. One that turns through three right angles can only go round other bars.
bool is_stirrup(const Bar& bar) {
  double turned_deg = 0;
  for (const BarSegment& segment : std::span(bar.segments).subspan(1)) turned_deg += segment.bend.magnitude().deg;
  return turned_deg >= 269;
}

class Chooser {
 public:
  Chooser(const Mandrels& mandrels, const Bar& bar, const Driver& machine, Remarks& remarks)
      : mandrels_(mandrels),
        machine_(machine.name),
        remarks_(remarks),
        diameter_(bar.diameter),
        least_(machine.shop->least_mandrel(bar.diameter, is_stirrup(bar))) {}

  [[nodiscard]] Length wanted_by(const BarSegment& segment) const {
    return segment.radius.mm > 0 ? segment.radius * 2 - diameter_ : least_.diameter;
  }

  Length mandrel_for(const BarSegment& segment, std::size_t index) {
    const Length wanted = wanted_by(segment);
    if (wanted.mm > mandrels_.most_mm + kNoiseMm) {
      if (mandrels_.rolls_wider_bends) return wanted;
      say(Severity::error, "MaxMandrel", index,
          {"needs a mandrel of ", wanted, "; the largest of ", machine_, " is ", Length{mandrels_.most_mm},
           ". Make it another way."});
      return wanted;
    }
    if (wanted < diameter_ && mandrels_.diameters_mm.empty()) {
      say(Severity::error, "MinMandrel", index,
          {"has a bend of radius ", (wanted + diameter_) * 0.5, " along its centre line; ", diameter_,
           " wire needs at least ", diameter_, ". Give a larger radius."});
      return wanted;
    }
    const Length chosen = mandrels_.diameters_mm.empty() ? wanted : next_larger(wanted, segment.radius.mm > 0, index);
    if (chosen.mm < least_.diameter.mm - kNoiseMm) {
      say(Severity::warning, "SmallMandrel", index,
          {"is bent on a mandrel of ", chosen, chosen == wanted ? ", as ordered; " : "; ", least_.code,
           " recommends at least ", least_.diameter, ". Check the order."});
    }
    return chosen;
  }

 private:
  Length next_larger(Length wanted, bool ordered, std::size_t index) {
    double next_mm = kernel::Box::kFar;
    for (const double mandrel_mm : mandrels_.diameters_mm) {
      if (mandrel_mm >= std::max(wanted, diameter_).mm - kNoiseMm) next_mm = std::min(next_mm, mandrel_mm);
    }
    if (next_mm > mandrels_.most_mm) {
      say(Severity::error, "MaxMandrel", index,
          {"needs a mandrel of ", wanted, " or more, and ", machine_, " has none. Add one to mandrels_mm."});
      return std::max(wanted, least_.diameter);
    }
    if (next_mm > wanted.mm + kNoiseMm) {
      say(Severity::warning, "MandrelChanged", index,
          {ordered ? "asks for" : "would take", " a mandrel of ", wanted, "; ", machine_, " uses its next larger one, ",
           Length{next_mm}, ", and keeps the outer dimensions."});
    }
    return {next_mm};
  }

  void say(Severity severity, const char* code, std::size_t index, Words words) {
    remarks_.add(severity, code, 0, words);
    remarks_.at_segment(index);
  }

  const Mandrels& mandrels_;
  const std::string& machine_;
  Remarks& remarks_;
  Length diameter_;
  LeastMandrel least_;
};

}  // namespace

void Mandrels::add_settings(std::vector<Setting>& settings) {
  settings.push_back({"mandrels_mm", "The mandrels' diameters; empty for every diameter", &diameters_mm, 2, 2000});
  settings.push_back({"max_mandrel_mm", "The largest mandrel that fits the table", &most_mm, 10, 2000});
}

// A segment's length runs to where the legs' lines meet, or to the tangent across the bend. Neither moves with the
// radius, so the outer dimensions stay by themselves.
void Mandrels::choose(Bar& bar, const Driver& machine, Remarks& remarks) const {
  if (bar.segments.size() < 2) return;
  Chooser chooser(*this, bar, machine, remarks);
  Length last_wanted{-kernel::Box::kFar};
  Length chosen;
  for (std::size_t index = 1; index < bar.segments.size(); ++index) {
    BarSegment& segment = bar.segments[index];
    if (!is_bent(segment)) continue;
    const Length wanted = chooser.wanted_by(segment);
    if (wanted != last_wanted) chosen = chooser.mandrel_for(segment, index);
    last_wanted = wanted;
    segment.radius = (chosen + bar.diameter) * 0.5;
  }
}

bool Mandrels::is_too_wide(Length centre_radius, Length bar_diameter) const {
  return (centre_radius * 2 - bar_diameter).mm > most_mm + kNoiseMm;
}

}  // namespace steelpost::drivers
